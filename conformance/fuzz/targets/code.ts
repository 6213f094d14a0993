import { disassemble, us, type CoreRegister, type Machine } from 'coldsim';
import { isLegalOpword } from '@coldsim/cpu/internal';
import { wordsOf } from '../../random/block.js';
import type { Random } from '../../random/random.js';
import {
  bigEndian,
  expectSameState,
  hastenWatchdogs,
  MBAR,
  plausibleValue,
  prepareIdle,
  smallBoard,
} from '../boards.js';
import { times } from '../mutate.js';
import type { FuzzTarget } from '../target.js';

const HANDLER = 0x600;
const CODE = 0x1000;
const CODE_SIZE = 0x200;
const STACK = 0x4000;
const OPERANDS = 0x5000;
const MMU = 0x2000_0000;

const LEGAL = Array.from({ length: 0x10000 }, (_, opword) => opword).filter(isLegalOpword);
/** Whatever the exception, it goes on one word further in the code, with a fresh stack. */
const HANDLER_CODE = [
  ...[0x202f, 4, 0x5480, 0x0280, ...wordsOf(CODE_SIZE - 2), 0x0080, ...wordsOf(CODE)],
  ...[0x4ff8, STACK, 0x2f00, 0x4e75],
];
const CONTROL_REGISTERS = [0x002, 0x002, 0x003, 0x004, 0x005, 0x006, 0x007, 0xc04, 0xc05];
const REGISTERS = ['D', 'A'].flatMap((kind) => [0, 1, 2, 3, 4, 5, 6].map((n) => `${kind}${n}` as CoreRegister));

/** Any instruction, or if `tame` one that seldom faults: it neither jumps, indexes nor changes an address register. */
function instruction(random: Random, tame: boolean): number[] {
  const extension = (): number => random.pick([random.bits(), random.below(16), 0x0800 | (random.bits() & 0xf6ff)]);
  for (;;) {
    const opword = random.oneIn(20) ? random.bits() : random.pick(LEGAL);
    const words = [opword, extension(), extension()].map((word) => word & 0xffff);
    const [{ length, text, target }] = disassemble(bigEndian(words, 2));
    const isWild = target !== undefined || /^(\.|j|rt|movem|cpushl)|[ ,](a\d|sp)$|\.l(\*\d)?\)/.test(text);
    if (!tame || !isWild) return words.slice(0, length / 2);
  }
}

/** Mostly one instruction. The rest are what chance would not find: loops, pointers and the set-up of the machine. */
function snippet(random: Random, tame: boolean): number[] {
  const store = (value: number, address: number): number[] => [0x203c, ...wordsOf(value), 0x23c0, ...wordsOf(address)];
  if (!random.oneIn(tame ? 12 : 5)) return instruction(random, tame);
  return random.pick([
    () => [
      0x41f9 | (random.below(7) << 9),
      ...wordsOf(random.oneIn(4) ? CODE + random.below(CODE_SIZE) : plausibleValue(random)),
    ],
    () => [0x5381, 0x6000 | (random.below(16) << 8) | (0xfc - 2 * random.below(20))],
    () => [0xf200, random.bits() & 0x5fff & random.pick([0x1f80 | random.pick([0, 4, 0x20, 0x22, 0x23, 0x38]), -1])],
    () => [0x203c, ...wordsOf(random.operand()), 0x4e7b, random.pick(CONTROL_REGISTERS)],
    () => store(random.operand(), MMU + 4 * random.below(7)),
    () => [0x41f8, OPERANDS + 8 * random.below(16), 0xfbd0, 3],
    () => [0x7002 + random.below(13), 0x223c, ...wordsOf(plausibleValue(random)), 0x4e71, 0x4ac8, 0x4e7b, 0xf000],
    () => [0x46fc, random.bits() & 0xb71f],
  ])();
}

/** What WDEBUG finds: a register, and a value that suits some. */
function debugOperand(random: Random): number[] {
  const value = random.pick([random.bits(), CODE + random.below(CODE_SIZE), plausibleValue(random), 0xff00]);
  return [0x2c80 + random.pick([0, 6, 7, 7, 8, 0xc, 0xd, random.below(32)]), ...wordsOf(value), 0];
}

/** Gives steps that start fresh code, whatever state the last has left. */
function round(random: Random): (machine: Machine) => void {
  const tame = !random.oneIn(3);
  const code: number[] = [];
  while (code.length < CODE_SIZE / 2) code.push(...snippet(random, tame));
  const operands = Array.from({ length: 16 }, () => debugOperand(random)).flat();
  const registers = REGISTERS.map(
    (name) => [name, tame && name[0] === 'A' ? 0x1_0000 + random.below(64) : plausibleValue(random)] as const,
  );
  const cacr = random.pick([0, 0xa20c_8100, 0xa00c_8120]);
  return (machine) => {
    const { cpu } = machine;
    machine.reset();
    hastenWatchdogs(machine);
    cpu.writeMemory(0, bigEndian(Array(256).fill(HANDLER), 4));
    cpu.writeMemory(HANDLER, bigEndian(HANDLER_CODE, 2));
    cpu.writeMemory(CODE, bigEndian([...code, 0x4ef8, CODE], 2));
    cpu.writeMemory(OPERANDS, bigEndian(operands, 2));
    const start = { MBAR, MMUBAR: MMU | 1, CACR: cacr, ACR0: 0x1000_c040, A7: STACK, PC: CODE };
    for (const [name, value] of [...registers, ...Object.entries(start)])
      cpu.writeRegister(name as CoreRegister, value);
  };
}

/** Random code, with random BDM packets now and then. Both engines must give the same run. */
const target: FuzzTarget = {
  quickCases: 10,
  run(random) {
    const timing = random.pick(['fast', 'timed'] as const);
    const jitThreshold = random.pick([1, 2, 5]);
    const machines = (['jit', 'interpreter'] as const).map((engine) =>
      smallBoard.extend((board) => board.configure('cpu', { jitThreshold })).build({ engine, timing }),
    );
    const [translated, interpreted] = machines;
    prepareIdle(translated, random);
    interpreted.restore(translated.save());
    if (random.oneIn(4)) interpreted.cpu.pstddata$.subscribe();
    times(4, () => {
      machines.forEach(round(random));
      times(8, () => {
        const duration = random.below(us(40));
        const packets = Array.from(
          { length: random.oneIn(8) ? 6 : 0 },
          () => random.bits() & random.pick([0x3dcf, 0x2d8f, 0x19c0, 3]),
        );
        for (const machine of machines) {
          machine.run(duration);
          for (const packet of packets) machine.cpu.bdm.handlers.exchange(packet);
          machine.cpu.resume();
        }
      });
      expectSameState(translated, interpreted, 'The engines');
    });
    return timing;
  },
};

export default target;
