import type { BranchPredictor } from '../branch-predictor.js';
import type { Engine } from '../engine.js';
import { decode } from '../isa/decode.js';
import type { PageCache } from '../memory/page-cache.js';
import type { Processor } from '../processor.js';
import { Slot } from '../slots.js';
import type { LoopContext } from './handler.js';
import { CASE_OPWORDS, mainLoopFor, NO_CASE } from './main-loop.generated.js';
import { rehearse } from './rehearsal.js';
import { step } from './step.js';
import { exactVariant, variantName } from './variants.js';

const { BUDGET, PC, RETIRED } = Slot;

/** The main loop is three times as fast as the handlers, but the host needs a second or so to optimise it. */
const INSTRUCTIONS_BEFORE_MAIN_LOOP = 10_000_000;

/** The case of the main loop for each opword. A fact of the instruction set, worked out when first needed. */
let caseNumbers: Uint8Array | undefined;

class Context implements LoopContext {
  predictor: BranchPredictor | undefined = undefined;
  /** Unset while the loop is rehearsed. */
  core: Processor | undefined = undefined;

  constructor(readonly pages: PageCache) {}

  step(): boolean {
    return this.core !== undefined && step(this.core, this.core.r) >= 0;
  }
}

/** The engine that needs no code generated at run time. */
export class Interpreter implements Engine {
  private readonly context: Context;
  private mainLoop: (() => void) | undefined = undefined;

  /** `patience` is the number of instructions after which the main loop takes over. */
  constructor(
    private readonly core: Processor,
    private patience = INSTRUCTIONS_BEFORE_MAIN_LOOP,
  ) {
    this.context = new Context(core.memory.pages);
  }

  run(): void {
    const { core, context } = this;
    const { r } = core;
    const { breakpoints } = core.probe;
    if (breakpoints.size > 0) {
      while (r[BUDGET] > 0 && !breakpoints.has(r[PC]) && step(core, r) >= 0);
    } else if (this.patience > 0) {
      while (r[BUDGET] > 0 && step(core, r) >= 0);
      this.patience -= r[RETIRED];
    } else {
      this.mainLoop ??= this.prepareMainLoop();
      context.predictor = core.predictor;
      this.mainLoop();
    }
  }

  private prepareMainLoop(): () => void {
    const { core, context } = this;
    const isFirst = caseNumbers === undefined;
    const loop = mainLoopFor(context, core.r, (caseNumbers ??= numberCases()));
    if (isFirst) rehearse(loop, core.r, context.pages);
    context.core = core;
    return loop;
  }
}

function numberCases(): Uint8Array {
  const nameOf = (opword: number): string | undefined => {
    const instruction = decode(opword);
    return instruction && variantName(instruction, exactVariant(instruction, opword));
  };
  const numbers = new Map(CASE_OPWORDS.map((opword, number) => [nameOf(opword), number]));
  return Uint8Array.from({ length: 0x10000 }, (_, opword) => numbers.get(nameOf(opword)) ?? NO_CASE);
}
