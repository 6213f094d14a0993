import { hex, Transaction, type InitiatorPort } from '@coldsim/core';
import type { Processor } from './processor.js';
import { Slot, SR } from './slots.js';
import { Vector } from './vectors.js';

const { A7, PC } = Slot;

/** An exception that has been recognised, and whose frame has yet to be built. */
export interface PendingException {
  /** `RESET`, `ACKNOWLEDGE` or a vector. */
  vector: number;
  faultStatus: number;
  /** The level of an interrupt, else 0. */
  level: number;
}

/** Stands for the vector of reset, which stacks nothing and loads A7 too. */
export const RESET = -1;
/** Stands for the vector of an interrupt, which its acknowledge cycle will tell. */
export const ACKNOWLEDGE = -2;

/** With its own cycle, this gives TRAP the 18 of the timing table. */
const ENTRY_CYCLES = 17;

const FAULTS: Readonly<Record<number, readonly [code: string, message: string] | undefined>> = {
  [Vector.AddressError]: ['address-error', 'address error: a jump to an odd address, or an index that ColdFire lacks'],
  [Vector.IllegalInstruction]: ['illegal-instruction', 'illegal instruction'],
  [Vector.DivideByZero]: ['divide-by-zero', 'division by zero'],
  [Vector.PrivilegeViolation]: ['privilege-violation', 'a supervisor instruction in user mode'],
  [Vector.LineA]: ['line-a', 'unimplemented line A instruction'],
  [Vector.LineF]: ['line-f', 'unimplemented line F instruction, or the FPU is disabled'],
  [Vector.FormatError]: ['format-error', 'RTE or FRESTORE found a frame of an unknown format'],
};

/** The faults that an instruction's own encoding causes. */
const UNKNOWN_OPWORD: readonly number[] = [Vector.IllegalInstruction, Vector.LineA, Vector.LineF];
const ILLEGAL = 0x4afc;
/** What zeroed and erased memory read as. */
const BLANK_WORDS = [0x0000, 0xffff];

/** Exception processing (reference manual, 3.8). Like an instruction, it can be suspended and restarted. */
export class Exceptions {
  private readonly acknowledge: Transaction;

  constructor(
    private readonly core: Processor,
    private readonly iack: InitiatorPort,
  ) {
    this.acknowledge = new Transaction(core.services.name);
  }

  /** Builds the frame and goes to the handler. Returns false if that was abandoned. */
  enter(exception: PendingException): boolean {
    const { core } = this;
    if (exception.vector === RESET) return this.fetchResetVectors();
    if (exception.vector === ACKNOWLEDGE && !this.askForVector(exception)) return false;

    const { vector, faultStatus, level } = exception;
    const { r, memory } = core;
    const sr = core.sr;
    core.sr = (sr | SR.S) & ~SR.T;
    const frame = ((r[A7] & ~3) - 8) | 0;
    const format = 4 + (r[A7] & 3);
    const first = (format << 28) | ((faultStatus >> 2) << 26) | (vector << 18) | ((faultStatus & 3) << 16) | sr;
    const stacked = memory.write32((frame + 4) | 0, r[PC]) && memory.write32(frame, first);
    const handler = stacked ? memory.read32((core.state.VBR + 4 * vector) | 0) : 0;
    if (memory.abandoned) {
      core.sr = sr;
      return false;
    }
    r[A7] = frame;
    if (level > 0) core.sr = (core.sr & ~(SR.M | SR.I)) | (level << 8);
    return this.goTo(handler);
  }

  /** Tells of a fault that is likely to be a bug. An operating system expects its programs to have them. */
  report(vector: number): void {
    const fault = FAULTS[vector];
    if (!fault) return;
    const severity = this.core.memory.supervisor && vector !== Vector.LineA ? 'warning' : 'info';
    const message = fault[1] + (UNKNOWN_OPWORD.includes(vector) ? this.describeOpword(vector) : '');
    this.core.services.report({ code: fault[0], severity, message });
  }

  /** Why the core has halted, when `second` struck while it was taking `first`. */
  describeDoubleFault(first: number, second: number): string {
    const { r, state } = this.core;
    const fault = second === Vector.AddressError ? 'an odd address in the vector' : 'an access error';
    const taking =
      first === RESET
        ? 'fetching the reset vectors'
        : `taking exception ${first} at ${hex(r[PC])} (A7 ${hex(r[A7])}, VBR ${hex(state.VBR)})`;
    return `double fault: ${fault} while ${taking}`;
  }

  private describeOpword(vector: number): string {
    const bytes = new Uint8Array(2);
    if (!this.core.memory.system.debug('read', this.core.r[PC], bytes)) return '';
    const opword = (bytes[0] << 8) | bytes[1];
    const shown = ` (opword ${hex(opword, 4)})`;
    if (BLANK_WORDS.includes(opword))
      return `${shown}; this looks like blank memory, reached by an empty vector or a wild jump`;
    if (opword === ILLEGAL || vector === Vector.LineA) return shown;
    return `${shown}; a usual cause is 680x0 code: compile with -mcpu=5485, and link only libraries built so, libgcc included`;
  }

  private fetchResetVectors(): boolean {
    const { memory, r } = this.core;
    const stack = memory.read32(0);
    const start = memory.abandoned ? 0 : memory.read32(4);
    if (memory.abandoned) return false;
    r[A7] = stack;
    return this.goTo(start);
  }

  private askForVector(exception: PendingException): boolean {
    const outcome = this.core.bus.transfer(this.iack, this.acknowledge.read(exception.level, 1));
    if (outcome === 'later') return false;
    exception.vector = outcome === 'ok' ? this.acknowledge.value : Vector.SpuriousInterrupt;
    return true;
  }

  private goTo(handler: number): boolean {
    const { core } = this;
    if (handler & 1) {
      core.raise(Vector.AddressError);
      return false;
    }
    core.r[PC] = handler;
    core.timeline.waitUntil(core.timeline.now + ENTRY_CYCLES);
    return true;
  }
}
