import { ConfigurationError, type Duration } from '@coldsim/core';
import { checkKeys } from '@coldsim/core/internal';

/** `mark` and `space` force the parity bit to 1 and 0. A multidrop line uses them for addresses and data. */
export type Parity = 'none' | 'even' | 'odd' | 'mark' | 'space';

/** How characters are put on an asynchronous line. */
export interface SerialFormat {
  readonly baud: number;
  /** 5 to 8. */
  readonly dataBits: number;
  readonly parity: Parity;
  /** May be fractional. */
  readonly stopBits: number;
}

/** A format that is 8N1 unless it says otherwise. */
export type SerialSettings = Pick<SerialFormat, 'baud'> & Partial<SerialFormat>;

const PARITIES: readonly Parity[] = ['none', 'even', 'odd', 'mark', 'space'];

/** Completes and checks a format: `serialFormat({ baud: 9600, parity: 'even' })`. */
export function serialFormat(settings: SerialSettings): SerialFormat {
  checkKeys('a serial format', settings, ['baud', 'dataBits', 'parity', 'stopBits'], 'setting');
  const { baud, dataBits = 8, parity = 'none', stopBits = 1 } = settings;
  const refuse = (rule: string, value: unknown): never => {
    throw new ConfigurationError(`a serial format needs ${rule}, not ${String(value)}`);
  };
  if (typeof baud !== 'number' || !(baud >= 1 && baud <= 1e9)) refuse('a baud rate from 1 to 1e9', baud);
  if (![5, 6, 7, 8].includes(dataBits)) refuse('5 to 8 data bits', dataBits);
  if (!PARITIES.includes(parity)) refuse(`a parity of ${PARITIES.join(', ')}`, parity);
  if (typeof stopBits !== 'number' || !(stopBits > 0.5 && stopBits <= 16)) refuse('1 to 16 stop bits', stopBits);
  return { baud, dataBits, parity, stopBits };
}

/** A format as `115200 8N1`. */
export function describeSerialFormat({ baud, dataBits, parity, stopBits }: SerialFormat): string {
  return `${Math.round(baud)} ${dataBits}${parity[0].toUpperCase()}${Number(stopBits.toFixed(2))}`;
}

/** How long one character lasts, from its start bit to the end of its stop bits. */
export function characterTime(format: SerialFormat): Duration {
  return bitTime(format, bitsBeforeStop(format) + format.stopBits);
}

/** How long a number of bits last. */
export function bitTime({ baud }: SerialFormat, bits = 1): Duration {
  return Math.round((bits * 1e12) / baud);
}

/** The start, data and parity bits of a character. */
export function bitsBeforeStop({ dataBits, parity }: SerialFormat): number {
  return 1 + dataBits + (parity === 'none' ? 0 : 1);
}

export function parityBit(value: number, parity: Parity): number {
  if (parity === 'space') return 0;
  if (parity === 'mark' || parity === 'none') return 1;
  let folded = value ^ (value >> 4);
  folded ^= folded >> 2;
  return (folded ^ (folded >> 1) ^ (parity === 'odd' ? 1 : 0)) & 1;
}

export function sameFormat(a: SerialFormat | undefined, b: SerialFormat | undefined): boolean {
  if (a === undefined || b === undefined) return a === b;
  return a.baud === b.baud && a.dataBits === b.dataBits && a.parity === b.parity && a.stopBits === b.stopBits;
}

/** Whether a receiver set to `heard` takes every character of `sent` as it was meant. */
export function formatsAgree(sent: SerialFormat, heard: SerialFormat): boolean {
  const forced = (parity: Parity): Parity => (parity === 'mark' ? 'space' : parity);
  if (sent.dataBits !== heard.dataBits || forced(sent.parity) !== forced(heard.parity)) return false;
  const stop = bitsBeforeStop(sent);
  const sampledAt = ((stop + 0.5) * sent.baud) / heard.baud;
  return sampledAt > stop && sampledAt < stop + Math.min(1, sent.stopBits);
}
