import type { Memory } from '@coldsim/core';
import { OUTSIDE_ARENA, type Allocator } from '../allocator.js';

/** The kinds of access, each with mappings of its own. */
export const Access = { Read: 0, Write: 1, Fetch: 2 } as const;
export type Access = (typeof Access)[keyof typeof Access];

/** The smallest page of the MMU. */
export const PAGE_SHIFT = 10;
export const PAGE_SIZE = 1 << PAGE_SHIFT;
/** With pages of one cache line, this many seldom drive out a line that a four-way cache of 32 KB still holds. */
export const ENTRIES = 8192;
/** Set in every valid tag, in an address bit that neither the page number nor the alignment uses. */
export const VALID = 8;

const BANKS = 6;
const NOWHERE = new DataView(new ArrayBuffer(0));

/** Where the entries for one kind of access and one privilege begin. */
export const bankOf = (access: Access, supervisor: boolean): number => (access + (supervisor ? 3 : 0)) * ENTRIES;

/** Keeps something derived from the page cache in step with it. */
export interface PageListener {
  mappedCode(supervisor: boolean, address: number, memory: Memory, offset: number): void;
  /** Mappings of this kind have been withdrawn for `size` bytes at an unsigned address. */
  unmapped(access: Access, address: number, size: number): void;
}

/**
 * The fast path to memory: a direct-mapped table from virtual pages to the bytes behind them. It is not simulated
 * state. So a page may be mapped only while an access through the `MemorySystem` would do nothing but move the same
 * bytes, and it must be unmapped as soon as that stops being true.
 */
export class PageCache {
  /** Pages are `1 << shift` bytes. */
  shift = PAGE_SHIFT;
  /** The address bits that name a page. */
  mask = -1 << PAGE_SHIFT;
  readonly tags: Int32Array;
  /** What to add to an address to get its offset in the view. */
  readonly deltas = new Int32Array(BANKS * ENTRIES);
  /** The same for its offset in the arena. */
  readonly arenaDeltas: Int32Array;
  readonly views = new Array<DataView>(BANKS * ENTRIES).fill(NOWHERE);
  /** The page of the latest fetch, which saves most fetches the table. */
  fetchTag = 0;
  listener: PageListener | undefined = undefined;

  /** The entries filled since the last flush, unless there were too many to be worth listing. */
  private filled: number[] = [];

  constructor(arena: Allocator = OUTSIDE_ARENA) {
    this.tags = arena.array(Int32Array, BANKS * ENTRIES);
    this.arenaDeltas = arena.array(Int32Array, BANKS * ENTRIES);
  }

  /** Makes pages anything from 16 bytes, a cache line, to 1 KiB. */
  setShift(shift: number): void {
    this.flush();
    this.shift = shift;
    this.mask = -1 << shift;
  }

  /** Maps the page around `address`, where that address is `offset` in `memory`. All of the page must lie in it. */
  map(access: Access, supervisor: boolean, address: number, memory: Memory, offset: number): void {
    const entry = bankOf(access, supervisor) + ((address >>> this.shift) & (ENTRIES - 1));
    if (this.tags[entry] === 0 && this.filled.length < ENTRIES) this.filled.push(entry);
    this.tags[entry] = (address & this.mask) | VALID;
    this.deltas[entry] = offset - address;
    this.arenaDeltas[entry] = memory.view.byteOffset + offset - address;
    this.views[entry] = memory.view;
    if (access === Access.Fetch) this.listener?.mappedCode(supervisor, address, memory, offset);
  }

  isMapped(access: Access, supervisor: boolean, address: number): boolean {
    const entry = bankOf(access, supervisor) + ((address >>> this.shift) & (ENTRIES - 1));
    return this.tags[entry] === ((address & this.mask) | VALID);
  }

  /** Unmaps everything. */
  flush(): void {
    if (this.filled.length < ENTRIES) for (const entry of this.filled) this.tags[entry] = 0;
    else this.tags.fill(0);
    this.filled = [];
    this.fetchTag = 0;
    for (const access of Object.values(Access)) this.listener?.unmapped(access, 0, 2 ** 32);
  }

  /** Sends writes the slow way until their pages are mapped again, because a memory has a newly watched page. */
  reconsiderWrites(): void {
    for (const supervisor of [false, true]) {
      this.tags.fill(0, bankOf(Access.Write, supervisor), bankOf(Access.Write, supervisor) + ENTRIES);
    }
  }

  /** `unmap` for one page of data, which is what every miss of a cache needs. */
  unmapPage(access: typeof Access.Read | typeof Access.Write, address: number): void {
    const { tags } = this;
    const user = bankOf(access, false) + ((address >>> this.shift) & (ENTRIES - 1));
    const supervisor = user + bankOf(0, true);
    const tag = (address & this.mask) | VALID;
    if (tags[user] === tag) tags[user] = 0;
    if (tags[supervisor] === tag) tags[supervisor] = 0;
  }

  /** Unmaps one kind of access to a range of virtual addresses, for both privileges. */
  unmap(access: Access, address: number, size: number): void {
    const { tags, shift } = this;
    const first = address >>> shift;
    const count = Math.floor(((address >>> 0) + size - 1) / (1 << shift)) - first + 1;
    for (let index = 0; index < Math.min(count, ENTRIES); index++) {
      const user = bankOf(access, false) + ((first + index) & (ENTRIES - 1));
      const supervisor = user + bankOf(0, true);
      if (((tags[user] >>> shift) - first) >>> 0 < count) tags[user] = 0;
      if (((tags[supervisor] >>> shift) - first) >>> 0 < count) tags[supervisor] = 0;
    }
    if (access === Access.Fetch) this.fetchTag = 0;
    this.listener?.unmapped(access, address >>> 0, size);
  }
}
