import { hex, type Transaction } from '@coldsim/core';
import { CACR } from '../control-registers.js';
import { loadFrom, storeTo } from '../memory/bytes.js';
import type { ExternalBus } from '../memory/external-bus.js';
import type { Counters } from '../memory/figures.js';
import { Access, type PageCache } from '../memory/page-cache.js';
import { CacheMode, type Route } from '../mmu/address-space.js';
import type { Processor } from '../processor.js';
import { Slot } from '../slots.js';
import { Cache, LINE_SIZE, lineAt, SETS } from './cache.js';
import { Hazards } from './hazards.js';
import { Prediction } from './prediction.js';
import { STORE_BUFFER_DEPTH, WriteBuffer } from './write-buffer.js';

const MBAR_WINDOW = 0x4_0000;
const EMPTY = -1;

/**
 * The way to the bus in `timed` mode: the two caches, the fetch buffer and the write buffer (reference manual, 7.7 to
 * 7.12). An instruction may be suspended at any wait and run again, so nothing is changed before the last wait for it.
 */
export class TimedMemory {
  readonly writes: WriteBuffer;
  readonly prediction: Prediction;
  /** While there are counters, every access has to come here. */
  counters: Counters | undefined = undefined;

  private readonly instructions: Cache;
  private readonly data: Cache;
  private readonly hazards: Hazards;
  /** The latest uncached fetch, and the address after the word that was taken from it. */
  private readonly fetched = { address: EMPTY, next: EMPTY, bytes: new Uint8Array(LINE_SIZE) };
  private readonly victim = new Uint8Array(LINE_SIZE);

  constructor(
    private readonly core: Processor,
    private readonly pages: PageCache,
    private readonly bus: ExternalBus,
    private readonly control: { readonly CACR: number },
  ) {
    const { services } = core;
    this.instructions = services.own('icache', new Cache((virtual) => pages.unmap(Access.Fetch, virtual, LINE_SIZE)));
    this.data = services.own(
      'dcache',
      new Cache((virtual) => {
        pages.unmapPage(Access.Read, virtual);
        pages.unmapPage(Access.Write, virtual);
      }),
    );
    this.data.data.moveInto(services.simulation.arena);
    this.writes = services.own('write buffer', new WriteBuffer(core, bus.port));
    this.prediction = new Prediction(services);
    this.hazards = new Hazards(services, this.instructions, this.data);
    services.declareState('fetch buffer', this.fetched);
  }

  isCached(access: Access, { cacheMode }: Route): boolean {
    return cacheMode < CacheMode.Precise && (this.control.CACR & (access === Access.Fetch ? CACR.IEC : CACR.DEC)) !== 0;
  }

  /** With `lend`, the engines may go on to reach the line by themselves. */
  load(access: Access, virtual: number, route: Route, size: number, lend: boolean): number {
    const { bus } = this;
    if (!this.isCached(access, route)) {
      if (access === Access.Fetch) return this.fetchUncached(route.physical);
      bus.transaction.read(route.physical, size);
      bus.transfer(access);
      return bus.transaction.value | 0;
    }
    const cache = access === Access.Fetch ? this.instructions : this.data;
    const line = this.lineFor(access, cache, virtual, route.physical);
    if (line < 0) return 0;
    const offset = line * LINE_SIZE + (virtual & (LINE_SIZE - 1));
    if (cache.stale[line] !== 0) this.hazards.used(cache, line, virtual, size, false);
    else if (lend) this.lend(access, cache, line, virtual, offset);
    return loadFrom(cache.data, offset, size);
  }

  store(virtual: number, route: Route, size: number, value: number, lend: boolean): void {
    const { data } = this;
    const cached = this.isCached(Access.Write, route);
    const copyback = cached && route.cacheMode === CacheMode.Copyback;
    if (!copyback && !this.writeToBus(route, size, value, cached)) return;
    if (!cached) return;
    const line = copyback
      ? this.lineFor(Access.Write, data, virtual, route.physical)
      : this.lookUp(data, virtual, route);
    if (line < 0) return;
    const offset = line * LINE_SIZE + (virtual & (LINE_SIZE - 1));
    if (copyback && !data.isModified(line)) this.hazards.modified(line, this.core.r[Slot.PC]);
    data.setModified(line, copyback);
    storeTo(data.data, offset, size, value);
    if (data.stale[line] !== 0) this.hazards.used(data, line, virtual, size, true);
    else if (copyback && lend) this.lend(Access.Write, data, line, virtual, offset);
  }

  /** CPUSHL. Bit 0 of `caches` is the data cache, and bit 1 the instruction cache. */
  pushLine(caches: number, position: number): boolean {
    const cacr = this.control.CACR;
    const line = lineAt(position);
    const { data } = this;
    if (caches & 1) {
      if (data.isModified(line) && (cacr & CACR.IVO) === 0) {
        if (!this.writes.drainTo(0)) return false;
        if (data.stale[line] !== 0) this.hazards.pushed(line);
        this.writes.post(data.addressOf(line), LINE_SIZE, data.bytesOf(line));
        data.setModified(line, false);
        data.stale[line] = 0;
      }
      if ((cacr & CACR.DDPI) === 0) data.invalidate(line);
    }
    if (caches & 2 && (cacr & CACR.IDPI) === 0) this.instructions.invalidate(line);
    return true;
  }

  /** INTOUCH, whose address is physical. */
  touch(address: number): boolean {
    return (this.control.CACR & CACR.IEC) === 0 || this.lineFor(Access.Fetch, this.instructions, address, address) >= 0;
  }

  /** Carries out the invalidations in a value written to CACR. */
  invalidate(cacr: number): void {
    if (cacr & CACR.DCINVA) this.data.invalidateAll();
    if (cacr & CACR.BCINVA) this.prediction.invalidateBranchCache();
    if (cacr & CACR.ICINVA) {
      this.instructions.invalidateAll();
      this.fetched.address = EMPTY;
    }
    if (cacr & (CACR.DCINVA | CACR.ICINVA)) this.core.timeline.waitUntil(this.core.timeline.now + SETS);
  }

  /** Hands all that is modified to memory in no time, and empties the caches, for a change to `fast` mode. */
  vacate(): void {
    const { data } = this;
    for (const line of data.modifiedLines) this.bus.debug('write', data.addressOf(line), data.bytesOf(line));
    data.invalidateAll();
    this.instructions.invalidateAll();
    this.fetched.address = EMPTY;
  }

  snoop(transaction: Transaction, aliased: boolean): void {
    this.hazards.snoop(transaction, aliased);
  }

  /** Completes a debugger's access within one page: it sees what the core would, and what it writes is everywhere. */
  overlay(command: 'read' | 'write', virtual: number, route: Route, bytes: Uint8Array): void {
    const { physical } = route;
    if (command === 'read') this.writes.overlay(physical, bytes);
    else this.fetched.address = EMPTY;
    const readable = this.isCached(Access.Read, route) ? [this.data] : [];
    for (const cache of command === 'read' ? readable : [this.data, this.instructions]) {
      for (let done = 0; done < bytes.length;) {
        const within = (physical + done) & (LINE_SIZE - 1);
        const piece = bytes.subarray(done, done + LINE_SIZE - within);
        const line = cache.find(virtual + done, physical + done);
        if (line >= 0 && command === 'read') cache.data.read(line * LINE_SIZE + within, piece);
        else if (line >= 0) cache.data.write(line * LINE_SIZE + within, piece);
        done += piece.length;
      }
    }
  }

  private lend(access: Access, cache: Cache, line: number, virtual: number, offset: number): void {
    cache.lend(line, virtual);
    this.pages.map(access, this.core.memory.supervisor, virtual, cache.data, offset);
  }

  /** For a write that allocates no line. */
  private lookUp(cache: Cache, virtual: number, { physical }: Route): number {
    const line = cache.find(virtual, physical);
    const counter = this.counters?.dataCache;
    if (counter !== undefined) counter.lookups++;
    if (counter !== undefined && line < 0) counter.misses++;
    return line;
  }

  /** The line for an address, filled if need be, or -1 if the instruction was abandoned. */
  private lineFor(access: Access, cache: Cache, virtual: number, physical: number): number {
    const counter = cache === this.data ? this.counters?.dataCache : this.counters?.instructionCache;
    if (counter !== undefined) counter.lookups++;
    const found = cache.find(virtual, physical);
    if (found >= 0) return found;

    const { bus, victim } = this;
    bus.transaction.read(physical & -LINE_SIZE, LINE_SIZE);
    if (!bus.transfer(access)) return -1;
    if (counter !== undefined) counter.misses++;
    if (((physical ^ this.core.state.MBAR) & -MBAR_WINDOW) === 0) this.reportCachedRegisters(physical);
    const line = cache.victim(virtual, (this.control.CACR & (cache === this.data ? CACR.DHLCK : CACR.IHLCK)) !== 0);
    if (cache.isModified(line)) {
      if (cache.stale[line] !== 0) this.hazards.pushed(line);
      cache.data.read(line * LINE_SIZE, victim);
      this.writes.post(cache.addressOf(line), LINE_SIZE, victim);
    }
    cache.fill(line, physical, bus.transaction.view);
    return line;
  }

  /** Without DNFB a fetch brings a longword, whose second word serves only the fetch that follows on. */
  private fetchUncached(physical: number): number {
    const { bus, fetched, core } = this;
    const size = this.control.CACR & CACR.DNFB ? LINE_SIZE : 4;
    const transaction = bus.transaction.read(physical & -size, size);
    // The size is kept in the address's low bit, so that a change of DNFB empties the buffer.
    const key = transaction.address + (size === 4 ? 0 : 1);
    const replayed = core.bus.replay(transaction);
    if (replayed === 'error') bus.fail(Access.Fetch);
    if (replayed === undefined && fetched.address === key && (size === LINE_SIZE || fetched.next === physical)) {
      for (let index = 0; index < size; index++) transaction.data[index] = fetched.bytes[index];
      core.bus.note(transaction);
    } else if (replayed === undefined) {
      bus.transfer(Access.Fetch);
    }
    if (core.memory.abandoned) return 0;
    for (let index = 0; index < size; index++) fetched.bytes[index] = transaction.data[index];
    fetched.address = key;
    fetched.next = physical + 2;
    const at = physical & (size - 1);
    return (fetched.bytes[at] << 8) | fetched.bytes[at + 1];
  }

  private writeToBus({ physical, cacheMode }: Route, size: number, value: number, cached: boolean): boolean {
    const { bus, core } = this;
    const transaction = bus.transaction.write(physical, size, value);
    const replayed = core.bus.replay(transaction);
    if (replayed === 'error') bus.fail(Access.Write);
    if (replayed !== undefined) return replayed === 'ok';
    // Once part of a misaligned operand is in the cache, a restart would read it back. So the rest does not wait.
    const followsOn = cached && size < 4 && core.bus.hasWritten;
    if (!followsOn) {
      if (cacheMode === CacheMode.Precise || (this.control.CACR & CACR.DESB) === 0) return bus.transfer(Access.Write);
      if (!this.writes.drainTo(STORE_BUFFER_DEPTH - 1)) return false;
    }
    core.bus.note(transaction);
    this.writes.post(physical, size, value);
    return true;
  }

  private reportCachedRegisters(physical: number): void {
    const message = `${hex(physical)} is in the MBAR window and is being cached; make the window uncached with an ACR`;
    this.core.services.report({ code: 'cached-registers', message });
  }
}
