// Each check gives back what a user supplied once it is known to be good, and else says what `what` should have been.
import { ConfigurationError } from './errors.js';
import { formatSize, printable } from './format.js';
import { suggest } from './suggest.js';
import type { Duration, Frequency } from './units.js';

const show = (value: unknown): string => (typeof value === 'string' ? `'${printable(value)}'` : String(value));

function refuse(what: string, expected: string, value: unknown): never {
  throw new ConfigurationError(`${what} is ${expected}, not ${show(value)}`);
}

const span = (least: number, most: number): string =>
  most === Infinity ? `from ${least} up` : `from ${least} to ${most}`;

export function checkInteger(what: string, value: number, least: number, most = Infinity): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  return refuse(what, `a whole number ${span(least, most)}`, value);
}

export function checkNumber(what: string, value: number, least: number, most = Infinity): number {
  if (Number.isFinite(value) && value >= least && value <= most) return value;
  return refuse(what, `a number ${span(least, most)}`, value);
}

export function checkChoice<Choice extends string | number>(
  what: string,
  value: Choice,
  choices: readonly NoInfer<Choice>[],
): Choice {
  if (choices.includes(value)) return value;
  const names = choices.map((choice) => (typeof choice === 'string' ? `'${choice}'` : choice));
  return refuse(what, `${names.slice(0, -1).join(', ')} or ${names.at(-1)}`, value);
}

export function checkDuration(what: string, duration: Duration): Duration {
  if (Number.isFinite(duration) && duration >= 0) return duration;
  return refuse(what, 'a duration such as ms(5)', duration);
}

export function checkFrequency(what: string, frequency: Frequency): Frequency {
  if (Number.isFinite(frequency) && frequency >= 1 && frequency <= 1e9) return frequency;
  return refuse(what, 'from 1 Hz to 1 GHz, such as kHz(100)', frequency);
}

/** For sizes in bytes. */
export function checkPowerOfTwo(what: string, size: number, least: number, most: number): number {
  if (isPowerOfTwo(size, least, most)) return size;
  return refuse(what, `a power of two from ${formatSize(least)} to ${formatSize(most)}`, size);
}

export function isPowerOfTwo(value: number, least: number, most: number): boolean {
  return value >= least && value <= most && 2 ** Math.round(Math.log2(value)) === value;
}

/** Refuses a misspelt key, as types would: JavaScript has none, and board files run without theirs being checked. */
export function checkKeys<Given extends object>(
  what: string,
  given: Given,
  known: readonly NoInfer<keyof Given & string>[],
  noun = 'option',
): Given {
  const problem = strayKeys(what, given, known, noun);
  if (problem !== undefined) throw new ConfigurationError(problem);
  return given;
}

/** What {@link checkKeys} would refuse, for those who report their problems together. */
export function strayKeys(what: string, given: unknown, known: readonly string[], noun = 'option'): string | undefined {
  if (typeof given !== 'object' || given === null || Array.isArray(given)) {
    const kind = Array.isArray(given) ? 'an array' : typeof given === 'function' ? 'a function' : show(given);
    return `${what} takes its ${noun}s as an object, { ${known.join(', ')} }, not ${kind}`;
  }
  let problem: string | undefined;
  for (const key of Object.keys(given)) {
    if (known.includes(key) || (given as Record<string, unknown>)[key] === undefined) continue;
    problem = `${problem === undefined ? what : `${problem} It also`} has no ${noun} ${show(key)}. ${suggest(key, known)}`;
  }
  return problem;
}
