import { fail } from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';
import { defineBoard, KiB, MCF5485, MiB, NorFlash, Transaction, us, type Duration, type Machine } from 'coldsim';
import type { Random } from '../random/random.js';

export const MBAR = 0x1000_0000;
export const FLASH = 0xff80_0000;
export const SRAM = MBAR + 0x1_0000;
const RAM_SIZE = MiB(1);

/** Little memory, so that it is quick to build, save and compare. */
export const smallBoard = defineBoard({ name: 'small', chip: MCF5485 }, (board) => [
  board.sdram(0, RAM_SIZE),
  board.flexbus(0, board.add('flash', NorFlash, { size: KiB(512) })),
]);

/** The data registers of some FIFOs, from MBAR. */
const FIFOS = [0x860c, 0x8760, 0x8780, 0x8a34, 0x8a38, 0x8f10, 0x9184, 0x91a4, 0x8440, 0x84c0, 0xb480];

/** A longword that is often a count, or the address of something. */
export function plausibleValue(random: Random): number {
  const alignment = random.pick([-1, -4, -4, -32]);
  const pointer = random.pick([
    0x8000 + random.below(0x1000),
    0x8000 + random.below(0x1000),
    SRAM + random.below(0x8000),
    MBAR + random.pick(FIFOS),
    random.pick([MBAR + random.below(0xc000), FLASH + random.below(0x1000), RAM_SIZE - random.below(16)]),
  ]);
  return random.pick([random.operand(), random.below(70), pointer & alignment]) >>> 0;
}

export function bigEndian(values: readonly number[], size: 2 | 4): Uint8Array {
  const bytes = Buffer.alloc(size * values.length);
  values.forEach((value, index) => bytes.writeUIntBE((value >>> 0) % 256 ** size, size * index, size));
  return bytes;
}

/** Writes an on-chip register, wherever MBAR is and whatever the XL bus is doing. */
export function writeRegister(machine: Machine, offset: number, value: number, size = 4): void {
  onChipBus(machine).transport(new Transaction('fuzz').write(offset, size, value));
}

export function onChipBus(machine: Machine): { transport(transaction: Transaction): unknown } {
  return (machine as ReturnType<typeof smallBoard.build>).get('ipbus').targets;
}

/** Has the arbiter end a cycle that nothing answers within microseconds. */
export function hastenWatchdogs(machine: Machine): void {
  writeRegister(machine, 0x258, 2);
  writeRegister(machine, 0x25c, 64);
  writeRegister(machine, 0x240, 6);
}

/** Puts the core to sleep for good, with MBAR set, and fills the memory that plausible values point into. */
export function prepareIdle(machine: Machine, random: Random): void {
  machine.cpu.writeMemory(0x400, bigEndian([0x4e72, 0x2700, 0x60fa], 2));
  machine.cpu.startAt({ PC: 0x400, A7: 0x4000, MBAR });
  machine.cpu.writeMemory(
    0x8000,
    bigEndian(
      Array.from({ length: 0x400 }, () => plausibleValue(random)),
      4,
    ),
  );
  hastenWatchdogs(machine);
}

/** Runs for the whole of a duration, whatever asks to stop. */
function runThrough(machine: Machine, duration: Duration): void {
  const end = machine.now + duration;
  while (machine.run(end - machine.now).reason !== 'time-limit');
}

/** Fails unless a copy that is restored from a machine, and run in other slices, comes to the same state. */
export function expectCopyToRunTheSame(machine: Machine, copy: Machine): void {
  copy.restore(machine.save());
  runThrough(machine, us(90));
  for (const slice of [us(1), us(39), us(50)]) runThrough(copy, slice);
  expectSameState(machine, copy, 'A machine and its restored copy');
}

/** Fails, naming the first place in their saved states at which two machines differ. */
export function expectSameState(first: Machine, second: Machine, what: string): void {
  let [a, b, path]: [unknown, unknown, string] = [first.save(), second.save(), ''];
  if (isDeepStrictEqual(a, b) || first.stateHash() === second.stateHash()) return;
  while (a instanceof Object && b instanceof Object) {
    const [left, right] = [a, b] as Record<string, unknown>[];
    const key = Object.keys({ ...left, ...right }).find((name) => !isDeepStrictEqual(left[name], right[name])) ?? '';
    [a, b, path] = [left[key], right[key], `${path}/${key}`];
  }
  fail(`${what} differ at ${path}: ${String(a)} and ${String(b)}`);
}
