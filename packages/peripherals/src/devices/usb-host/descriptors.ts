/** An endpoint, as its descriptor gives it. */
export interface UsbEndpointInfo {
  /** The number, with 0x80 added for IN. */
  readonly address: number;
  readonly type: 'control' | 'isochronous' | 'bulk' | 'interrupt';
  readonly maxPacketSize: number;
  /** bInterval; 1 unless given. */
  readonly interval?: number;
  /** Transactions in a high-speed microframe; 1 unless given. */
  readonly transactions?: number;
}

/** One alternate setting of an interface. */
export interface UsbInterfaceInfo {
  readonly number: number;
  readonly alternate: number;
  readonly class: number;
  readonly endpoints: UsbEndpointInfo[];
}

export const DescriptorType = { Device: 1, Configuration: 2, String: 3, Interface: 4, Endpoint: 5 } as const;

/** By bmAttributes. */
export const ENDPOINT_TYPES = ['control', 'isochronous', 'bulk', 'interrupt'] as const;

/** A little-endian field. */
export function wordAt(bytes: Uint8Array, offset: number): number {
  return bytes[offset] | (bytes[offset + 1] << 8);
}

/** The interfaces of a whole configuration descriptor, or nothing if it is cut short or malformed. */
export function parseConfiguration(bytes: Uint8Array): UsbInterfaceInfo[] | undefined {
  if (bytes.length < 9 || bytes[1] !== DescriptorType.Configuration || wordAt(bytes, 2) !== bytes.length) {
    return undefined;
  }
  const interfaces: UsbInterfaceInfo[] = [];
  for (let offset = 0; offset < bytes.length; offset += bytes[offset]) {
    const part = bytes.subarray(offset, offset + bytes[offset]);
    if (part.length < 2 || part.length !== bytes[offset]) return undefined;
    if (part[1] === DescriptorType.Interface) {
      if (part.length < 9) return undefined;
      interfaces.push({ number: part[2], alternate: part[3], class: part[5], endpoints: [] });
    } else if (part[1] === DescriptorType.Endpoint) {
      if (part.length < 7 || interfaces.length === 0 || (part[2] & 0xf) === 0) return undefined;
      const size = wordAt(part, 4);
      interfaces[interfaces.length - 1].endpoints.push({
        address: part[2] & 0x8f,
        type: ENDPOINT_TYPES[part[3] & 3],
        maxPacketSize: size & 0x7ff,
        interval: part[6],
        transactions: Math.min(3, 1 + ((size >> 11) & 3)),
      });
    }
  }
  return interfaces;
}

/** The text of a string descriptor. */
export function parseString(bytes: Uint8Array): string {
  return new TextDecoder('utf-16le').decode(bytes.subarray(2, bytes[0]));
}
