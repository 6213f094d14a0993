import { MiB } from '@coldsim/core';
import { printable } from '@coldsim/core/internal';

/** Only the major number has to agree. */
export const VERSION = { major: 4, minor: 3 } as const;
export const Flag = { optional: 1, response: 2, posted: 4 } as const;
/** `coldsim` is not one of Xilinx's: a peer that has it is told of power-on and of each reset. */
export const Capability = { extendedLayout: 1, byteEnables: 2, postedWires: 3, coldsim: 0x434f4c44 } as const;
export const AccessStatus = { ok: 0, error: 1, addressError: 2 } as const;
/** What Coldsim and its kits use each device number for. */
export const Device = { bus: 0, lines: 1, bytes: 2, selection: 3, reset: 4, masters: 5 } as const;
/** The most data in one access. */
const LARGEST_ACCESS = MiB(1);

export interface Header {
  readonly id: number;
  readonly flags: number;
  readonly device: number;
}

export interface Hello extends Header {
  readonly kind: 'hello';
  readonly major: number;
  readonly minor: number;
  readonly capabilities: readonly number[];
}

export interface Access extends Header {
  readonly kind: 'read' | 'write';
  /** Nanoseconds, as in every packet. */
  readonly time: number;
  readonly extended: boolean;
  readonly status: number;
  readonly address: number;
  readonly length: number;
  /** The address starts again after this many bytes. */
  readonly streamWidth: number;
  /** Empty but in a write request and a read response. */
  readonly data: Uint8Array;
  /** Repeated over the data; empty if all bytes count. */
  readonly byteEnables: Uint8Array;
}

export interface Interrupt extends Header {
  readonly kind: 'interrupt';
  readonly time: number;
  readonly line: number;
  readonly value: number;
}

export interface Sync extends Header {
  readonly kind: 'sync';
  readonly time: number;
}

/** A packet that can be answered, or the answer. */
export type Message = Access | Interrupt | Sync;
export type Packet = Hello | Message | (Header & { readonly kind: 'nop' });

/** Its message goes on from the name of the sender. */
export class ProtocolError extends Error {}

export const NO_BYTES: Uint8Array = new Uint8Array(0);

const KINDS = ['nop', 'hello', undefined, 'read', 'write', 'interrupt', 'sync'] as const;
const Size = { header: 20, version: 24, hello: 32, access: 58, extendedAccess: 80, interrupt: 41, sync: 28 } as const;
const SMALLEST = {
  nop: Size.header,
  hello: Size.version,
  read: Size.access,
  write: Size.access,
  interrupt: Size.interrupt,
  sync: Size.sync,
};
/** There is room for a byte enable for each byte. */
const LARGEST_PACKET = Size.extendedAccess + 2 * LARGEST_ACCESS;
const EXTENDED_ATTRIBUTE = 4;

/** Encodes packets into one buffer, which each call overwrites. */
export class PacketWriter {
  bytes: Uint8Array = new Uint8Array(256);
  private view = new DataView(this.bytes.buffer);

  /** Gives the packet's size. */
  encode(packet: Hello | Message): number {
    const size = sizeOf(packet);
    if (size > this.bytes.length) this.view = new DataView((this.bytes = new Uint8Array(size)).buffer);
    const { view } = this;
    view.setUint32(0, KINDS.indexOf(packet.kind));
    view.setUint32(4, size - Size.header);
    view.setUint32(8, packet.id);
    view.setUint32(12, packet.flags);
    view.setUint32(16, packet.device);
    if (packet.kind === 'hello') this.encodeHello(packet);
    else this.setUint64(20, packet.time);
    if (packet.kind === 'read' || packet.kind === 'write') this.encodeAccess(packet);
    if (packet.kind === 'interrupt') {
      this.setUint64(28, 0);
      view.setUint32(36, packet.line);
      view.setUint8(40, packet.value);
    }
    return size;
  }

  private encodeHello({ major, minor, capabilities }: Hello): void {
    const words = [major * 0x10000 + minor, Size.hello, capabilities.length * 0x10000, ...capabilities];
    words.forEach((word, index) => this.view.setUint32(Size.header + 4 * index, word));
  }

  private encodeAccess({ extended, status, address, length, streamWidth, data, byteEnables }: Access): void {
    const { view, bytes } = this;
    this.setUint64(28, (status << 8) | (extended ? EXTENDED_ATTRIBUTE : 0));
    this.setUint64(36, address);
    view.setUint32(44, length);
    // Xilinx's library aborts on any other beat width.
    view.setUint32(48, 0);
    view.setUint32(52, streamWidth);
    view.setUint16(56, 0);
    if (!extended) return bytes.set(data, Size.access);
    view.setUint16(58, 0);
    view.setUint32(60, 0);
    view.setUint32(64, Size.extendedAccess);
    view.setUint32(68, 0);
    view.setUint32(72, Size.extendedAccess + data.length);
    view.setUint32(76, byteEnables.length);
    bytes.set(data, Size.extendedAccess);
    bytes.set(byteEnables, Size.extendedAccess + data.length);
  }

  private setUint64(offset: number, value: number): void {
    this.view.setUint32(offset, Math.floor(value / 2 ** 32));
    this.view.setUint32(offset + 4, value >>> 0);
  }
}

function sizeOf(packet: Hello | Message): number {
  if (packet.kind === 'hello') return Size.hello + 4 * packet.capabilities.length;
  if (packet.kind === 'interrupt' || packet.kind === 'sync') return Size[packet.kind];
  return packet.data.length + (packet.extended ? Size.extendedAccess + packet.byteEnables.length : Size.access);
}

/** Cuts a byte stream into packets, however it arrives. */
export class PacketReader {
  private bytes = new Uint8Array(4096);
  private view = new DataView(this.bytes.buffer);
  private start = 0;
  private end = 0;

  /** `fill` adds at least one byte at an offset, and says how many. */
  constructor(private readonly fill: (bytes: Uint8Array, offset: number) => number) {}

  /** @throws ProtocolError as soon as enough has come to tell that the packet is bad. */
  next(): Packet {
    this.need(1);
    if (this.bytes[this.start] !== 0) throw this.notAPacket();
    this.need(Size.header);
    const command = this.uint32(0);
    const size = Size.header + this.uint32(4);
    const kind = KINDS[command] ?? (this.uint32(12) & Flag.optional ? 'nop' : undefined);
    if (kind === undefined) throw malformed(`its command, ${command}, is not one that Coldsim takes`);
    if (size > LARGEST_PACKET) throw oversized(size, LARGEST_PACKET);
    if (size < SMALLEST[kind]) throw malformed(`a ${kind} has ${SMALLEST[kind]} bytes or more, not ${size}`);
    this.need(size);
    const packet = this.decode(kind, size);
    this.start += size;
    return packet;
  }

  /** Takes in what has arrived, if there is room, and decodes none of it. */
  readAhead(fill: PacketReader['fill']): void {
    if (this.end < this.bytes.length) this.end += fill(this.bytes, this.end);
  }

  /** Whether part of a packet has come. */
  get midPacket(): boolean {
    return this.end > this.start;
  }

  private need(size: number): void {
    if (this.end - this.start >= size) return;
    if (this.midPacket) this.bytes.copyWithin(0, this.start, this.end);
    this.end -= this.start;
    this.start = 0;
    if (size > this.bytes.length) {
      const larger = new Uint8Array(size);
      larger.set(this.bytes);
      this.view = new DataView((this.bytes = larger).buffer);
    }
    while (this.end < size) this.end += this.fill(this.bytes, this.end);
  }

  private decode(kind: Packet['kind'], size: number): Packet {
    const id = this.uint32(8);
    const flags = this.uint32(12);
    const device = this.uint32(16);
    if (kind === 'nop') return { kind, id, flags, device };
    if (kind === 'hello') return { kind, id, flags, device, ...this.decodeHello(size) };
    const time = this.uint64(20);
    if (kind === 'sync') return { kind, id, flags, device, time };
    if (kind === 'interrupt') {
      return { kind, id, flags, device, time, line: this.uint32(36), value: this.bytes[this.start + 40] };
    }

    const attributes = this.uint32(32);
    const extended = (attributes & EXTENDED_ATTRIBUTE) !== 0;
    const status = (attributes >> 8) & 0xf;
    const length = this.uint32(44);
    const fixed = extended ? Size.extendedAccess : Size.access;
    if (size < fixed) throw malformed(`an extended ${kind} has ${fixed} bytes or more, not ${size}`);
    if (length > LARGEST_ACCESS) throw oversized(length, LARGEST_ACCESS);
    const isResponse = (flags & Flag.response) !== 0;
    const hasData = kind === 'write' ? !isResponse : isResponse && status === AccessStatus.ok;
    const data = hasData ? this.part('data', extended ? this.uint32(64) : fixed, length, fixed, size) : NO_BYTES;
    const enables = extended && !isResponse ? this.uint32(76) : 0;
    const byteEnables = enables > 0 ? this.part('byte enables', this.uint32(72), enables, fixed, size) : NO_BYTES;
    const [address, streamWidth] = [this.uint64(36), this.uint32(52)];
    return { kind, id, flags, device, time, extended, status, address, length, streamWidth, data, byteEnables };
  }

  private decodeHello(size: number): Pick<Hello, 'major' | 'minor' | 'capabilities'> {
    const [major, minor] = [this.uint32(20) >>> 16, this.uint32(20) & 0xffff];
    // Before 4.1 a hello ended with the version, and another major version may have any layout.
    const count = size < Size.hello || major !== VERSION.major ? 0 : this.uint32(28) >>> 16;
    if (count > 0) this.part('capabilities', this.uint32(24), 4 * count, Size.hello, size);
    const capabilities = Array.from({ length: count }, (_, index) => this.uint32(this.uint32(24) + 4 * index));
    return { major, minor, capabilities };
  }

  private part(what: string, offset: number, length: number, fixed: number, size: number): Uint8Array {
    if (offset < fixed || offset + length > size) {
      throw malformed(`it has ${size} bytes, and cannot hold ${length} bytes of ${what} at offset ${offset}`);
    }
    return this.bytes.slice(this.start + offset, this.start + offset + length);
  }

  private notAPacket(): ProtocolError {
    const start = Buffer.from(this.bytes.subarray(this.start, Math.min(this.end, this.start + 40)));
    const [text] = /^[ -~]*/.exec(start.toString('latin1')) ?? [''];
    if (text.length < Math.min(4, start.length - 1)) return malformed(`it begins ${start.toString('hex', 0, 20)}`);
    return malformed(`it is the text '${printable(text)}'. A model prints to standard error`);
  }

  private uint32(offset: number): number {
    return this.view.getUint32(this.start + offset);
  }

  private uint64(offset: number): number {
    return this.uint32(offset) * 2 ** 32 + this.uint32(offset + 4);
  }
}

export function malformed(reason: string): ProtocolError {
  return new ProtocolError(`sent a malformed packet: ${reason}`);
}

function oversized(size: number, limit: number): ProtocolError {
  return new ProtocolError(`sent an oversized packet: ${size} bytes, where ${limit} is the most`);
}
