import type { Clock } from '@coldsim/core';
import type { PartHost } from '../common/part-host.js';
import type { SecRegisters } from './registers.js';

/** What the parts of the SEC need of their block. */
export interface SecHost extends PartHost {
  readonly name: string;
  readonly clock: Clock;
  readonly regs: SecRegisters;
  /** Derives the assignments, the errors and the interrupt, after any change. */
  update(): void;
}

/** In place of a channel's number. */
export const NO_CHANNEL = -1;
