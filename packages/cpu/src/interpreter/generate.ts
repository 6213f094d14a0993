import { decode } from '../isa/decode.js';
import { emit, type Instruction } from '../isa/instruction.js';
import { Mode } from '../isa/modes.js';
import { memoryAddress } from '../isa/operands.js';
import * as runtime from '../isa/runtime.js';
import { Access, bankOf, ENTRIES, VALID } from '../memory/page-cache.js';
import { Slot, SR } from '../slots.js';
import { CaseEmitter, LOOP_VARIABLES } from './case-emitter.js';
import { dispatch } from './dispatch.js';
import { frequencyOf, OTHERS } from './frequent.js';
import { HandlerEmitter } from './handler-emitter.js';
import { exactVariant, generalVariant, variantName, type Variant } from './variants.js';

const HEADER = '// Generated from ../isa by `npm run generate -w @coldsim/cpu`. Do not edit.';

const indent = (lines: string[], levels = 1): string[] => lines.map((line) => '  '.repeat(levels) + line);

/** An opword that no instruction has. */
const ILLEGAL_OPWORD = 0xffff;

interface Body {
  readonly name: string;
  readonly lines: string[];
  /** The first opword that has it. */
  readonly opword: number;
  readonly weight: number;
}

/** The body of every variant that some opword has. */
function bodies(
  variantOf: (instruction: Instruction, opword: number) => Variant,
  emitterFor: (instruction: Instruction, variant: Variant) => HandlerEmitter | undefined,
): Body[] {
  const found = new Map<string, Body>();
  for (let index = 0; index <= 0xffff; index++) {
    // Even opwords first, so that the sample of a short branch has an even target.
    const opword = ((index << 1) | (index >> 15)) & 0xffff;
    const instruction = decode(opword);
    if (!instruction) continue;
    const variant = variantOf(instruction, opword);
    const name = variantName(instruction, variant);
    if (found.has(name)) continue;
    const e = emitterFor(instruction, variant);
    if (e) emit(instruction, e);
    found.set(name, { name, lines: e?.finish() ?? [], opword, weight: frequencyOf(instruction, variant) });
  }
  return [...found.values()].filter(({ lines }) => lines.length > 0);
}

/** Binds the runtime's functions to constants of the module, which the host can fold. */
function withRuntime(imports: string[], lines: string[]): string {
  const used = Object.keys(runtime).filter((name) => lines.some((line) => line.includes(`${name}(`)));
  const binding = `const { ${used.sort().join(', ')} } = runtime;`;
  return [HEADER, "import * as runtime from '../isa/runtime.js';", ...imports, '', binding, '', ...lines, ''].join(
    '\n',
  );
}

function addressFunction(): string[] {
  const cases: string[] = [];
  for (let mode: number = Mode.Indirect; mode <= Mode.PcIndexed; mode++) {
    const e = new HandlerEmitter({ main: mode, destination: -1 }, 0);
    cases.push(`case ${mode}: {`, ...indent(e.finishAddress(memoryAddress(e, mode, 'base', 'step'))), '}');
  }
  return [
    'function addressOf(c: Processor, r: Int32Array, mode: number, base: number, step: number, pc: number): number {',
    `  switch (mode < 7 ? mode : base - ${Slot.A0 - Mode.AbsoluteWord}) {`,
    ...indent(cases, 2),
    '  }',
    '  return 0;',
    '}',
  ];
}

function handlers(): string {
  const methods = bodies(generalVariant, (_, variant) => new HandlerEmitter(variant)).flatMap(({ name, lines }) => {
    const units = ['fpu', 'emac'].filter((unit) => lines.some((line) => line.includes(`${unit}.`)));
    return [`'${name}'(c, r, op, pc) {`, ...indent([...units.map((unit) => `const { ${unit} } = c;`), ...lines]), '},'];
  });
  return withRuntime(
    ["import type { Processor } from '../processor.js';", "import type { Handler } from './handler.js';"],
    [
      ...addressFunction(),
      '',
      'export const HANDLERS: Readonly<Record<string, Handler>> = {',
      ...indent(methods),
      '};',
    ],
  );
}

function mainLoop(): string {
  const cases = bodies(exactVariant, (instruction, variant) =>
    frequencyOf(instruction, variant) > 0 ? new CaseEmitter(variant) : undefined,
  );
  const others: Body = { name: 'any other', lines: ['break;'], opword: ILLEGAL_OPWORD, weight: OTHERS };
  const tree = dispatch('number', [...cases, others], ({ name, lines }) => [`// ${name}`, ...lines]);
  const temporaries = [...new Set(cases.flatMap(({ lines }) => lines.join().match(/\bt\d+\b/g) ?? []))];
  const variables = Object.entries(LOOP_VARIABLES);
  const load = variables.map(([slot, name]) => `${name} = r[${slot}]`).join(', ');
  const save = variables.map(([slot, name]) => `r[${slot}] = ${name};`).join(' ');
  const source = `
/** An opword for each case of the main loop. */
export const CASE_OPWORDS = [${tree.numbered.map(({ opword }) => opword).join(', ')}];
export const NO_CASE = ${tree.numbered.indexOf(others)};

/**
 * Makes a loop that runs instructions until the budget is spent or one is abandoned. The context runs those that no
 * case completes. While a process has only one such closure, the host takes its arrays for constants.
 */
export const mainLoopFor = (context: LoopContext, slots: Int32Array, caseNumbers: Uint8Array) => (): void => {
  const r = slots;
  const { pages, predictor } = context;
  const { tags, deltas, views } = pages;
  while (r[${Slot.BUDGET}] > 0) {
    const { shift, mask } = pages;
    const reads = r[${Slot.SYSTEM_BYTE}] & ${SR.S} ? ${bankOf(Access.Read, true)} : ${bankOf(Access.Read, false)};
    const writes = reads + ${bankOf(Access.Write, false)};
    let ${load};
    let codePage = 1, code = views[0], codeDelta = 0;
    let ${temporaries.map((name) => `${name}: number`).join(', ')}, taken: boolean;
    for (let cycles = 0; budget > 0; budget = budget - cycles | 0, retired = retired + 1 | 0) {
      if ((pc & mask) !== codePage) {
        const entry = reads + ${bankOf(Access.Fetch, false)} + (pc >>> shift & ${ENTRIES - 1}) | 0;
        if (tags[entry] !== (pc & mask | ${VALID})) break;
        codePage = pc & mask; code = views[entry]; codeDelta = deltas[entry];
      }
      const op = code.getUint16(pc + codeDelta | 0);
      const number = caseNumbers[op];
${indent(tree.lines, 3).join('\n')}
    }
    ${save}
    if (budget <= 0 || !context.step()) return;
  }
};`;
  return withRuntime(["import type { LoopContext } from './handler.js';"], source.split('\n').slice(1));
}

/** The interpreter's generated files by name, derived from the instructions' meanings. */
export function generateInterpreter(): Record<string, string> {
  return { 'handlers.generated.ts': handlers(), 'main-loop.generated.ts': mainLoop() };
}
