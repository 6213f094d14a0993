import type { BranchPredictor } from '../branch-predictor.js';
import type { Engine } from '../engine.js';
import * as results from '../interpreter/handler.js';
import { Interpreter } from '../interpreter/interpreter.js';
import { step } from '../interpreter/step.js';
import type { Processor } from '../processor.js';
import { Slot } from '../slots.js';
import { AccessPlanner } from './access-planner.js';
import { CodeCache } from './code-cache.js';
import { Dispatcher, keyOf, Note } from './dispatcher.js';
import { linkerFor } from './environment.js';
import { Heat } from './heat.js';
import { definePrediction } from './prediction-source.js';
import { RegionBuilder } from './region-builder.js';
import { NO_EXIT, type Exit, type Region } from './region.js';
import { scan } from './scan.js';
import { Shortcuts } from './shortcuts.js';
import type { Linker } from './wasm/linker.js';

const { CALLS, ENDS_BLOCK } = results;
const { BUDGET, PC, RETIRED } = Slot;

/** How often a block is interpreted before it is translated. */
export const DEFAULT_THRESHOLD = 300;
/** Translating an instruction costs about as much as this many exits. */
const EXITS_PER_INSTRUCTION = 30;

/** Chooses the translator when the core first runs, or the interpreter if the host forbids generated code. */
export function translatorOrFallback(core: Processor, threshold: number): Engine {
  return {
    run(): void {
      const linker = linkerFor(core);
      core.engine = linker ? new Translator(core, linker, threshold) : new Interpreter(core);
      const message = 'the host forbids generated code, so the interpreter takes over: the run is the same, but slower';
      if (!linker) core.services.report({ code: 'no-translator', message });
      core.engine.run();
    },
  };
}

/** The engine that interprets cold code, and translates hot code into WebAssembly. */
export class Translator implements Engine {
  private readonly dispatcher: Dispatcher;
  private readonly shortcuts: Shortcuts;
  private readonly cache: CodeCache;
  private readonly heat: Heat;
  private readonly planner: AccessPlanner;
  private readonly builder: RegionBuilder;
  /** What all the translated code was made for. */
  private predictor: BranchPredictor | undefined = undefined;
  private pageShift = 0;

  constructor(
    private readonly core: Processor,
    private readonly linker: Linker,
    private readonly threshold: number,
  ) {
    const { arena } = core.services.simulation;
    this.dispatcher = new Dispatcher(arena, linker);
    this.shortcuts = new Shortcuts(core, this.dispatcher.notes);
    linker.define({ shortcut: this.shortcuts.read, step: this.stepWithin });
    this.cache = new CodeCache(core, this.dispatcher, this.shortcuts);
    this.heat = new Heat(threshold);
    this.planner = new AccessPlanner(core);
    this.builder = new RegionBuilder(core, linker, this.dispatcher, this.cache, this.heat, this.planner);
  }

  run(): void {
    const { core, cache } = this;
    const { r, memory } = core;
    if (core.predictor !== this.predictor || memory.pages.shift !== this.pageShift) this.discard();
    while (r[BUDGET] > 0 && !memory.abandoned) {
      if (this.dispatcher.knows(keyOf(r[PC], memory.supervisor)) || cache.find(r[PC]) !== undefined) {
        this.runTranslated();
      } else if (this.heat.count(r[PC])) {
        this.builder.translateAround(r[PC]);
        if (cache.find(r[PC]) === undefined) this.interpretBlock();
      } else {
        this.interpretBlock();
      }
    }
  }

  forgetCodeAt(pc: number): void {
    this.cache.discardAt(pc);
  }

  private discard(): void {
    this.cache.clear();
    this.heat.reset();
    this.planner.forget();
    this.predictor = this.core.predictor;
    if (this.predictor) definePrediction(this.linker, this.predictor.tables);
    this.pageShift = this.core.memory.pages.shift;
  }

  private runTranslated(): void {
    const { dispatcher } = this;
    const { notes } = dispatcher;
    const { r } = this.core;
    const start = r[PC];
    notes[Note.EXIT] = NO_EXIT;
    notes[Note.MASK_NEEDED] = this.core.maskNeeded;
    r[BUDGET] = dispatcher.run(start, r[BUDGET]);
    this.shortcuts.settle();
    const code = notes[Note.EXIT];
    if (code === NO_EXIT) {
      if (notes[Note.CALLED] === r[PC] && r[PC] !== start) this.heat.noteCall(r[PC]);
      return;
    }
    const region = dispatcher.regions[code >> 16];
    const exit = region.exits[code & 0xffff];
    r[PC] = exit.pc;
    r[RETIRED] += exit.retired;
    r[BUDGET] = notes[Note.BUDGET] - exit.cycles;
    if (r[BUDGET] > 0) this.afterExit(region, exit);
  }

  /** Runs one instruction for translated code, and gives the budget that is then left. */
  private readonly stepWithin = (pc: number, budget: number): number => {
    const { core } = this;
    const { r } = core;
    this.shortcuts.settle();
    r[PC] = pc;
    r[BUDGET] = budget;
    if (step(core, r) < 0) core.timeline.cutSlice();
    this.dispatcher.notes[Note.MASK_NEEDED] = core.maskNeeded;
    return r[BUDGET];
  };

  /** It also ends where translated code can take over. */
  private interpretBlock(): void {
    const { core } = this;
    const { r } = core;
    const { breakpoints } = core.probe;
    let result = 0;
    while (r[BUDGET] > 0 && (result & ENDS_BLOCK) === 0) {
      if (breakpoints.size > 0 && breakpoints.has(r[PC])) return core.timeline.cutSlice();
      result = step(core, r);
      if (this.dispatcher.knows(keyOf(r[PC], core.memory.supervisor))) break;
    }
    if (result > 0 && result & CALLS) this.heat.noteCall(r[PC]);
  }

  private afterExit(region: Region, exit: Exit): void {
    const { timeline } = this.core;
    if (exit.cause === 'budget' && timeline.endsBeforeHorizon()) return timeline.cutSlice();
    if (exit.cause !== 'budget' && exit.cause !== 'other' && region.live) {
      exit.taken++;
      if ((exit.taken & (exit.taken - 1)) === 0 && !exit.avoidable) return this.study(region, exit);
      const patience = Math.min(EXITS_PER_INSTRUCTION, this.threshold) * region.instructions;
      if (exit.avoidable && ++region.avoidableExits > patience) this.builder.retranslate(region);
    }
    this.interpretBlock();
  }

  /** Runs the instruction at an exit, to see whether it could be translated better. */
  private study(region: Region, exit: Exit): void {
    const { core } = this;
    const accesses = scan(region.code, exit.pc, core.r)?.accesses;
    const result = step(core, core.r);
    if (result >= 0 && accesses) exit.avoidable = this.planner.learn(region.code, exit.pc, accesses, exit);
    if ((result & ENDS_BLOCK) === 0) this.interpretBlock();
  }
}
