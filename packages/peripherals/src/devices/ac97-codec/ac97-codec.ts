import { AC97_FRAME, Ac97CodecPort } from '@coldsim/bus';
import { Component, ConfigurationError, Pin, type Duration } from '@coldsim/core';
import { checkDuration, checkInteger, declareOptions } from '@coldsim/core/internal';
import { injectable } from 'inversify';
import { Subject, type Observable } from 'rxjs';
import { SampleQueue } from '../sample-queue.js';

/** The options of an {@link Ac97Codec}. */
export interface Ac97CodecOptions {
  /** What registers 0x7C and 0x7E read, as one longword; 0 unless given. */
  readonly vendorId?: number;
  /** The time from a reset until it reports ready; none unless given. */
  readonly readyAfter?: Duration;
}

/** One frame of signed 16-bit PCM. */
export interface StereoSample {
  readonly left: number;
  readonly right: number;
}

const RESET = 0x00;
const MASTER_VOLUME = 0x02;
const PCM_OUT_VOLUME = 0x18;
const POWER_DOWN = 0x26;
const VENDOR_ID = 0x7c;

/** The baseline mixer of AC'97: each register's value after reset, and the bits that can be written. */
const MIXER: Readonly<Record<number, readonly [reset: number, writable: number] | undefined>> = {
  [MASTER_VOLUME]: [0x8000, 0xbf3f],
  0x04: [0x8000, 0xbf3f],
  0x06: [0x8000, 0x803f],
  0x0a: [0x0000, 0x801e],
  0x0c: [0x8008, 0x801f],
  0x0e: [0x8008, 0x805f],
  0x10: [0x8808, 0x9f1f],
  0x12: [0x8808, 0x9f1f],
  0x14: [0x8808, 0x9f1f],
  0x16: [0x8808, 0x9f1f],
  [PCM_OUT_VOLUME]: [0x8808, 0x9f1f],
  0x1a: [0x0000, 0x0707],
  0x1c: [0x8000, 0x8f0f],
  0x20: [0x0000, 0x0380],
  [POWER_DOWN]: [0x0000, 0xff00],
};

const PowerDown = { Adc: 0x0100, Dac: 0x0200, Mixer: 0x0400, Reference: 0x0800, Link: 0x1000, Clock: 0x2000 } as const;
const Tag = { Valid: 0x8000, Address: 0x4000, Data: 0x2000, Left: 0x1000, Right: 0x0800 } as const;
const MUTE = 0x8000;
const READ = 0x80000;
const NOTHING = -1;

const mixerDefaults = (): Uint16Array => Uint16Array.from({ length: 64 }, (_, index) => MIXER[2 * index]?.[0] ?? 0);

/**
 * A primary AC'97 audio codec at a fixed 48 kHz, with the baseline mixer registers and the power-down modes.
 *
 * @example
 * ```ts
 * const codec = board.add('codec', Ac97Codec);
 * board.connect(board.blocks.psc2.ac97, codec.link);
 * ```
 */
@injectable()
export class Ac97Codec extends Component<Ac97CodecOptions> {
  readonly link: Ac97CodecPort = new Ac97CodecPort(
    {
      bitClock: () => (this.resetPin.high && !this.off(PowerDown.Link) ? AC97_FRAME.bitClock : 0),
      frame: (fromController, fromCodec) => this.frame(fromController, fromCodec),
      warmReset: () => this.warmReset(),
      coldReset: () => this.coldReset(),
    },
    { required: true },
  );
  /** RESET#: a cold reset while it is low. */
  readonly resetPin: Pin = new Pin(() => this.coldReset());

  private readonly vendorId = checkInteger('vendorId', this.options.vendorId ?? 0, 0, 2 ** 32 - 1);
  private readonly readyAfter = checkDuration('readyAfter', this.options.readyAfter ?? 0);
  private readonly output = new Subject<StereoSample>();
  private readonly input = this.own('input', new SampleQueue());
  private readonly state = this.declareState({ mixer: mixerDefaults(), readIndex: NOTHING as number });
  private readonly waking = this.alarm('waking', () => undefined);

  /** Emits each frame in which the controller sends PCM, as sent: {@link gain} is not applied. */
  get played$(): Observable<StereoSample> {
    return this.output;
  }

  /** The decibels from the PCM samples to the line output; `-Infinity` while muted. */
  get gain(): StereoSample {
    const [master, pcm] = [this.register(MASTER_VOLUME), this.register(PCM_OUT_VOLUME)];
    const silent = (master | pcm) & MUTE || this.off(PowerDown.Mixer | PowerDown.Reference);
    const side = (shift: number): number =>
      silent ? -Infinity : 1.5 * (8 - ((pcm >> shift) & 0x1f) - ((master >> shift) & 0x3f));
    return { left: side(8), right: side(0) };
  }

  /** How many stereo samples have yet to be sent. */
  get queued(): number {
    return this.input.length / 2;
  }

  /** Queues 16-bit samples for the controller, left and right in turn. Once they run out it gets silence. */
  record(samples: ArrayLike<number>): void {
    if (samples.length % 2 !== 0) throw new ConfigurationError('Stereo samples come in pairs, left and then right.');
    this.input.add(samples, 16);
  }

  /** What the controller would read from a register. */
  register(index: number): number {
    const { vendorId } = this;
    if (index === VENDOR_ID || index === VENDOR_ID + 2)
      return (index === VENDOR_ID ? vendorId >>> 16 : vendorId) & 0xffff;
    const value = MIXER[index] === undefined ? 0 : this.state.mixer[index >> 1];
    // The low four bits say which parts are up.
    return index === POWER_DOWN ? value | (~(value >> 8) & 0xf) : value;
  }

  protected override onStart(): void {
    this.wake();
  }

  private off(parts: number): boolean {
    return (this.state.mixer[POWER_DOWN >> 1] & parts) !== 0;
  }

  private coldReset(): void {
    this.state.mixer.set(mixerDefaults());
    this.wake();
  }

  private warmReset(): void {
    if (!this.off(PowerDown.Link)) return;
    this.state.mixer[POWER_DOWN >> 1] &= ~(PowerDown.Link | PowerDown.Clock);
    this.wake();
  }

  private wake(): void {
    this.state.readIndex = NOTHING;
    if (this.readyAfter > 0) this.waking.after(this.readyAfter);
    this.link.peer?.clockChanged();
  }

  private frame([tag, address, data, left, right]: Uint32Array, reply: Uint32Array): void {
    if (this.waking.armed) return;
    this.answer(reply);
    if ((tag & Tag.Valid) === 0) return;
    if (tag & (Tag.Left | Tag.Right) && !this.off(PowerDown.Dac)) {
      const signed = (slot: number, valid: number): number => (tag & valid ? (slot << 12) >> 16 : 0);
      this.output.next({ left: signed(left, Tag.Left), right: signed(right, Tag.Right) });
    }
    if ((tag & Tag.Address) === 0) return;
    const index = (address >> 12) & 0x7f;
    if (address & READ) this.state.readIndex = index;
    else if (tag & Tag.Data) this.write(index, data >> 4);
  }

  private answer(reply: Uint32Array): void {
    const { readIndex } = this.state;
    reply[0] = Tag.Valid;
    if (readIndex !== NOTHING) {
      reply[0] |= Tag.Address | Tag.Data;
      [reply[1], reply[2]] = [readIndex << 12, this.register(readIndex) << 4];
      this.state.readIndex = NOTHING;
    }
    if (this.off(PowerDown.Adc)) return;
    reply[0] |= Tag.Left | Tag.Right;
    [reply[3], reply[4]] = [this.input.take() << 4, this.input.take() << 4];
  }

  private write(index: number, value: number): void {
    const writable = MIXER[index]?.[1];
    if (index === RESET) this.state.mixer.set(mixerDefaults());
    else if (writable !== undefined) this.state.mixer[index >> 1] = value & writable;
  }
}

declareOptions(Ac97Codec, ['vendorId', 'readyAfter']);
