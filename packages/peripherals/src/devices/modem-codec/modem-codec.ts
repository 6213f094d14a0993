import { ModemCodecPort, packModemSample, unpackModemSample, type ModemFraming } from '@coldsim/bus';
import { Cadence } from '@coldsim/bus/internal';
import { Component, ConfigurationError, kHz, MHz, type Frequency } from '@coldsim/core';
import { checkChoice, checkNumber, declareOptions } from '@coldsim/core/internal';
import { injectable } from 'inversify';
import { Subject, type Observable } from 'rxjs';
import { SampleQueue } from '../sample-queue.js';

/** The options of a {@link ModemCodec}. */
export interface ModemCodecOptions {
  /** 16 unless given. */
  readonly bits?: 8 | 16;
  /** 8 kHz unless given. */
  readonly sampleRate?: Frequency;
  /** 256 bit clocks a frame unless given. */
  readonly bitClock?: Frequency;
  /** The bit clocks from sync to the first bit; 0 unless given. */
  readonly delay?: 0 | 1;
  readonly lsbFirst?: boolean;
}

/**
 * A voice-band codec that gives the bit clock and the frame sync, and moves one sample each way in a frame.
 *
 * @example
 * ```ts
 * const codec = board.add('codec', ModemCodec, { bits: 8 });
 * board.connect(board.blocks.psc1.modem, codec.link);
 * ```
 */
@injectable()
export class ModemCodec extends Component<ModemCodecOptions> {
  readonly link = new ModemCodecPort({ required: true });

  private readonly settings = checked(this.options);
  private readonly output = new Subject<number>();
  private readonly input = this.own('input', new SampleQueue());
  private readonly cadence = this.own('cadence', new Cadence());
  private readonly nextFrame = this.alarm('frame', () => this.frame());

  /** Emits the controller's sample of each frame, unsigned. It is 0 while the controller sends nothing. */
  get played$(): Observable<number> {
    return this.output;
  }

  /** How many samples have yet to be sent. */
  get queued(): number {
    return this.input.length;
  }

  /** Queues samples for the controller, one a frame. Once they run out it gets 0. */
  record(samples: ArrayLike<number>): void {
    this.input.add(samples, this.settings.bits);
  }

  protected override onStart(): void {
    this.nextFrame.after(this.cadence.next(1, this.settings.sampleRate));
  }

  private frame(): void {
    const { settings } = this;
    this.nextFrame.after(this.cadence.next(1, settings.sampleRate));
    const line = this.link.peer?.sync(packModemSample(this.input.take(), settings), settings.bitClock) ?? 0;
    this.output.next(unpackModemSample(line, settings));
  }
}

declareOptions(ModemCodec, ['bits', 'sampleRate', 'bitClock', 'delay', 'lsbFirst']);

function checked(options: ModemCodecOptions): ModemFraming & { sampleRate: number; bitClock: number } {
  const { bits = 16, sampleRate = kHz(8), bitClock = 256 * sampleRate, delay = 0, lsbFirst = false } = options;
  checkChoice('bits', bits, [8, 16]);
  checkChoice('delay', delay, [0, 1]);
  checkNumber('sampleRate', sampleRate, 1, MHz(10));
  if (!(bitClock >= bits * sampleRate)) {
    throw new ConfigurationError(`a bitClock of ${bitClock} Hz is too slow for ${bits} bits at ${sampleRate} Hz`);
  }
  return { bits, sampleRate, bitClock, delay, lsbFirst };
}
