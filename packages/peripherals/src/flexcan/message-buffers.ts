import type { CanFrame } from '@coldsim/bus';
import { canPriority } from '@coldsim/bus/internal';
import type { Finding } from '@coldsim/core';
import type { FlexCanRegisters } from './registers.js';

const Code = {
  Full: 0b0010,
  Empty: 0b0100,
  Overrun: 0b0110,
  TransmitInactive: 0b1000,
  AwaitRequest: 0b1010,
  SendOnce: 0b1100,
  SendAnswer: 0b1110,
} as const;

const STANDARD_SHIFT = 18;
const STANDARD_BITS = 0x7ff << STANDARD_SHIFT;
const EXTENDED_BITS = 0x1fffffff;
const NONE = -1;

type BufferState = {
  /** The buffer whose frame is on the bus, unless firmware has written its control word since. */
  sending: number;
  locked: number;
  /** A bit for each buffer that firmware has read and unlocked since its last frame. */
  serviced: number;
  /** A frame in the serial buffer, which waits for the locked buffer. */
  waiting: { frame: CanFrame; stamp: number } | undefined;
};

/** The 16 message buffers of a FlexCAN: selection for sending, matching, and locking. */
export class MessageBuffers {
  constructor(
    private readonly regs: FlexCanRegisters,
    private readonly state: BufferState,
    private readonly owner: { report(finding: Finding): void; receivedInFirst(): void },
  ) {}

  static initialState(): BufferState {
    return { sending: NONE, locked: NONE, serviced: 0, waiting: undefined };
  }

  reset(): void {
    Object.assign(this.state, MessageBuffers.initialState());
  }

  /** The frame that is next to be sent. */
  nextFrame(): CanFrame | undefined {
    const index = this.select();
    return index === NONE ? undefined : this.frameIn(index);
  }

  /** That frame has won the bus. */
  moveOut(): void {
    const index = (this.state.sending = this.select());
    const { IDE, SRR } = this.regs.MB_CS[index];
    if (IDE && !SRR) {
      const message = 'an extended frame needs SRR set; it is sent here as if it were';
      this.owner.report({ code: 'reserved-value', register: `MB_CS${index}`, message });
    }
  }

  sent(frame: CanFrame, stamp: number): void {
    const index = this.state.sending;
    this.state.sending = NONE;
    if (index === NONE) return;
    const control = this.regs.MB_CS[index];
    control.TIMESTAMP = stamp;
    if (control.CODE === Code.SendAnswer) control.CODE = Code.AwaitRequest;
    else control.CODE = frame.remote ? Code.Empty : Code.TransmitInactive;
    this.regs.IFLAG.value |= 1 << index;
  }

  receive(frame: CanFrame, stamp: number): void {
    const { state } = this;
    const { MB_CS } = this.regs;
    if (frame.remote) {
      const [answer] = this.matching(frame, [Code.AwaitRequest], () => EXTENDED_BITS);
      if (answer !== undefined) MB_CS[answer].CODE = Code.SendAnswer;
      return;
    }
    const matches = this.matching(frame, [Code.Empty, Code.Full, Code.Overrun], (index) => this.maskOf(index));
    const index = matches.find((match) => match !== state.locked && this.isFree(match)) ?? matches.at(-1);
    if (index === undefined) return;
    if (index !== state.locked) return this.moveIn(index, frame, stamp);
    if (state.waiting !== undefined) {
      const message = 'a frame is lost, since its buffer is still locked; read TIMER after reading a buffer';
      this.owner.report({ code: 'can-buffer-locked', register: `MB_CS${index}`, message });
    }
    state.waiting = { frame, stamp };
  }

  onControlRead(index: number): void {
    if (index === this.state.locked) return;
    this.unlock();
    const { CODE } = this.regs.MB_CS[index];
    if (CODE === Code.Full || CODE === Code.Overrun) this.state.locked = index;
  }

  onControlWrite(index: number): void {
    const { state } = this;
    if (index === state.sending) state.sending = NONE;
    if (index === state.locked) Object.assign(state, { locked: NONE, waiting: undefined });
    state.serviced &= ~(1 << index);
    if (index > this.regs.CANMCR.MAXMB && this.isPending(index)) {
      const message = 'the buffer is not sent while its number is above CANMCR[MAXMB]';
      this.owner.report({ code: 'can-buffer-unused', register: `MB_CS${index}`, message });
    }
  }

  unlock(): void {
    const { state } = this;
    const { locked, waiting } = state;
    if (locked === NONE) return;
    Object.assign(state, { locked: NONE, waiting: undefined, serviced: state.serviced | (1 << locked) });
    if (waiting !== undefined) this.moveIn(locked, waiting.frame, waiting.stamp);
  }

  private isPending(index: number): boolean {
    const { CODE } = this.regs.MB_CS[index];
    return CODE === Code.SendOnce || CODE === Code.SendAnswer;
  }

  private isFree(index: number): boolean {
    return this.regs.MB_CS[index].CODE === Code.Empty || (this.state.serviced & (1 << index)) !== 0;
  }

  private select(): number {
    let [best, bestPriority] = [NONE, Infinity];
    for (let index = 0; index <= this.regs.CANMCR.MAXMB; index++) {
      if (!this.isPending(index)) continue;
      if (this.regs.CANCTRL.LBUF) return index;
      const priority = canPriority(this.frameIn(index));
      if (priority < bestPriority) [best, bestPriority] = [index, priority];
    }
    return best;
  }

  private maskOf(index: number): number {
    const { RXGMASK, RX14MASK, RX15MASK } = this.regs;
    return (index === 15 ? RX15MASK : index === 14 ? RX14MASK : RXGMASK).value;
  }

  private matching(frame: CanFrame, codes: readonly number[], maskOf: (index: number) => number): number[] {
    const { CANMCR, MB_CS, MB_ID } = this.regs;
    const compared = frame.extended ? EXTENDED_BITS : STANDARD_BITS;
    const matches: number[] = [];
    for (let index = 0; index <= CANMCR.MAXMB; index++) {
      if (!codes.includes(MB_CS[index].CODE) || MB_CS[index].IDE !== Number(frame.extended)) continue;
      if (((idWordOf(frame) ^ MB_ID[index].value) & maskOf(index) & compared) === 0) matches.push(index);
    }
    return matches;
  }

  private frameIn(index: number): CanFrame {
    const { MB_CS, MB_ID, MB_DATA_HIGH, MB_DATA_LOW } = this.regs;
    const { IDE, RTR, LENGTH } = MB_CS[index];
    const data: number[] = [];
    for (let byte = 0; byte < Math.min(LENGTH, 8) && !RTR; byte++) {
      data.push(((byte < 4 ? MB_DATA_HIGH : MB_DATA_LOW)[index].value >>> shiftOf(byte)) & 0xff);
    }
    const id = IDE ? MB_ID[index].value : MB_ID[index].STANDARD;
    return { id, extended: IDE === 1, remote: RTR === 1, dlc: LENGTH, data };
  }

  private moveIn(index: number, frame: CanFrame, stamp: number): void {
    const { MB_CS, MB_ID, MB_DATA_HIGH, MB_DATA_LOW, IFLAG } = this.regs;
    const control = MB_CS[index];
    const free = this.isFree(index);
    if (!free) {
      const message = 'a frame replaces one that firmware has not read';
      this.owner.report({ code: 'overrun', severity: 'info', register: `MB_CS${index}`, message });
    }
    control.CODE = free ? Code.Full : Code.Overrun;
    control.SRR = Number(frame.extended);
    control.RTR = 0;
    control.LENGTH = frame.dlc;
    control.TIMESTAMP = stamp;
    MB_ID[index].value = idWordOf(frame);
    frame.data.forEach((value, byte) => {
      const word = (byte < 4 ? MB_DATA_HIGH : MB_DATA_LOW)[index];
      word.value = ((word.value & ~(0xff << shiftOf(byte))) | (value << shiftOf(byte))) >>> 0;
    });
    this.state.serviced &= ~(1 << index);
    IFLAG.value |= 1 << index;
    if (index === 0) this.owner.receivedInFirst();
  }
}

function idWordOf({ id, extended }: CanFrame): number {
  return extended ? id : id << STANDARD_SHIFT;
}

/** Where a data byte lies in its word. */
function shiftOf(byte: number): number {
  return 24 - 8 * (byte % 4);
}
