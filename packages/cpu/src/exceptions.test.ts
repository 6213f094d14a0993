import { describe, expect, test } from 'vitest';
import { CODE, DATA, HALT, handlerOf, long, NOP, NOWHERE, ran, RTE, STACK, testCore } from './core.fixture.js';

const MOVEQ_1_D0 = 0x7001;
const ADDQ_1_D1 = 0x5281;
const BRA_SELF = 0x60fe;
const moveToSr = (value: number) => [0x46fc, value];

describe('faults', () => {
  test.each([
    ['ILLEGAL', [0x4afc], 4, 'illegal-instruction'],
    ['an instruction of the 68000 only', [0xd040], 4, 'illegal-instruction'],
    ['DIVU.W by zero', [0x80c1], 5, 'divide-by-zero'],
    ['DIVS.L by zero', [0x4c41, 0x0800], 5, 'divide-by-zero'],
    ['line A', [0xa13f], 10, 'line-a'],
    ['line F', [0xf000], 11, 'line-f'],
    ['FSIN, which ColdFire lacks', [0xf200, 0x000e], 11, 'line-f'],
    ['a branch to an odd address', [0x6001], 3, 'address-error'],
    ['a word-sized index', [0x2030, 0x0000], 3, 'address-error'],
    ['a full-format extension word', [0x2030, 0x0900], 3, 'address-error'],
  ])('%s stacks its own address', (_, program, vector, code) => {
    const core = ran(program);
    expect(core.frame()).toEqual({ format: 4, faultStatus: 0, vector, sr: 0x2700, pc: CODE });
    expect(core.get('PC')).toBe(handlerOf(vector) + 2);
    expect(core.system.diagnostics.all[0]).toMatchObject({ code, pc: CODE });
  });

  test.each([[0x40c0], [0x46c0], [0x4e60], [0x4e68], [0x4e72], [0x4e7b], [RTE], [HALT], [0xf468], [0xf428], [0xf310]])(
    'opword %i is privileged',
    (opword) => expect(ran([opword, 0], { SR: 0 }).frame()).toMatchObject({ vector: 8, sr: 0, pc: CODE }),
  );

  test('CACR[DF] makes FPU instructions line F', () => {
    expect(ran([0xf200, 0x0022], { CACR: 0x10 }).frame()).toMatchObject({ vector: 11, pc: CODE });
  });

  test('an enabled FPU exception is taken at the next FPU instruction', () => {
    // fmove.l d2,fp0; fdiv.l d0,fp0; moveq #1,d0; fadd fp0,fp0
    const core = ran([0xf202, 0x4000, 0xf200, 0x4020, MOVEQ_1_D0, 0xf200, 0x0022], { D2: 1, FPCR: 0x400 });
    expect(core.frame()).toMatchObject({ vector: 50, pc: CODE + 10 });
    expect(core.get('FPIAR')).toBe(CODE + 4);
  });

  test('JSR to an odd address has pushed its return address, and RTS has not popped it', () => {
    expect(ran([0x4e90], { A0: 1 }).get('A7')).toBe(STACK - 12);
    expect(ran([0x2f08, 0x4e75], { A0: 1 }).get('A7')).toBe(STACK - 12);
  });

  test('an access error undoes both register updates of MOVE (A0)+,(A1)+', () => {
    const core = ran([0x22d8], { A0: DATA, A1: NOWHERE });
    expect(core.frame()).toMatchObject({ vector: 2, faultStatus: 0b1000, sr: 0x2700, pc: CODE });
    expect([core.get('A0'), core.get('A1'), core.codes()]).toEqual([DATA, NOWHERE, ['bus-error']]);
  });

  test('MOVEM that faults half way changes no register', () => {
    const core = ran([0x4cd0, 0x0103], { A0: NOWHERE - 8, D0: 5 });
    expect(core.frame()).toMatchObject({ vector: 2, faultStatus: 0b1100 });
    expect([core.get('D0'), core.get('A0')]).toEqual([5, NOWHERE - 8]);
  });

  test('a jump into nothing faults at its target', () => {
    expect(ran([0x4ed0], { A0: NOWHERE }).frame()).toMatchObject({ vector: 2, faultStatus: 0b0100, pc: NOWHERE });
  });

  test('a fault while stacking a frame ends the run', () => {
    const core = testCore([0x4afc], { A7: NOWHERE + 64 });
    expect(core.run()).toEqual({
      reason: 'fault',
      message: expect.stringMatching(/double fault.*exception 4 at 0x00002000/),
    });
    expect(core.cpu.status).toBe('faulted');
    expect(core.run().reason).toBe('time-limit');
  });
});

describe('frames', () => {
  test.each([0, 1, 2, 3])('RTE undoes the alignment of a stack that is off by %i', (offset) => {
    const core = testCore([0x4e43], { A7: STACK + offset, CCR: 0x15 });
    core.load(handlerOf(35), [HALT, RTE]);
    core.run();
    expect(core.frame()).toEqual({ format: 4 + offset, faultStatus: 0, vector: 35, sr: 0x2715, pc: CODE + 2 });
    expect(core.get('A7')).toBe(STACK - 8);
    core.cpu.resume();
    core.run();
    expect([core.get('A7'), core.get('PC'), core.get('SR')]).toEqual([STACK + offset, CODE + 4, 0x2715]);
  });

  test('RTE of a bad format leaves the old frame', () => {
    const core = ran([RTE]);
    expect(core.frame()).toMatchObject({ vector: 14, pc: CODE });
    expect(core.get('A7')).toBe(STACK - 8);
  });

  test('VBR keeps its upper twelve bits', () => {
    expect(ran([0x4e7b, 0x0801], { D0: 0x1234_5678 }).get('VBR')).toBe(0x1230_0000);
  });

  test('with CACR[EUSP] the frame goes on the supervisor stack', () => {
    // move a0,usp; move #0,sr; move.l d0,-(sp); trap #0
    const program = [0x4e60, ...moveToSr(0), 0x2f00, 0x4e40];
    const two = ran(program, { A0: DATA, CACR: 0x20 });
    expect([two.get('A7'), two.get('USP')]).toEqual([STACK - 8, DATA - 4]);
    const one = ran(program, { A0: DATA });
    expect([one.get('A7'), one.get('USP')]).toEqual([STACK - 12, DATA]);
  });
});

describe('interrupts', () => {
  test('only a level above the mask is taken; it sets the mask and clears M', () => {
    const core = testCore([BRA_SELF], { SR: 0x3300 });
    core.cpu.ipl.set(3);
    core.run(100);
    expect(core.get('PC')).toBe(CODE);
    core.cpu.ipl.set(4);
    core.run(100);
    expect(core.frame()).toMatchObject({ vector: 68, sr: 0x3300, pc: CODE });
    expect(core.get('SR')).toBe(0x2400);
  });

  test('lowering the mask lets one in before the next instruction', () => {
    const core = testCore([...moveToSr(0x2000), MOVEQ_1_D0]);
    core.cpu.ipl.set(1);
    core.run();
    expect([core.frame().pc, core.get('D0')]).toEqual([CODE + 4, 0]);
  });

  test('level 7 ignores the mask, and is taken once for each edge', () => {
    const core = testCore([BRA_SELF]);
    core.load(handlerOf(71), [ADDQ_1_D1, RTE]);
    for (const level of [7, 7, 0, 7]) {
      core.cpu.ipl.set(level);
      core.run(500);
    }
    expect(core.get('D1')).toBe(2);
  });

  test("a handler's first instruction runs before the next interrupt", () => {
    const core = testCore([0x4e40], { SR: 0x2000 });
    core.load(handlerOf(32), [ADDQ_1_D1, ADDQ_1_D1]);
    core.run(5);
    core.cpu.ipl.set(2);
    core.run();
    expect([core.frame().pc, core.get('D1')]).toEqual([handlerOf(32) + 2, 1]);
  });

  test('STOP leaves nothing to simulate until an interrupt comes', () => {
    const core = testCore([0x4e72, 0x2100]);
    core.cpu.ipl.set(1);
    expect([core.system.run().reason, core.cpu.status]).toEqual(['idle', 'stopped']);
    core.run(1000);
    core.cpu.ipl.set(2);
    core.run();
    expect(core.frame()).toMatchObject({ vector: 66, sr: 0x2100, pc: CODE + 4 });
    expect(core.cpu.cycle).toBe(1000 + 17 + 6);
  });

  test('STOP does not wait when an interrupt is already there', () => {
    const core = testCore([0x4e72, 0x2000]);
    core.cpu.ipl.set(1);
    core.run();
    expect(core.frame()).toMatchObject({ vector: 65, pc: CODE + 4 });
  });

  test('an acknowledge that fails is spurious', () => {
    const core = testCore([BRA_SELF], { SR: 0x2000 });
    core.bus.iack.intercept(() => ({ transport: () => 'error' }));
    core.cpu.ipl.set(1);
    core.run();
    expect(core.frame().vector).toBe(24);
  });
});

describe('trace', () => {
  test('follows each instruction that starts with T set', () => {
    const core = testCore([...moveToSr(0xa700), NOP, NOP, ...moveToSr(0x2700), NOP]);
    core.load(handlerOf(9), [ADDQ_1_D1, RTE]);
    core.run();
    expect(core.get('D1')).toBe(3);
  });

  test('stacks the target of a jump', () => {
    expect(ran([0x4ef9, ...long(DATA)], { SR: 0xa700 }).frame()).toMatchObject({ vector: 9, sr: 0xa700, pc: DATA });
  });

  test('gives way to TRAP', () => {
    const core = ran([0x4e41], { SR: 0xa700 });
    expect([core.frame().vector, core.get('A7')]).toEqual([33, STACK - 8]);
  });

  test.each([
    [0xa700, 0x2700],
    [0x2700, 0xa700],
  ])('STOP does not stop when going from SR %i to %i', (before, after) => {
    expect(ran([0x4e72, after], { SR: before }).frame()).toMatchObject({ vector: 9, sr: after, pc: CODE + 4 });
  });
});

test.each([
  [0xd040, /^illegal instruction \(opword 0xD040\).*680x0.*-mcpu=5485/i],
  [0xf000, /line F.*opword 0xF000.*680x0/i],
  [0x0000, /opword 0x0000.*blank memory/],
  [0x4afc, /\(opword 0x4AFC\)$/i],
])('opword %i is shown with its likely cause', (opword, message) => {
  expect(ran([opword]).system.diagnostics.all[0].message).toMatch(message);
});
