import { ConfigurationError } from '@coldsim/core';
import { suggest } from '@coldsim/core/internal';
import { ControlRegister, type ControlRegisterName } from './control-registers.js';
import { readCcr, writeCcr } from './isa/flags.js';
import type { Processor } from './processor.js';
import { Slot } from './slots.js';

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7;

/**
 * The core's 32-bit registers. `A7` is the stack pointer in use and `OTHER_A7` the other one; `USP` and `SSP` name the
 * same two by their mode. `ACC0` to `ACC3` are the stored bits, without rounding or saturation.
 */
export type CoreRegister =
  | `D${Digit}`
  | `A${Digit}`
  | 'PC'
  | 'SR'
  | 'CCR'
  | 'OTHER_A7'
  | 'USP'
  | 'SSP'
  | ControlRegisterName
  | 'MACSR'
  | 'MASK'
  | `ACC${0 | 1 | 2 | 3}`
  | 'ACCext01'
  | 'ACCext23'
  | 'FPCR'
  | 'FPSR'
  | 'FPIAR';

type Accessor = readonly [read: (core: Processor) => number, write: (core: Processor, value: number) => unknown];

const slot = (index: number): Accessor => [({ r }) => r[index], ({ r }, value) => (r[index] = value)];
const otherA7: Accessor = [({ state }) => state.otherA7, ({ state }, value) => (state.otherA7 = value)];

function stackPointer(user: boolean): Accessor {
  const chosen = (core: Processor): Accessor => (core.onUserStack === user ? slot(Slot.A7) : otherA7);
  return [(core) => chosen(core)[0](core), (core, value) => chosen(core)[1](core, value)];
}

function numbered(prefix: string, count: number, accessor: (index: number) => Accessor): [string, Accessor][] {
  return Array.from({ length: count }, (_, index) => [`${prefix}${index}`, accessor(index)]);
}

const extensions = (pair: number): Accessor => [
  ({ emac }) => emac.readExtensions(pair),
  ({ emac }, value) => emac.writeExtensions(pair, value),
];

function writePc(core: Processor, value: number): void {
  // A debugger writes back every register, changed or not.
  if (core.r[Slot.PC] === value && core.state.exception === undefined) return;
  core.r[Slot.PC] = value & ~1;
  core.redirect();
}

function writeSr(core: Processor, value: number): void {
  core.sr = value;
  core.interruptsChanged();
}

const ACCESSORS = new Map<string, Accessor>([
  ...numbered('D', 8, slot),
  ...numbered('A', 8, (index) => slot(Slot.A0 + index)),
  ['PC', [({ r }) => r[Slot.PC], writePc]],
  ['SR', [(core) => core.sr, writeSr]],
  ['CCR', [({ r }) => readCcr(r), ({ r }, value) => writeCcr(r, value)]],
  ['OTHER_A7', otherA7],
  ['USP', stackPointer(true)],
  ['SSP', stackPointer(false)],
  ...(Object.keys(ControlRegister) as ControlRegisterName[]).map((name): [string, Accessor] => [
    name,
    [(core) => core.readControl(name), (core, value) => core.writeControl(name, value)],
  ]),
  ['MACSR', [({ emac }) => emac.readMACSR(), ({ emac }, value) => emac.writeMACSR(value)]],
  ['MASK', [({ emac }) => emac.readMASK(), ({ emac }, value) => emac.writeMASK(value)]],
  ...numbered('ACC', 4, (index) => [
    ({ emac }) => emac.state.ACC[index],
    ({ emac }, value) => (emac.state.ACC[index] = value),
  ]),
  ['ACCext01', extensions(0)],
  ['ACCext23', extensions(1)],
  ['FPCR', [({ fpu }) => fpu.readFPCR(), ({ fpu }, value) => fpu.writeFPCR(value)]],
  ['FPSR', [({ fpu }) => fpu.readFPSR(), ({ fpu }, value) => fpu.writeFPSR(value)]],
  ['FPIAR', [({ fpu }) => fpu.readFPIAR(), ({ fpu }, value) => fpu.writeFPIAR(value)]],
]);

function accessorOf(name: string): Accessor {
  const accessor = ACCESSORS.get(name);
  if (accessor) return accessor;
  throw new ConfigurationError(`The core has no register '${name}'. ${suggest(name, ACCESSORS.keys())}`);
}

export function readRegister(core: Processor, name: CoreRegister): number {
  return accessorOf(name)[0](core) >>> 0;
}

export function writeRegister(core: Processor, name: CoreRegister, value: number): void {
  accessorOf(name)[1](core, value | 0);
}

/** Throws unless these are all registers and 32-bit numbers. */
export function checkRegisters(values: Partial<Record<CoreRegister, number>>): void {
  for (const [name, value] of Object.entries(values)) {
    accessorOf(name);
    if (!Number.isInteger(value) || value < -(2 ** 31) || value >= 2 ** 32) {
      throw new ConfigurationError(`${name} takes a 32-bit number, not ${value}.`);
    }
  }
}

export function checkFloatIndex(index: number): number {
  if (Number.isInteger(index) && index >= 0 && index < 8) return index;
  throw new ConfigurationError(`The FPU has FP0 to FP7, not FP${index}.`);
}
