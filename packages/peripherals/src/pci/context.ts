import type { PciCycle, PciEnding, PciPort } from '@coldsim/bus';
import type { Duration } from '@coldsim/core';
import type { PartHost } from '../common/part-host.js';
import type { PciRegisters } from './registers.js';

/** What the parts of the PCI controller share. */
export interface PciContext extends PartHost {
  readonly name: string;
  readonly regs: PciRegisters;
  readonly port: PciPort;
  /** Runs a cycle as the master, and notes its end in PCISCR. */
  transfer(cycle: PciCycle, delay?: Duration): PciEnding;
  updateInterrupts(): void;
}
