import {
  bitTime,
  characterTime,
  InfraredPort,
  InfraredReceiver,
  InfraredTransmitter,
  serialFormat,
  SerialReceiver,
  type InfraredEvent,
  type InfraredFrameStatus,
  type InfraredRate,
} from '@coldsim/bus';
import { Component, ConfigurationError, NumberOutput, type Frequency } from '@coldsim/core';
import { checkChoice, checkNumber, declareOptions } from '@coldsim/core/internal';
import { injectable } from 'inversify';
import { Subject, type Observable } from 'rxjs';
import { ByteQueue } from '../byte-queue.js';
import { toBytes, type ByteSource } from '../byte-source.js';

/** The options of an {@link IrdaPeer}. */
export interface IrdaPeerOptions {
  readonly mode: 'sir' | 'mir' | 'fir';
  /** Unless given: 9,600 for SIR, 1,152,000 for MIR and 4,000,000 for FIR. */
  readonly bitRate?: number;
  /** What the `oscillator` port gives. Unless given: 18.432 MHz for MIR and 64 MHz for FIR. */
  readonly oscillator?: Frequency;
}

/** A MIR or FIR frame, without its flags and CRC. */
export interface IrdaFrame {
  readonly data: Uint8Array;
  readonly status: InfraredFrameStatus;
}

/** What to do wrong at the end of a frame. */
export type IrdaFault = 'bad-crc' | 'abort';

const DEFAULTS = {
  sir: { bitRate: 9600, oscillator: 0 },
  mir: { bitRate: 1_152_000, oscillator: 18_432_000 },
  fir: { bitRate: 4_000_000, oscillator: 64_000_000 },
};
/** A frame that never ends must not fill the host's memory. */
const LONGEST_FRAME = 65536;

/**
 * Another IrDA station in view of the transceiver, at the level of bytes and frames. It also stands in for the
 * oscillator that MIR and FIR need on PSCBCLK.
 *
 * @example
 * ```ts
 * const peer = board.add('peer', IrdaPeer, { mode: 'fir' });
 * board.connect(board.blocks.psc3.infrared, peer.infrared);
 * board.connect(peer.oscillator, board.blocks.psc3.bitClock);
 * ```
 */
@injectable()
export class IrdaPeer extends Component<IrdaPeerOptions> {
  private readonly settings = checked(this.options);

  readonly infrared: InfraredPort = new InfraredPort((event) => this.onEvent(event));
  readonly oscillator = new NumberOutput(this.settings.oscillator);

  private readonly format = serialFormat({ baud: this.settings.bitRate });
  private readonly bytes = new Subject<number>();
  private readonly frames = new Subject<IrdaFrame>();
  private readonly pulses = new Subject<void>();
  private readonly queue = this.own('queue', new ByteQueue());
  private readonly state = this.declareState({
    outgoing: [] as { left: number; ending: IrdaFault | 'end' }[],
    incoming: [] as number[],
    cut: false,
  });
  private readonly lineFree = this.alarm('line-free', () => this.sendNext());
  private readonly uart = this.own(
    'uart',
    new SerialReceiver({
      alarm: (action) => this.alarm('sample', action),
      format: () => (this.rate === undefined ? this.format : undefined),
      received: ({ value }) => this.bytes.next(value),
      report: (finding) => this.report(finding),
    }),
  );
  private readonly transmitter = this.own(
    'transmitter',
    new InfraredTransmitter({
      alarm: (action) => this.alarm('shifted', action),
      next: () => this.nextOfFrame(),
      send: (event) => this.infrared.send(event),
      finished: () => this.sendNext(),
    }),
  );
  private readonly receiver = this.own(
    'receiver',
    new InfraredReceiver({
      rate: () => this.rate,
      byte: (value) => this.collect(value),
      end: (last, status) => this.endFrame(last, status),
      report: (finding) => this.report(finding),
    }),
  );

  /** Emits each SIR character. */
  get received$(): Observable<number> {
    return this.bytes;
  }

  /** Emits each MIR or FIR frame. One of more than 64 KiB is cut there, and counts as aborted. */
  get frames$(): Observable<IrdaFrame> {
    return this.frames;
  }

  /** Emits at each serial interaction pulse. */
  get pulses$(): Observable<void> {
    return this.pulses;
  }

  /** Queues SIR characters, or one MIR or FIR frame. */
  send(data: ByteSource, fault?: IrdaFault): void {
    if (fault !== undefined && (this.rate === undefined || (fault !== 'bad-crc' && fault !== 'abort'))) {
      throw new ConfigurationError(`Only a MIR or FIR frame can have a fault, and it is 'bad-crc' or 'abort'.`);
    }
    const bytes = toBytes(data);
    this.queue.add(bytes);
    if (this.rate !== undefined) this.state.outgoing.push({ left: bytes.length, ending: fault ?? 'end' });
    if (!this.lineFree.armed && !this.transmitter.busy) this.lineFree.after(0);
  }

  private get rate(): InfraredRate | undefined {
    const { mode, bitRate } = this.settings;
    return mode === 'sir' ? undefined : { coding: mode, bitRate };
  }

  private onEvent(event: InfraredEvent): void {
    if (event.kind === 'sip') this.pulses.next();
    else if (event.kind === 'sir') this.uart.follow(event.event);
    else this.receiver.follow(event);
  }

  private sendNext(): void {
    const { rate, format } = this;
    if (rate !== undefined && this.state.outgoing.length > 0 && !this.transmitter.busy)
      this.transmitter.beginFrame(rate);
    if (rate !== undefined || this.queue.length === 0) return;
    this.lineFree.after(characterTime(format));
    const event = { kind: 'character', value: this.queue.take(), format } as const;
    this.infrared.send({ kind: 'sir', event, pulse: bitTime(format, 3 / 16) });
  }

  private nextOfFrame(): number | IrdaFault | 'end' {
    const [frame] = this.state.outgoing;
    if (frame.left-- > 0) return this.queue.take();
    this.state.outgoing.shift();
    return frame.ending;
  }

  private collect(value: number): void {
    if (this.state.incoming.length < LONGEST_FRAME) this.state.incoming.push(value);
    else this.state.cut = true;
  }

  private endFrame(last: number | undefined, status: InfraredFrameStatus): void {
    const { state } = this;
    if (last !== undefined) this.collect(last);
    const frame = { data: Uint8Array.from(state.incoming), status: state.cut ? 'aborted' : status };
    [state.incoming, state.cut] = [[], false];
    this.frames.next(frame);
  }
}

declareOptions(IrdaPeer, ['mode', 'bitRate', 'oscillator']);

function checked(options: IrdaPeerOptions): Required<IrdaPeerOptions> {
  const mode = checkChoice('mode', options.mode, ['sir', 'mir', 'fir']);
  const { bitRate = DEFAULTS[mode].bitRate, oscillator = DEFAULTS[mode].oscillator } = options;
  return {
    mode,
    bitRate: checkNumber('bitRate', bitRate, 1, 1e9),
    oscillator: checkNumber('oscillator', oscillator, 0),
  };
}
