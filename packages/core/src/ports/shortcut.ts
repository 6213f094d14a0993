import type { Clock } from '../time/clock.js';
import type { Duration } from '../units.js';

/**
 * Leave to read one register without a transaction, until the target revokes its direct regions. It is to a register
 * what a `DirectRegion` is to memory, except that the bus still takes its time. It is given only where the read has no
 * side effect and nobody is watching, and each hop on the way back to the initiator fills in its part.
 *
 * @internal
 */
export interface Shortcut {
  /** The clock of the register's block, which has to be running. */
  readonly clock: Clock;
  /** The bytes, in the low bits. Higher bits are undefined. */
  readonly read: () => number;
  /** Whether the value changes only by events and accesses, and never by the mere passing of time. */
  readonly isSteady: boolean;
  /** What a bridge adds. */
  bridge: { readonly clock: Clock; readonly cycles: number } | undefined;
  /**
   * Makes the bus's part of a read that starts now, and gives its delay. Gives -1 if it needs a transaction, or would
   * take longer than `most`. It counts for `reads` that took equally long, of which this is the last.
   */
  carry: ((most: Duration, reads: number) => Duration) | undefined;
}

const steadyHooks = new WeakSet<object>();

/** Marks a `peek` hook that never looks at the time, which makes polling its register cheaper. @internal */
export function steady(peek: () => number): () => number {
  steadyHooks.add(peek);
  return peek;
}

/** @internal */
export const isSteady = (peek: object | undefined): boolean => peek === undefined || steadyHooks.has(peek);
