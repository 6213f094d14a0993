import { formatFrequency, type Finding, type Saveable } from '@coldsim/core';
import { copyData } from '@coldsim/core/internal';
import { addToCrc, CODINGS, crcTrailer } from './coding.js';
import type { InfraredCoding, InfraredEvent, InfraredRate } from './port.js';

/** How a received frame ended. */
export type InfraredFrameStatus = 'ok' | 'crc-error' | 'aborted';

/** The block behind an {@link InfraredReceiver}. @internal */
export interface InfraredSink {
  /** What to listen for, asked at each start flag. Without it the frame is ignored. */
  rate(): InfraredRate | undefined;
  /** A byte of data that is not the frame's last. */
  byte(value: number): void;
  /** The end of a frame, with its last byte of data if it had any. */
  end(last: number | undefined, status: InfraredFrameStatus): void;
  report(finding: Finding): void;
}

interface Frame {
  coding: InfraredCoding;
  /** The newest bytes, which may turn out to be the last byte of data and the CRC. */
  held: number[];
  crc: number;
}

/** How far two rates may differ before a receiver loses lock. */
const TOLERANCE = 0.01;

/** Takes MIR and FIR frames apart, and checks and strips their CRC. Declare it with `this.own()`. @internal */
export class InfraredReceiver implements Saveable<unknown> {
  private frame: Frame | undefined = undefined;

  constructor(private readonly sink: InfraredSink) {}

  follow(event: InfraredEvent): void {
    if (event.kind === 'start') this.start(event);
    else if (event.kind === 'byte') this.take(event.value);
    else if (event.kind === 'stop' || event.kind === 'abort') this.end(event.kind === 'abort');
  }

  /** Drops the frame being received, without ending it. */
  reset(): void {
    this.frame = undefined;
  }

  save(): unknown {
    return copyData(this.frame);
  }

  restore(saved: unknown): void {
    this.frame = copyData(saved as Frame | undefined);
  }

  private start(sent: InfraredRate): void {
    this.end(true);
    const heard = this.sink.rate();
    if (heard === undefined) return;
    if (sent.coding === heard.coding && Math.abs(sent.bitRate / heard.bitRate - 1) <= TOLERANCE) {
      this.frame = { coding: heard.coding, held: [], crc: CODINGS[heard.coding].crcSeed };
    } else {
      const message = `set to ${describe(heard)}, but the other end sends ${describe(sent)}; its frames are missed`;
      this.sink.report({ code: 'infrared-mismatch', message });
    }
  }

  private take(value: number): void {
    const { frame } = this;
    if (frame === undefined) return;
    const coding = CODINGS[frame.coding];
    if (frame.held.push(value) <= coding.crcBytes + 1) return;
    const [oldest] = frame.held.splice(0, 1);
    frame.crc = addToCrc(frame.crc, oldest, coding);
    this.sink.byte(oldest);
  }

  private end(aborted: boolean): void {
    const { frame } = this;
    if (frame === undefined) return;
    this.frame = undefined;
    const coding = CODINGS[frame.coding];
    const last = frame.held.length > coding.crcBytes ? frame.held.shift() : undefined;
    const expected = crcTrailer(last === undefined ? frame.crc : addToCrc(frame.crc, last, coding), coding);
    const intact = expected.every((byte, index) => byte === frame.held[index]);
    this.sink.end(last, aborted ? 'aborted' : intact ? 'ok' : 'crc-error');
  }
}

function describe({ coding, bitRate }: InfraredRate): string {
  return `${coding.toUpperCase()} at ${formatFrequency(bitRate).replace('Hz', 'bit/s')}`;
}
