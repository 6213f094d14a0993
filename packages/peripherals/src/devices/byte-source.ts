import { ConfigurationError } from '@coldsim/core';

/** Bytes, or text to be sent as UTF-8. */
export type ByteSource = Uint8Array | readonly number[] | string;

export function toBytes(data: ByteSource): Uint8Array {
  if (typeof data === 'string') return new TextEncoder().encode(data);
  if (data instanceof Uint8Array) return data;
  if (!Array.isArray(data) || data.some((byte) => byte !== (byte & 0xff))) {
    throw new ConfigurationError('The data to send must be text, or bytes from 0 to 255.');
  }
  return Uint8Array.from(data);
}
