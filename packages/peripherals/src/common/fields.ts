import type { Bits, FieldSpec } from '@coldsim/core';

/** One-bit fields named `${prefix}${n}` for n from `first` to `last`, the first of them at bit `firstBit`. */
export function numberedBits<Prefix extends string>(
  prefix: Prefix,
  first: number,
  last: number,
  firstBit = first,
): Record<`${Prefix}${number}`, number> {
  const numbers = Array.from({ length: last - first + 1 }, (_, index) => last - index);
  const fields = numbers.map((number) => [`${prefix}${number}`, number - first + firstBit]);
  return Object.fromEntries(fields) as Record<`${Prefix}${number}`, number>;
}

/** A field whose access differs from its register's: read only, write 1 to clear, or a command that reads 0. */
export const ro = <const Place extends Bits>(bits: Place): { bits: Place; access: 'ro' } => ({ bits, access: 'ro' });
export const w1c = (bits: number): { bits: number; access: 'w1c' } => ({ bits, access: 'w1c' });
export const pulse = (bits: number): { bits: number; access: 'pulse' } => ({ bits, access: 'pulse' });

/** Fields that were gathered from several lists, from the top bit down, as tables and traces should show them. */
export function inBitOrder<const Fields extends Record<string, FieldSpec>>(fields: Fields): Fields {
  return Object.fromEntries(Object.entries(fields).sort(([, a], [, b]) => topBit(b) - topBit(a))) as Fields;
}

function topBit(field: FieldSpec): number {
  return typeof field === 'number' ? field : 'bits' in field ? topBit(field.bits) : field[0];
}
