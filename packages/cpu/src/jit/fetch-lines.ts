import type { Memory } from '@coldsim/core';
import type { Arena } from '@coldsim/core/internal';
import { LINE_SHIFT, LINE_SIZE } from '../cache/cache.js';
import { ENTRIES, VALID } from '../memory/page-cache.js';
import { contains, offsetIn, type Window } from '../memory/window.js';

const entryOf = (address: number, supervisor: boolean): number =>
  (supervisor ? ENTRIES : 0) + ((address >>> LINE_SHIFT) & (ENTRIES - 1));

/** The condition, in translated code, that a line is not one that it may run. */
export function lineCheck(line: number, supervisor: boolean): string {
  return `F[${entryOf(line, supervisor)}]!==${line | VALID}`;
}

/**
 * The instruction cache lines that translated code may run: those that a fetch would hit, and that hold what the memory
 * behind them holds, from which the code was translated. A stale line is left to the interpreter.
 */
export class FetchLines {
  readonly tags: Int32Array;

  constructor(arena: Arena) {
    this.tags = arena.array(Int32Array, 2 * ENTRIES);
  }

  /** Notes that fetches of the line around `address` now come from `offset` in `cache`. */
  mapped(supervisor: boolean, address: number, cache: Memory, offset: number, backing: Window | undefined): void {
    const line = address & -LINE_SIZE;
    let isCurrent = backing !== undefined && contains(backing, line, LINE_SIZE);
    for (let at = 0; backing && isCurrent && at < LINE_SIZE; at += 4) {
      isCurrent =
        cache.view.getInt32(offset - (address - line) + at) ===
        backing.memory.view.getInt32(offsetIn(backing, line) + at);
    }
    this.tags[entryOf(line, supervisor)] = isCurrent ? line | VALID : 0;
  }

  unmapped(address: number, size: number): void {
    const { tags } = this;
    if (size >= ENTRIES * LINE_SIZE) return void tags.fill(0);
    for (let line = address - (address & (LINE_SIZE - 1)); line < address + size; line += LINE_SIZE) {
      const user = entryOf(line, false);
      if (tags[user] === (line | VALID)) tags[user] = 0;
      if (tags[user + ENTRIES] === (line | VALID)) tags[user + ENTRIES] = 0;
    }
  }
}
