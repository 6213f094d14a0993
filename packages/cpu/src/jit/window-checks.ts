import { PAGE_SHIFT } from '../memory/page-cache.js';
import type { Window } from '../memory/window.js';
import type { Statement } from './statements.js';
import type { MemoryAccess } from './translation-emitter.js';

/** A value, as a known distance from some earlier value of the block. */
interface Origin {
  readonly root: number;
  readonly offset: number;
}

/** One test, for accesses at known distances from the first. The distances here are from that first one. */
interface Check {
  readonly statement: Statement;
  readonly address: string;
  readonly origin: Origin;
  readonly window: Window;
  readonly watched: string;
  /** What follows the condition. */
  readonly leaving: readonly [before: string, after: string];
  start: number;
  end: number;
  /** An access of the largest size, whose alignment implies that of the rest. */
  alignment: number;
  alignedAt: number;
  writeStart: number;
  writeEnd: number;
}

const NEAR = /^\((\w+) ([+-]) (\d+) \| 0\)$/;
const VARIABLE = /^[rt]\d+$/;
/** No more than two watch flags cover this many bytes, and no window is smaller. */
const WIDEST_CHECK = 256;
const CONDITION = '?';

const plus = (value: string, amount: number): string => (amount === 0 ? value : `${value}+${amount | 0}`);

function textOf(check: Check): string {
  const { address, window, watched, leaving, alignment, alignedAt, writeStart, writeEnd } = check;
  const start = check.start - ((check.start - alignedAt) & (alignment - 1));
  const [length, shift] = [check.end - start, alignment >> 1];
  const isPowerOfTwo = (window.size & (window.size - 1)) === 0;
  // Rotated, an offset that is not aligned is huge.
  const tests = [
    length <= alignment && isPowerOfTwo
      ? `w&${-window.size | (alignment - 1)}`
      : `(w>>>${shift}|w<<${32 - shift})>>>0>${Math.max(window.size - length, 0) >>> shift}`,
  ];
  const isOneFlag =
    (writeStart - alignedAt) >> shift === (writeEnd - 1 - alignedAt) >> shift && (window.offset & 3) === 0;
  for (const at of writeEnd < writeStart ? [] : isOneFlag ? [writeStart] : [writeStart, writeEnd - 1]) {
    tests.push(`${watched}[${plus('w', window.offset + at - start)}>>>${PAGE_SHIFT}]`);
  }
  return `w=${plus(address, start - window.start)};${leaving[0]}${tests.join('|')}${leaving[1]}`;
}

/**
 * Tests that the accesses of one block are aligned, inside their windows, and not writes near code. All of a block's
 * accesses are made, so the first of those that share a base can test for the rest, which then cannot leave.
 */
export class WindowChecks {
  private readonly origins = new Map<string, Origin>();
  private readonly checks: Check[] = [];
  private roots = 0;

  /** To be told of every assignment in the block. */
  assigned(variable: string, value: string): void {
    const near = NEAR.exec(value);
    const from = near ? near[1] : value;
    if (!VARIABLE.test(from)) return void this.origins.delete(variable);
    const { root, offset } = this.originOf(from);
    this.origins.set(variable, { root, offset: offset + (near ? Number(near[2] + near[3]) : 0) });
  }

  /** The statement that tests an access, unless an earlier one has been widened to do so. */
  cover(access: MemoryAccess, window: Window, watched: string, leaveIf: (condition: string) => string): Statement[] {
    const address = `${access.address}`;
    const origin = this.originOf(address);
    const isAlike = ({ start, size, memory, offset }: Window): boolean =>
      start === window.start && size === window.size && memory === window.memory && offset === window.offset;
    const widens = (check: Check): boolean =>
      check.origin.root === origin.root &&
      isAlike(check.window) &&
      widen(check, access, origin.offset - check.origin.offset);
    if (this.checks.some(widens)) return [];
    const leaving = leaveIf(CONDITION).split(CONDITION) as [string, string];
    const check: Check = {
      statement: { text: '' },
      address,
      origin,
      window,
      watched,
      leaving,
      start: 0,
      end: 0,
      alignment: 1,
      alignedAt: 0,
      writeStart: Infinity,
      writeEnd: -Infinity,
    };
    widen(check, access, 0);
    this.checks.push(check);
    return [check.statement];
  }

  private originOf(variable: string): Origin {
    const origin = this.origins.get(variable) ?? { root: this.roots++, offset: 0 };
    this.origins.set(variable, origin);
    return origin;
  }
}

function widen(check: Check, { size, count, write }: MemoryAccess, at: number): boolean {
  const [start, end] = [Math.min(check.start, at), Math.max(check.end, at + size * count)];
  const isInStep = ((at - check.alignedAt) & (Math.min(size, check.alignment) - 1)) === 0;
  if (end - start > WIDEST_CHECK - 4 || !isInStep) return false;
  [check.start, check.end] = [start, end];
  if (size > check.alignment) [check.alignment, check.alignedAt] = [size, at];
  if (write)
    [check.writeStart, check.writeEnd] = [Math.min(check.writeStart, at), Math.max(check.writeEnd, at + size * count)];
  check.statement.text = textOf(check);
  return true;
}
