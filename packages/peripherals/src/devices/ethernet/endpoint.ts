import { EthernetMac, type LinkOptions, type SendResult, type Transmission } from '@coldsim/bus';
import { EthernetSize, linkOfferOf } from '@coldsim/bus/internal';
import { ConfigurationError } from '@coldsim/core';
import { checkChoice, checkInteger, declareOptions } from '@coldsim/core/internal';
import { injectable } from 'inversify';
import { Subject, type Observable } from 'rxjs';
import { checkWords } from '../../common/options.js';
import { EthernetDevice } from './ethernet-device.js';

/** The options of an {@link EthernetEndpoint}. */
export interface EthernetEndpointOptions extends LinkOptions {
  /** How many of the latest frames `received` holds; 1000 unless given. */
  readonly keep?: number;
}

/**
 * A station for a test or the host to speak through. It takes every intact frame, whatever its address. Its
 * `line.frames$` also shows the damaged ones.
 *
 * @example
 * ```ts
 * const peer = machine.get('peer', EthernetEndpoint);
 * peer.send(arpRequest);
 * machine.run(ms(1));
 * expect(peer.received).toHaveLength(1);
 * ```
 */
@injectable()
export class EthernetEndpoint extends EthernetDevice<EthernetEndpointOptions> {
  private readonly offer = linkOfferOf(this.options);
  private readonly keep =
    this.options.keep === Infinity ? Infinity : checkInteger('keep', this.options.keep ?? 1000, 0);
  private readonly frames = new Subject<Uint8Array>();
  private readonly results = new Subject<SendResult>();
  private readonly mac = new EthernetMac(this.macParts, 'mac', {
    onFrame: (frame, intact) => this.take(frame, intact),
    onResult: (result) => this.results.next(result),
  });

  readonly line = this.mac.port;
  /** The latest frames, with their padding and without their CRC. It is a record for tests, and is not saved. */
  readonly received: Uint8Array[] = [];

  /** Emits each frame as it joins {@link received}. */
  get received$(): Observable<Uint8Array> {
    return this.frames;
  }

  /** Emits as each frame has gone, or has been given up. */
  get sent$(): Observable<SendResult> {
    return this.results;
  }

  /** How many frames have yet to be sent. They wait while the link is down. */
  get queued(): number {
    return this.mac.queued;
  }

  /** Queues a frame, which is padded and given a CRC. With `crc: 'none'` it goes exactly as it is. */
  send(frame: ArrayLike<number>, { crc = 'good' }: { readonly crc?: 'good' | 'bad' | 'none' } = {}): void {
    const most = EthernetSize.Jabber - EthernetSize.Crc;
    if (!(frame.length <= most)) throw new ConfigurationError(`A frame has up to ${most} bytes, not ${frame.length}.`);
    checkChoice('crc', crc, ['good', 'bad', 'none']);
    this.mac.send(frame instanceof Uint8Array ? frame : Uint8Array.from(checkWords('a frame', frame, 8)), crc);
  }

  protected override onReset(): void {
    this.mac.reset(this.offer);
  }

  private take({ bytes, length }: Transmission, intact: boolean): void {
    const { keep } = this;
    if (!intact || (keep === 0 && !this.frames.observed)) return;
    const frame = bytes.slice(0, length - EthernetSize.Crc);
    if (this.received.push(frame) > keep) this.received.shift();
    this.frames.next(frame);
  }
}

declareOptions(EthernetEndpoint, ['keep', 'speed', 'duplex', 'negotiate']);
