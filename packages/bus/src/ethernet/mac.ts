import type { Alarm } from '@coldsim/core';
import { EthernetSize, isPauseFrame, pauseSlotsOf, sealFrame } from './frames.js';
import { linkOfferOf, type LinkOptions } from './link-mode.js';
import { MediumAccess, type SendResult } from './medium-access.js';
import type { MacParts } from './parts.js';
import { EthernetPort, type Transmission } from './port.js';

/** What the owner of an {@link EthernetMac} hears. */
export interface MacHandlers {
  /** A frame or a fragment has arrived. Copy what you keep. */
  onFrame?(frame: Transmission, intact: boolean): void;
  /** The oldest waiting frame has gone, or has been given up. */
  onResult?(result: SendResult): void;
  /** The link's mode may have changed. */
  onLink?(): void;
}

/**
 * The MAC of a device that deals in whole frames. It sends them in order at line rate while the link is up, by the rules
 * of half or full duplex, and obeys pause frames. Make its `port` a member of the block, and call {@link reset} from
 * `onReset`.
 */
export class EthernetMac {
  readonly port: EthernetPort = new EthernetPort({
    onStart: () => this.access.carrierChanged(),
    onEnd: () => this.receive(),
    onOffer: () => this.linkChanged(),
  });

  private readonly state: { queue: Uint8Array[] };
  private readonly access: MediumAccess;
  private readonly pause: Alarm;
  /** The array of the last frame to go. Allocating one costs more than sending it. */
  private spare: Uint8Array | undefined = undefined;

  constructor(
    parts: MacParts,
    name: string,
    private readonly handlers: MacHandlers,
  ) {
    this.state = parts.state(name, { queue: [] });
    this.pause = parts.alarm(`${name}-pause`, () => this.sendNext());
    this.access = new MediumAccess(parts, name, {
      port: () => this.port,
      halfDuplex: () => this.port.mode?.duplex === 'half',
      onFree: () => this.sendNext(),
      onWake: () => this.access.finish(this.state.queue[0].length),
      onResult: (result) => {
        this.spare = this.state.queue.shift();
        handlers.onResult?.(result);
      },
    });
  }

  /** The frames that have not gone yet, the one on the wire included. */
  get queued(): number {
    return this.state.queue.length;
  }

  /** Drops all frames, and makes an `offer`: of every mode unless given. */
  reset(offer: LinkOptions | number = {}): void {
    this.access.abort();
    this.pause.cancel();
    this.state.queue.length = 0;
    this.offer(offer);
  }

  /** Changes the modes that it offers. A number is as for {@link EthernetPort.offer}. */
  offer(offer: LinkOptions | number): void {
    this.port.offer(typeof offer === 'number' ? offer : linkOfferOf(offer));
    this.linkChanged();
  }

  /** Queues a copy of a frame. It is padded and given a CRC, unless `crc` is `none`. */
  send(frame: Uint8Array, crc: 'good' | 'bad' | 'none' = 'good'): void {
    const sealed = Math.max(frame.length + EthernetSize.Crc, EthernetSize.MinimumFrame);
    const length = crc === 'none' ? frame.length : sealed;
    const bytes = this.spare?.length === length ? this.spare : new Uint8Array(length);
    this.spare = undefined;
    bytes.set(frame);
    if (crc !== 'none') sealFrame(bytes, frame.length, crc);
    this.state.queue.push(bytes);
    this.sendNext();
  }

  private sendNext(): void {
    const { mode } = this.port;
    const { queue } = this.state;
    if (queue.length === 0 || mode === undefined || this.pause.armed || !this.access.acquire()) return;
    this.access.start(mode.byteTime, queue[0], queue[0].length, queue[0].length);
  }

  private linkChanged(): void {
    this.handlers.onLink?.();
    this.sendNext();
  }

  private receive(): void {
    const { incoming, incomingIntact, mode } = this.port;
    this.access.carrierChanged();
    if (incomingIntact && mode?.duplex === 'full' && isPauseFrame(incoming.bytes)) {
      this.pause.after(pauseSlotsOf(incoming.bytes) * EthernetSize.MinimumFrame * mode.byteTime);
    }
    if (mode !== undefined) this.handlers.onFrame?.(incoming, incomingIntact);
  }
}
