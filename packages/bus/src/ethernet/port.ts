import { Port, type AnyPort, type Duration, type PortOptions } from '@coldsim/core';
import { Subject, type Observable } from 'rxjs';
import { copyBytes } from '../copy.js';
import { EthernetSize, hasGoodCrc } from './frames.js';
import { resolveLink, type LinkMode } from './link-mode.js';

/** How a transmission ended: `error` is a collision or a coding error, and `stray-bits` is not on a whole byte. */
export type FrameEnding = 'clean' | 'error' | 'stray-bits';

/** What is on one direction of a link, or was there last. */
export interface Transmission {
  /** From the destination address to the CRC. The sender reuses the array. */
  readonly bytes: Uint8Array;
  /** While it lasts, how many bytes the sender has announced; most have yet to arrive. Then, how many were sent. */
  readonly length: number;
  readonly byteTime: Duration;
  readonly ending: FrameEnding;
}

/** What the owner of a port hears. The port's `incoming` and `mode` have the details. */
export interface EthernetHandlers {
  /** Carrier has come, and the preamble begins. */
  onStart?(): void;
  /** More bytes have been announced. */
  onData?(): void;
  /** Carrier has gone. */
  onEnd?(): void;
  /** The other end has changed its offer. */
  onOffer?(): void;
}

/** A frame that has crossed a port, for traces. */
export interface EthernetRecord {
  /** When its preamble began. */
  readonly time: Duration;
  readonly duration: Duration;
  readonly port: string;
  readonly direction: 'sent' | 'received';
  /** From the destination address to the CRC. */
  readonly bytes: Uint8Array;
  /** Whether it ended without an error, in a good CRC. */
  readonly intact: boolean;
}

/** `lose`: the other end hears nothing. `corrupt`: a bit flips. `misalign`: that, and stray bits at the end. */
export type Disturbance = 'lose' | 'corrupt' | 'misalign';

/** Decides the fate of a frame as it begins. `head` is the whole frame, or at least its first 60 bytes. */
export type Disturber = (head: Uint8Array, direction: 'sent' | 'received') => Disturbance | undefined;

class Outgoing implements Transmission {
  readonly bytes = new Uint8Array(EthernetSize.Jabber);
  length = 0;
  byteTime = 0;
  ending: FrameEnding = 'clean';
  active = false;
  disturbance: Disturbance | 'none' = 'none';
  offer = 0;
}

/**
 * One end of an Ethernet link: a twisted pair, or the MII between a MAC and its PHY. A sender calls {@link start},
 * announces each byte no later than it goes out, and calls {@link end} when the last has gone. A receiver works out
 * from the time how many have arrived, so a frame of any length costs a few calls. Devices that deal in whole frames
 * use an `EthernetMac`.
 *
 * @example
 * ```ts
 * const { line } = machine.get('phy0');
 * line.frames$.subscribe(({ direction, bytes }) => console.log(direction, bytes.length));
 * line.disturb((head, direction) => (direction === 'received' && head[13] === 0x06 ? 'lose' : undefined));
 * ```
 */
export class EthernetPort extends Port<'Ethernet', 'Ethernet'> {
  /** The hook of injected faults, which comes before that of {@link disturb}. @internal */
  tamper: Disturber | undefined = undefined;

  private readonly outgoing = new Outgoing();
  private peer: EthernetPort | undefined = undefined;
  private resolved = { own: 0, partner: 0, mode: undefined as LinkMode | undefined };
  private subject: Subject<EthernetRecord> | undefined = undefined;
  private disturber: Disturber | undefined = undefined;

  constructor(
    private readonly handlers: EthernetHandlers = {},
    options?: PortOptions,
  ) {
    super('Ethernet', 'Ethernet', options);
  }

  /** Emits each frame, in either direction, when it ends. A lost one shows only where it was sent. */
  get frames$(): Observable<EthernetRecord> {
    return (this.subject ??= new Subject());
  }

  /** How this end runs, or undefined while the link is down. */
  get mode(): LinkMode | undefined {
    const own = this.outgoing.offer;
    const partner = this.partnerOffer;
    if (own !== this.resolved.own || partner !== this.resolved.partner) {
      this.resolved = { own, partner, mode: resolveLink(own, partner) };
    }
    return this.resolved.mode;
  }

  /** The other end's offer, in the bits of {@link offer}. */
  get partnerOffer(): number {
    return this.peer === undefined ? 0 : this.peer.outgoing.offer;
  }

  /** Whether the other end is sending. */
  get carrier(): boolean {
    return this.peer !== undefined && this.peer.outgoing.active && this.peer.outgoing.disturbance !== 'lose';
  }

  get sending(): boolean {
    return this.outgoing.active;
  }

  /** What the other end is sending. It has a meaning from `onStart` until `onEnd` returns. */
  get incoming(): Transmission {
    return (this.peer ?? this).outgoing;
  }

  /** Whether that ended without an error, in a good CRC. */
  get incomingIntact(): boolean {
    return isIntact(this.incoming);
  }

  /** Loses or corrupts frames in either direction. It replaces any earlier hook, and is not part of saved state. */
  disturb(disturber: Disturber | undefined): void {
    this.disturber = disturber;
  }

  /** Makes the port hear itself, as the inner loop of a MAC does. @internal */
  loopBack(): this {
    this.peer = this;
    return this;
  }

  /** Sets what this end offers: the bits of a PHY's advertisement register, plus 0x10000 to negotiate. 0 is silence. */
  offer(bits: number): void {
    if (bits === this.outgoing.offer) return;
    this.outgoing.offer = bits;
    this.peer?.handlers.onOffer?.();
  }

  /** Begins the preamble, and announces the first bytes. With `unheard`, nothing reaches the other end. */
  start(byteTime: Duration, bytes: Uint8Array, length: number, unheard = false): void {
    const { outgoing, peer } = this;
    this.cut();
    outgoing.active = true;
    outgoing.byteTime = byteTime;
    outgoing.length = 0;
    this.copy(bytes, length);
    outgoing.disturbance = unheard ? 'lose' : this.decideFate();
    if (outgoing.disturbance !== 'lose') peer?.handlers.onStart?.();
  }

  /** Announces more of the frame. `bytes` holds it from its start, and `length` counts from there. */
  announce(bytes: Uint8Array, length: number): void {
    const { outgoing } = this;
    if (!outgoing.active || length <= outgoing.length) return;
    this.copy(bytes, length);
    if (outgoing.disturbance !== 'lose') this.peer?.handlers.onData?.();
  }

  /** Drops the carrier after `length` bytes, which may be fewer than were announced. */
  end(length: number, ending: FrameEnding = 'clean'): void {
    const { outgoing, peer } = this;
    if (!outgoing.active) return;
    outgoing.active = false;
    outgoing.length = Math.max(0, Math.min(length, outgoing.length));
    outgoing.ending = outgoing.disturbance === 'misalign' ? 'stray-bits' : ending;
    if (this.subject !== undefined) this.record(outgoing, 'sent');
    if (peer === undefined || outgoing.disturbance === 'lose') return;
    if (peer.subject !== undefined) peer.record(outgoing, 'received');
    peer.handlers.onEnd?.();
  }

  /** Breaks off whatever is being sent, as a reset does. The other end is left with an empty fragment. */
  cut(): void {
    this.end(0, 'error');
  }

  attach(other: AnyPort): void {
    this.peer = other as EthernetPort;
    if (this.partnerOffer !== 0) this.handlers.onOffer?.();
  }

  override save(): unknown {
    const { bytes, ...rest } = this.outgoing;
    return { ...rest, bytes: bytes.slice(0, rest.length) };
  }

  override restore(saved: unknown): void {
    const { bytes, ...rest } = saved as Outgoing;
    Object.assign(this.outgoing, rest).bytes.set(bytes);
  }

  private copy(bytes: Uint8Array, announced: number): void {
    const { outgoing } = this;
    const length = Math.min(announced, EthernetSize.Jabber);
    copyBytes(bytes, outgoing.length, outgoing.bytes, outgoing.length, length - outgoing.length);
    outgoing.length = length;
  }

  private decideFate(): Disturbance | 'none' {
    const { outgoing, peer } = this;
    const hook = this.tamper ?? this.disturber ?? peer?.tamper ?? peer?.disturber;
    if (hook === undefined || outgoing.length === 0) return 'none';
    const head = outgoing.bytes.slice(0, outgoing.length);
    const fate = this.fateOf(head, 'sent') ?? peer?.fateOf(head, 'received') ?? 'none';
    // Behind the header, so that the frame still passes address filters.
    if (fate === 'corrupt' || fate === 'misalign') outgoing.bytes[Math.min(EthernetSize.Header, head.length - 1)] ^= 1;
    return fate;
  }

  private fateOf(head: Uint8Array, direction: EthernetRecord['direction']): Disturbance | undefined {
    return this.tamper?.(head, direction) ?? this.disturber?.(head, direction);
  }

  private record(transmission: Transmission, direction: EthernetRecord['direction']): void {
    if (!this.subject?.observed) return;
    const { bytes, length, byteTime } = transmission;
    const duration = (EthernetSize.Preamble + length) * byteTime;
    const [time, intact] = [this.now - duration, isIntact(transmission)];
    this.subject.next({ time, duration, port: this.name, direction, bytes: bytes.slice(0, length), intact });
  }
}

function isIntact({ bytes, length, ending }: Transmission): boolean {
  return ending !== 'error' && hasGoodCrc(bytes, length);
}
