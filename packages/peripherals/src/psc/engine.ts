import type { Fifo } from '@coldsim/bus';
import type { Clock, Saveable } from '@coldsim/core';
import type { PartHost } from '../common/part-host.js';
import type { PscRegisters } from './registers.js';

/** The functions of a PSC that need a pin. */
export type PscPin = 'txd' | 'rxd' | 'rts' | 'cts' | 'fsync' | 'bclk';

/** The state that all modes share. */
export interface ChannelState {
  receiverOn: boolean;
  transmitterOn: boolean;
  /** The transmitter has been disabled, and still sends what it had. */
  finishing: boolean;
  /** The output port bit that OPSET and OPRESET change. */
  rts: boolean;
  /** The bits of SR that only the reset-errors command clears. */
  errors: number;
}

/** Whether the transmitter takes data from its FIFO. */
export function isTransmitting({ transmitterOn, finishing }: ChannelState): boolean {
  return transmitterOn || finishing;
}

/** The part of a PSC that its modes share. */
export interface PscUnit extends PartHost {
  readonly regs: PscRegisters;
  readonly rx: Fifo;
  readonly tx: Fifo;
  readonly channel: ChannelState;
  readonly clock: Clock;
  own<Part extends Saveable>(name: string, part: Part): Part;
  hasPin(pin: PscPin): boolean;
  /** Like `hasPin`, for when the pin is being used: a missing one is reported. */
  usePin(pin: PscPin): boolean;
  /** Records and reports lost input, or missing output. */
  overrun(): void;
  underrun(): void;
  /** Derives the outputs, after an engine has changed something on its own. */
  update(): void;
}

/** The transmitter and receiver of one family of modes. */
export interface PscEngine {
  /** Whether something is being shifted out. */
  readonly sending: boolean;
  /** Starts whatever the registers and FIFOs now allow. */
  update(): void;
  /** The bits of SR that depend on the mode, beyond the sticky errors. */
  status(): number;
  /** Drops what is being shifted in. With `flush`, the FIFO is about to be emptied too. */
  stopReceiver(flush: boolean): void;
  /** Drops what is being shifted out. */
  stopTransmitter(): void;
}
