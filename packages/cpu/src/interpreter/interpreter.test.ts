import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CODE, DATA, testCore } from '../core.fixture.js';
import { decode } from '../isa/decode.js';
import type { Processor } from '../processor.js';
import type { CoreRegister } from '../register-access.js';
import { Interpreter } from './interpreter.js';
import { CASE_OPWORDS } from './main-loop.generated.js';
import { exactVariant, variantName } from './variants.js';

const nameOf = (opword: number) => {
  const instruction = decode(opword);
  return instruction && variantName(instruction, exactVariant(instruction, opword));
};
const opwordsByCase = new Map(CASE_OPWORDS.map((opword) => [nameOf(opword), [] as number[]]));
for (let opword = 0; opword <= 0xffff; opword++) opwordsByCase.get(nameOf(opword))?.push(opword);

const NAMES = ['D', 'A'].flatMap((kind) =>
  [0, 1, 2, 3, 4, 5, 6, 7].map((number) => `${kind}${number}` as CoreRegister),
);
/** Addresses of any alignment around the edge of a page, small indices, and anything at all. */
const pointer = fc.integer({ min: DATA - 12, max: DATA + 12 });
const value = fc.oneof(fc.nat(40), fc.nat(0xffff_ffff), fc.constantFrom(0x7fff_ffff, 0x8000_0000, 0xffff_ffff));
const situation = fc.record({
  choice: fc.nat(),
  words: fc.array(fc.oneof(fc.constantFrom(0, 2, 0x0804, 0x1a01), fc.nat(0xffff)), { minLength: 2, maxLength: 2 }),
  data: fc.array(value, { minLength: 8, maxLength: 8 }),
  addresses: fc.array(pointer, { minLength: 8, maxLength: 8 }),
  ccr: fc.nat(31),
  pc: fc.constantFrom(CODE, CODE, CODE - 2, CODE - 4),
});

type Situation = typeof situation extends fc.Arbitrary<infer Value> ? Value : never;

describe.each(['fast', 'timed'] as const)('the main loop, in %s mode', (timing) => {
  function coreWith(patience: number) {
    const core = testCore([], {}, { engine: 'interpreter', timing });
    const processor: Processor = core.cpu['core'];
    processor.engine = new Interpreter(processor, patience);
    if (timing === 'timed') core.cpu.writeRegister('CACR', 0xa30c_8100);
    for (let at = DATA - 64; at < DATA + 64; at++) core.view.setUint8(at, at * 77);
    return core;
  }

  function outcome(core: ReturnType<typeof testCore>, opword: number, { words, data, addresses, ccr, pc }: Situation) {
    const { cpu, load, run, get } = core;
    load(pc, [opword, ...words]);
    [...data, ...addresses].forEach((content, index) => cpu.writeRegister(NAMES[index], content));
    cpu.writeRegister('SR', 0x2700 | ccr);
    cpu.writeRegister('PC', pc);
    cpu.resume();
    run(60);
    return [
      ...NAMES.map(get),
      get('PC'),
      get('SR'),
      cpu.cycle,
      cpu.instructions,
      cpu.readMemory(DATA - 64, 128),
    ].join();
  }

  test('leaves registers, memory and cycles as the handlers do, in each of its cases', () => {
    const [loop, handlers] = [coreWith(0), coreWith(Infinity)];
    const situations = fc.sample(situation, { seed: 2, numRuns: 20 * opwordsByCase.size });
    for (const [name, opwords] of opwordsByCase) {
      for (const each of situations.splice(0, 20)) {
        const opword = opwords[each.choice % opwords.length];
        expect(outcome(loop, opword, each), `${name}`).toBe(outcome(handlers, opword, each));
      }
    }
    expect(loop.cpu.instructions).toBeGreaterThan(20 * opwordsByCase.size);
  });
});
