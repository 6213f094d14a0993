import { FifoMark, type Fifo, type UsbHandshake } from '@coldsim/bus';
import type { SignalOutput } from '@coldsim/core';
import type { PartHost } from '../common/part-host.js';
import {
  contextName,
  contextOf,
  type ContextRegisters,
  type Counter,
  type EndpointNumber,
  type ProtocolEvent,
  type UsbRegisters,
} from './registers.js';

export const ACK: UsbHandshake = { pid: 'ACK' };
export const NAK: UsbHandshake = { pid: 'NAK' };
export const NYET: UsbHandshake = { pid: 'NYET' };
export const STALL: UsbHandshake = { pid: 'STALL' };
export const NO_BYTES = new Uint8Array(0);

/** The part of the controller that its endpoints and its protocol share. */
export interface UsbUnit extends Pick<PartHost, 'state' | 'report'> {
  readonly regs: UsbRegisters;
  raise(event: ProtocolEvent): void;
  count(counter: Counter): void;
}

const NOTHING = -1;

/** One endpoint: its FIFO as a queue of packets, its data toggle and its interrupt. */
export class Endpoint {
  readonly out: ContextRegisters;
  readonly in: ContextRegisters;
  readonly regs: { STAT: UsbRegisters['EP0STAT']; ISR: UsbRegisters['EP0ISR']; FRCFGR: UsbRegisters['EP0FRCFGR'] };
  /**
   * `unacknowledged`: the length of the packet last sent, which stays in the FIFO until its ACK. `sequence`: the
   * isochronous packets of this microframe so far. `levels`: the FIFO's conditions when last seen, as bits of EPnISR.
   */
  readonly state: { toggle: number; unacknowledged: number; sequence: number; levels: number };

  private readonly mask: UsbRegisters['EP0IMR'];

  constructor(
    private readonly unit: UsbUnit,
    readonly number: EndpointNumber,
    readonly fifo: Fifo,
    readonly irq: SignalOutput,
  ) {
    const { regs } = unit;
    this.out = contextOf(regs, contextName(number, false));
    this.in = contextOf(regs, contextName(number, true));
    this.regs = { STAT: regs[`EP${number}STAT`], ISR: regs[`EP${number}ISR`], FRCFGR: regs[`EP${number}FRCFGR`] };
    this.mask = regs[`EP${number}IMR`];
    this.state = unit.state(`ep${number}`, { toggle: 0, unacknowledged: NOTHING, sequence: 0, levels: ~0 });
  }

  get active(): boolean {
    return this.out.SR.ACTIVE === 1 || this.in.SR.ACTIVE === 1;
  }

  context(input: boolean): ContextRegisters {
    return input ? this.in : this.out;
  }

  /** Gives the FIFO the direction and depth in its registers. A change empties it. */
  reshape(): void {
    const { fifo, regs } = this;
    const direction = regs.STAT.DIR ? 'transmit' : 'receive';
    const depth = Math.min(regs.FRCFGR.DEPTH, fifo.options.size);
    if (direction === fifo.direction && depth === fifo.size) return;
    fifo.reshape(direction, depth);
    this.flush();
  }

  /** Emptying it this way is no event. */
  flush(): void {
    this.fifo.clear();
    this.state.unacknowledged = NOTHING;
    this.state.levels = this.levels();
  }

  reset(): void {
    this.fifo.clearErrors();
    this.flush();
    this.regs.ISR.value = this.state.toggle = this.state.sequence = 0;
  }

  /** The next packet for the host, if a whole one is ready. */
  nextPacket(): Uint8Array | undefined {
    const { fifo } = this;
    const largest = this.in.MPSR.MAXPKTSZ;
    const length = Math.min(largest, fifo.frameLength || (fifo.count >= largest ? largest : 0));
    if (length === 0 && !(fifo.empty && this.in.SR.TXZERO)) return undefined;
    const data = new Uint8Array(length);
    this.state.unacknowledged = fifo.peekBytes(data);
    return data;
  }

  /** Lets go of the packet last sent, and returns its length. */
  packetSent(): number {
    const length = this.state.unacknowledged;
    if (length === NOTHING) return 0;
    this.state.unacknowledged = NOTHING;
    if (length === 0) this.in.SR.TXZERO = 0;
    this.fifo.dropOldest(length);
    this.packetPassed(length, this.in);
    return length;
  }

  /** Stores a packet from the host, for which there must be room. */
  store(data: Uint8Array): void {
    this.fifo.pushBytes(data, 0, data.length, FifoMark.EndOfFrame);
    this.packetPassed(data.length, this.out);
  }

  /** Whether a packet is longer than the endpoint allows, which counts as an error. */
  babbles(data: Uint8Array): boolean {
    if (data.length <= this.out.MPSR.MAXPKTSZ) return false;
    this.unit.count('FRMECNT');
    this.unit.raise('TRANSERR');
    return true;
  }

  /** Latches the FIFO's conditions as they arise, and derives the request. */
  update(): void {
    const { state, regs } = this;
    const levels = this.levels();
    regs.ISR.value |= levels & ~state.levels;
    state.levels = levels;
    this.irq.set((regs.ISR.value & ~this.mask.value) !== 0);
  }

  private packetPassed(length: number, { MPSR }: ContextRegisters): void {
    if (length > 0) this.regs.ISR.EOF = 1;
    if (length < MPSR.MAXPKTSZ) this.regs.ISR.EOT = 1;
  }

  private levels(): number {
    const { count, full, failed, settings } = this.fifo;
    return (
      (full && count > 0 ? 0x100 : 0) |
      (count === 0 ? 0x80 : 0) |
      (failed ? 0x40 : 0) |
      (count > settings.alarmLevel ? 0x20 : 0) |
      (count < settings.alarmLevel ? 0x10 : 0)
    );
  }
}
