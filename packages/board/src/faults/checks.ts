import { ConfigurationError } from '@coldsim/core';
import { checkKeys } from '@coldsim/core/internal';
import type { Fault } from './fault.js';

type Rule = readonly [holds: (value: unknown) => boolean, expected: string];

const between = (least: number, most: number) => (value: unknown) =>
  typeof value === 'number' && value >= least && value <= most;
const whole = (least: number, most = Number.MAX_SAFE_INTEGER): Rule => [
  (value) => Number.isInteger(value) && between(least, most)(value),
  `a whole number from ${least}${most === Number.MAX_SAFE_INTEGER ? ' up' : ` to ${most}`}`,
];
const oneOf = (...names: string[]): Rule => [(value) => names.includes(value as string), `'${names.join("' or '")}'`];
const isDuration = between(0, Number.MAX_VALUE);

const NAME: Rule = [(value) => typeof value === 'string', 'a name'];
const NAME_OR_ADDRESS: Rule = [(value) => NAME[0](value) || whole(0, 2 ** 32 - 1)[0](value), 'a name or an address'];
const TIME: Rule = [
  (value) =>
    Array.isArray(value) ? value.length === 2 && value.every(isDuration) && value[0] <= value[1] : isDuration(value),
  'a duration such as ms(5), or [earliest, latest]',
];

const START = { at: TIME, after: TIME };
const SPAN = { ...START, lasting: TIME };
const CHOICE = { ...SPAN, skip: whole(0), count: whole(1), probability: [between(0, 1), 'from 0 to 1'] as Rule };
const RANGE = { offset: whole(0, 2 ** 32 - 1), size: whole(1, 2 ** 32) };
const BUS = { target: NAME, ...CHOICE, ...RANGE, command: oneOf('read', 'write'), initiator: NAME };
const FRAME = { target: NAME, ...CHOICE, direction: oneOf('sent', 'received'), id: whole(0, 2 ** 29 - 1) };

const RULES: Record<Fault['kind'], Record<string, Rule>> = {
  busError: BUS,
  noAcknowledge: BUS,
  bitFlip: {
    target: NAME_OR_ADDRESS,
    ...START,
    ...RANGE,
    bit: whole(0, 7),
    count: whole(1, 1e6),
    every: [isDuration, 'a duration'],
  },
  stuckPin: { target: NAME, ...SPAN, level: oneOf('low', 'high') },
  frameLoss: FRAME,
  frameCorruption: FRAME,
  i2cNak: { target: NAME_OR_ADDRESS, ...CHOICE, position: whole(0), command: oneOf('read', 'write') },
  clockError: { target: NAME, ...SPAN, ppm: [between(-999_000, 1e6), 'from -999,000 to 1,000,000'] },
  powerLoss: { ...CHOICE, during: NAME },
};
const REQUIRED = ['target', 'level', 'ppm'];

/** Refuses what types would, since board files and scenarios run without them being checked. */
export function checkFault(fault: Fault): void {
  if (!Object.hasOwn(RULES, fault?.kind)) throw new ConfigurationError('it is not one that `faults` has made');
  const { kind, ...options } = fault as Fault & Record<string, unknown>;
  const rules = RULES[kind];
  checkKeys<Record<string, unknown>>('it', options, Object.keys(rules));
  for (const [name, [holds, expected]] of Object.entries(rules)) {
    const value = (options as Record<string, unknown>)[name];
    if (holds(value) || (value === undefined && !REQUIRED.includes(name))) continue;
    throw new ConfigurationError(`${name} is ${expected}, not ${String(value)}`);
  }
  if (fault.at !== undefined && fault.after !== undefined) throw new ConfigurationError('give at or after, not both');
}
