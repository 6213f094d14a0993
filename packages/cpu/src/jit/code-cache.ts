import type { Memory } from '@coldsim/core';
import { LINE_SIZE } from '../cache/cache.js';
import { Access, type PageListener } from '../memory/page-cache.js';
import { contains, offsetIn, type Window } from '../memory/window.js';
import type { Processor } from '../processor.js';
import { CodeGuard } from './code-guard.js';
import { keyOf, type Dispatcher } from './dispatcher.js';
import { FetchLines } from './fetch-lines.js';
import type { Assumption, Entry, Region } from './region.js';
import type { Shortcuts } from './shortcuts.js';

/** Beyond this many translated instructions or regions the oldest regions go, which bounds the host's memory. */
const MOST_INSTRUCTIONS = 200_000;
const MOST_REGIONS = 3000;
/** How many address spaces' code at one virtual address is kept. */
const MOST_ENTRIES_PER_ADDRESS = 6;

/** The live regions that rely on a range of addresses. */
interface Dependants {
  readonly start: number;
  readonly size: number;
  readonly regions: Set<Region>;
}

/** Whether all that was true of an old window is true of a new one. */
function upholds(now: Window | undefined, old: Window): boolean {
  if (now?.memory !== old.memory || now.kind !== old.kind) return false;
  return contains(now, old.start, old.size) && offsetIn(now, old.start) === old.offset;
}

/**
 * The translated regions of one core. A region whose bytes are written is discarded. One whose windows are unmapped
 * only goes dormant, since the same mapping usually comes back.
 */
export class CodeCache implements PageListener {
  readonly lines: FetchLines;
  private readonly regions = new Set<Region>();
  private readonly entries = new Map<number, Entry[]>();
  private readonly guards = new Map<Memory, CodeGuard>();
  /** For each kind of access. */
  private readonly dependants: Dependants[][] = [[], [], []];
  private instructions = 0;

  constructor(
    private readonly core: Processor,
    private readonly dispatcher: Dispatcher,
    private readonly shortcuts: Shortcuts,
  ) {
    this.lines = new FetchLines(core.services.simulation.arena);
    core.memory.pages.listener = this;
  }

  /** The way into translated code at an address, as the core is now. The dispatcher then knows it too. */
  find(pc: number): Entry | undefined {
    const key = keyOf(pc, this.core.memory.supervisor);
    const candidates = this.entries.get(key);
    if (candidates === undefined) return undefined;
    const entry = candidates[0].region.live ? candidates[0] : this.revive(candidates, pc);
    if (entry !== undefined) this.dispatcher.publish(key, entry);
    return entry;
  }

  guardOf(memory: Memory): CodeGuard {
    const guard = this.guards.get(memory) ?? new CodeGuard(memory, (region) => this.discard(region));
    this.guards.set(memory, guard);
    return guard;
  }

  add(region: Region): void {
    const { pages } = this.core.memory;
    const { window, supervisor } = region.code;
    this.regions.add(region);
    this.instructions += region.instructions;
    region.entries.forEach((pc, number) => {
      const candidates = [{ region, number }, ...(this.entries.get(keyOf(pc, supervisor)) ?? [])];
      this.entries.set(keyOf(pc, supervisor), candidates);
      if (candidates.length > MOST_ENTRIES_PER_ADDRESS) this.discard(candidates[MOST_ENTRIES_PER_ADDRESS].region);
    });
    if (this.guardOf(window.memory).add(region)) pages.reconsiderWrites();
    if (window.kind === 'cached') this.recheckLines(region);
    this.enliven(region);
    for (const oldest of this.regions) {
      if (this.instructions <= MOST_INSTRUCTIONS && this.regions.size <= MOST_REGIONS) break;
      this.discard(oldest);
    }
  }

  discard(region: Region): void {
    if (!this.regions.delete(region)) return;
    this.instructions -= region.instructions;
    this.putToSleep(region);
    this.guardOf(region.code.window.memory).remove(region);
    this.dispatcher.release(region);
    for (const pc of region.entries) {
      const key = keyOf(pc, region.code.supervisor);
      const others = this.entries.get(key)?.filter((entry) => entry.region !== region) ?? [];
      if (others.length > 0) this.entries.set(key, others);
      else this.entries.delete(key);
    }
  }

  discardAt(pc: number): void {
    const holds = ([start, end]: readonly [number, number]): boolean => (pc - start) >>> 0 < (end - start) >>> 0;
    for (const region of this.regions) if (region.ranges.some(holds)) this.discard(region);
  }

  clear(): void {
    for (const region of this.regions) this.discard(region);
  }

  mappedCode(supervisor: boolean, address: number, memory: Memory, offset: number): void {
    const { pages, system } = this.core.memory;
    if (1 << pages.shift !== LINE_SIZE) return;
    this.lines.mapped(supervisor, address, memory, offset, system.windowAt(Access.Fetch, address, supervisor));
  }

  unmapped(access: Access, address: number, size: number): void {
    if (access === Access.Fetch) this.lines.unmapped(address, size);
    if (size <= LINE_SIZE) return;
    if (size === 2 ** 32) this.shortcuts.forget();
    for (const { start, size: length, regions } of this.dependants[access]) {
      if (start < address + size && address < start + length) for (const region of regions) this.putToSleep(region);
    }
  }

  /** Memory may have changed behind a line since it was mapped. Its next fetch will map and compare it again. */
  private recheckLines({ ranges }: Region): void {
    for (const [start, end] of ranges) {
      for (let line = start & -LINE_SIZE; ((end - line) | 0) > 0; line = (line + LINE_SIZE) | 0) {
        this.core.memory.pages.unmap(Access.Fetch, line, LINE_SIZE);
      }
    }
  }

  private revive(candidates: Entry[], pc: number): Entry | undefined {
    const { system, supervisor } = this.core.memory;
    const code = system.windowAt(Access.Fetch, pc, supervisor);
    const index = candidates.findIndex(({ region }) => upholds(code, region.code.window));
    if (index < 0) return undefined;
    const entry = candidates[index];
    const { region } = entry;
    const holds = ({ access, window }: Assumption): boolean =>
      upholds(system.windowAt(access, window.start, supervisor), window);
    if (!region.live && !region.assumptions.every(holds)) return void this.discard(region);
    candidates[index] = candidates[0];
    candidates[0] = entry;
    this.enliven(region);
    return entry;
  }

  private enliven(region: Region): void {
    region.live = true;
    this.dispatcher.open(region);
    for (const { access, window } of windowsOf(region)) {
      const { start, size } = window;
      const list = this.dependants[access];
      const found = list.find((range) => range.start === start && range.size === size);
      if (found) found.regions.add(region);
      else list.push({ start, size, regions: new Set([region]) });
    }
  }

  /** If the region is running, the spent budget makes it return before its next instruction. */
  private putToSleep(region: Region): void {
    if (!region.live) return;
    region.live = false;
    this.core.timeline.cutSlice();
    this.dispatcher.close(region);
    for (const { access } of windowsOf(region)) {
      this.dependants[access] = this.dependants[access].filter(
        ({ regions }) => (regions.delete(region), regions.size > 0),
      );
    }
  }
}

function windowsOf({ code, assumptions }: Region): Assumption[] {
  return [{ access: Access.Fetch, window: code.window }, ...assumptions];
}
