import { ConfigurationError } from '@coldsim/core';
import { PAGE_SIZE } from '../memory/page-cache.js';
import type { Processor } from '../processor.js';
import { Slot } from '../slots.js';
import type { WatchedRange, WatchHit } from './types.js';

export interface Watch {
  readonly start: number;
  readonly end: number;
  readonly on: NonNullable<WatchedRange['on']>;
  readonly shouldPause: (hit: WatchHit) => boolean;
}

export function watchOf({ address, length = 1, on = 'write' }: WatchedRange, shouldPause: Watch['shouldPause']): Watch {
  if (!Number.isInteger(length) || length < 1) {
    throw new ConfigurationError(`A watched range has a length of 1 or more, not ${length}.`);
  }
  if (on !== 'read' && on !== 'write' && on !== 'access') {
    throw new ConfigurationError(`A range is watched on 'read', 'write' or 'access', not '${on}'.`);
  }
  return { start: address >>> 0, end: (address >>> 0) + length, on, shouldPause };
}

/** The watched ranges. Their pages are kept from the engines, so that every access to them is shown here. */
export class Watches {
  all: readonly Watch[] = [];
  /** Those of the instruction under way. */
  private hits: [Watch, WatchHit][] = [];

  constructor(private readonly core: Processor) {}

  /** Cuts `[start, end)` down to the pages around `address` that hold nothing watched. The result may be empty. */
  narrow(address: number, start: number, end: number): [start: number, end: number] {
    const at = address >>> 0;
    for (const watch of this.all) {
      const [from, to] = [watch.start - (watch.start % PAGE_SIZE), Math.ceil(watch.end / PAGE_SIZE) * PAGE_SIZE];
      if (to <= at) start = Math.max(start, to);
      else if (from > at) end = Math.min(end, from);
      else return [at, at];
    }
    return [start, end];
  }

  coverPageOf(address: number): boolean {
    const page = (address & -PAGE_SIZE) >>> 0;
    return this.all.some(({ start, end }) => start < page + PAGE_SIZE && page < end);
  }

  accessed(command: 'read' | 'write', virtual: number, size: number, bits: number): void {
    const { r, memory, timeline } = this.core;
    const address = virtual >>> 0;
    for (const watch of this.all) {
      if (address >= watch.end || address + size <= watch.start || (watch.on !== command && watch.on !== 'access'))
        continue;
      const value = (bits & (-1 >>> (32 - 8 * size))) >>> 0;
      this.hits.push([watch, { pc: r[Slot.PC] >>> 0, address, size, value, command, supervisor: memory.supervisor }]);
      timeline.cutSlice();
    }
  }

  /** Ends a slice, and gives the first hit that is to pause the run. An abandoned instruction will make its own again. */
  settle(): WatchHit | undefined {
    const { hits } = this;
    if (hits.length === 0) return undefined;
    this.hits = [];
    if (this.core.memory.abandoned) return undefined;
    return hits.filter(([watch, hit]) => this.all.includes(watch) && watch.shouldPause(hit)).at(0)?.[1];
  }
}
