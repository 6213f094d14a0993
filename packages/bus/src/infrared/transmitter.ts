import { ns, type Alarm, type Saveable } from '@coldsim/core';
import { copyData } from '@coldsim/core/internal';
import { addToCrc, CODINGS, crcTrailer } from './coding.js';
import type { InfraredEvent, InfraredRate } from './port.js';

/** The block behind an {@link InfraredTransmitter}. @internal */
export interface InfraredSource {
  alarm(action: () => void): Alarm;
  /** The frame's next byte, or what ends it. `bad-crc` ends it with an inverted CRC. */
  next(): number | 'end' | 'bad-crc' | 'abort';
  send(event: InfraredEvent): void;
  /** A frame or a pulse is over, and another may begin. */
  finished(wasFrame: boolean): void;
}

interface Shifter {
  rate: InfraredRate;
  /** What is sent when the alarm fires. */
  shifting: InfraredEvent | undefined;
  crc: number;
  /** What is left of the CRC, once the data has ended. */
  trailer: number[] | undefined;
  /** The 1 bits in a row so far. */
  ones: number;
}

const SIP_TIME = ns(8700);
const idle = (): Shifter => ({
  rate: { coding: 'mir', bitRate: 1 },
  shifting: undefined,
  crc: 0,
  trailer: undefined,
  ones: 0,
});

/**
 * Sends MIR and FIR frames in real time, with their flags, stuffed bits and CRC. Declare it with `this.own()`.
 *
 * @internal
 */
export class InfraredTransmitter implements Saveable<unknown> {
  private state = idle();
  private readonly alarm: Alarm;

  constructor(private readonly source: InfraredSource) {
    this.alarm = source.alarm(() => this.onShifted());
  }

  get busy(): boolean {
    return this.alarm.armed;
  }

  beginFrame(rate: InfraredRate): void {
    const { crcSeed, startBits } = CODINGS[rate.coding];
    this.state = { ...idle(), rate, crc: crcSeed };
    this.shift({ kind: 'start', ...rate }, startBits);
  }

  sendInteractionPulse(): void {
    this.state = idle();
    this.alarm.after(SIP_TIME);
    this.source.send({ kind: 'sip' });
  }

  /** Stops at once. The other end sees an abort if a frame was under way. */
  stop(): void {
    const inFrame = this.state.shifting !== undefined;
    this.reset();
    if (inFrame) this.source.send({ kind: 'abort' });
  }

  reset(): void {
    this.state = idle();
    this.alarm.cancel();
  }

  save(): unknown {
    return copyData(this.state);
  }

  restore(saved: unknown): void {
    this.state = copyData(saved as Shifter);
  }

  private shift(event: InfraredEvent, bits: number): void {
    this.state.shifting = event;
    this.alarm.after(Math.round((bits * 1e12) / this.state.rate.bitRate));
  }

  private onShifted(): void {
    const done = this.state.shifting;
    const more = done?.kind === 'start' || done?.kind === 'byte';
    if (more) this.shiftNext();
    else this.state = idle();
    if (done !== undefined) this.source.send(done);
    if (!more) this.source.finished(done !== undefined);
  }

  private shiftNext(): void {
    const { state } = this;
    const coding = CODINGS[state.rate.coding];
    if (state.trailer === undefined) {
      const next = this.source.next();
      if (next === 'abort') return this.shift({ kind: 'abort' }, 8);
      if (typeof next === 'number') {
        state.crc = addToCrc(state.crc, next, coding);
        return this.shiftByte(next);
      }
      state.trailer = crcTrailer(next === 'end' ? state.crc : ~state.crc, coding);
    }
    const value = state.trailer.shift();
    if (value === undefined) this.shift({ kind: 'stop' }, coding.stopBits);
    else this.shiftByte(value);
  }

  private shiftByte(value: number): void {
    const { state } = this;
    let bits = 8;
    for (let bit = 0; bit < 8 && CODINGS[state.rate.coding].stuffed; bit++) {
      state.ones = (value >> bit) & 1 ? state.ones + 1 : 0;
      if (state.ones === 5) [state.ones, bits] = [0, bits + 1];
    }
    this.shift({ kind: 'byte', value }, bits);
  }
}
