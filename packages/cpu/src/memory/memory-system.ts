import { Memory, type DirectRegion, type InitiatorPort, type Status, type Transaction } from '@coldsim/core';
import type { Shortcut } from '@coldsim/core/internal';
import { LINE_SHIFT } from '../cache/cache.js';
import { TimedMemory } from '../cache/timed-memory.js';
import { CACR, type MemoryControlRegister } from '../control-registers.js';
import type { Size } from '../isa/value.js';
import { AddressSpace, Route, Source, SRAM_SIZE } from '../mmu/address-space.js';
import { Mmu, MMUSR } from '../mmu/mmu.js';
import type { Watches } from '../probe/watches.js';
import type { Processor } from '../processor.js';
import { Slot } from '../slots.js';
import { FaultStatus } from '../vectors.js';
import { loadFrom, storeTo } from './bytes.js';
import { covers, ExternalBus } from './external-bus.js';
import { Counters, type MemoryFigures } from './figures.js';
import type { MemoryPath } from './memory-path.js';
import { Access, PAGE_SHIFT, PAGE_SIZE } from './page-cache.js';
import type { Window } from './window.js';

/** `modify` is the read of a read-modify-write, and `lock` that of TAS. */
export type ReadUse = 'read' | 'modify' | 'lock';

const INVALIDATIONS = CACR.DCINVA | CACR.BCINVA | CACR.ICINVA;
const PROTECTION_BITS = CACR.DW | CACR.DDSP | CACR.IDSP;
const CACHING_BITS = CACR.DEC | CACR.DDCM | CACR.IEC | CACR.IDCM;
/** A bit for each value of an opword's top four bits under which a write to memory follows a read of it. */
const READ_MODIFY_WRITE_LINES = 0b0011_1011_0010_0001;

/**
 * All that lies between the page cache and the bus. It serves aligned accesses at signed virtual addresses, and maps
 * the pages that the engines may then reach by themselves. To end an instruction it calls `Processor.accessError`, or
 * lets the `BusInterface` suspend it; what it returns is then ignored.
 */
export class MemorySystem {
  private readonly control = {
    CACR: 0,
    ASID: 0,
    ACR0: 0,
    ACR1: 0,
    ACR2: 0,
    ACR3: 0,
    MMUBAR: 0,
    RAMBAR0: 0,
    RAMBAR1: 0,
  };
  /** It follows the simulation's timing mode, but only between instructions and once all writes have left. */
  private readonly mode = { timed: false };
  private readonly srams: readonly DirectRegion[];
  private readonly mmu: Mmu;
  private readonly space: AddressSpace;
  private readonly bus: ExternalBus;
  private readonly timed: TimedMemory;
  private readonly watches: Watches;
  private readonly route = new Route();
  private counters: Counters | undefined = undefined;
  /** Whether the engines may reach memory by themselves. */
  private lending = true;

  constructor(
    private readonly core: Processor,
    private readonly path: MemoryPath,
    port: InitiatorPort,
  ) {
    const { services } = core;
    this.watches = core.probe.watches;
    services.declareState('control', this.control);
    this.mode.timed = services.simulation.timing === 'timed';
    services.declareState('timing', this.mode, { survivesReset: true });
    this.srams = ['sram0', 'sram1'].map((name) => {
      const memory = services.own(name, new Memory(SRAM_SIZE));
      return { start: 0, size: SRAM_SIZE, memory, offset: 0, writable: true };
    });
    this.mmu = new Mmu(services, path.pages, this.control);
    this.space = new AddressSpace(this.control, this.mmu);
    this.bus = new ExternalBus(core, port);
    this.timed = new TimedMemory(core, path.pages, this.bus, this.control);
    services.simulation.observe(services.simulation.timing$, () => {
      if (!this.trySwitchingMode()) this.refresh();
    });
  }

  /** An instruction word, without sign. */
  fetch(address: number): number {
    if (!this.lending && address === this.core.r[Slot.PC] && !this.beginInstruction()) return 0;
    return this.load(Access.Fetch, address, 2, 'read');
  }

  /** The bits above `size` bytes are ignored. */
  read(address: number, size: Size, use: ReadUse): number {
    const value = this.load(Access.Read, address, size, use);
    if (this.watches.all.length > 0) this.watches.accessed('read', address, size, value);
    return value;
  }

  write(address: number, size: Size, value: number, lock: boolean): void {
    const { route, bus } = this;
    if (this.watches.all.length > 0) this.watches.accessed('write', address, size, value);
    if (!this.translate(Access.Write, address, lock)) return;
    if (route.source === Source.MmuRegisters) {
      // Translated code must not run on through a page that this may take away.
      this.core.timeline.cutSlice();
      return this.mmu.write(route.physical, size, value);
    }
    if (this.mode.timed && !route.isSram && !lock)
      return this.timed.store(address, route, size, value, this.lends(Access.Write, address));
    const region = this.directRegion(route, size);
    if (!region?.writable) {
      this.path.tutor?.reachedDevice();
      bus.transaction.write(route.physical, size, value);
      return void bus.transfer(Access.Write, lock);
    }
    const offset = route.physical - region.start + region.offset;
    storeTo(region.memory, offset, size, value);
    if (region.memory.watched[offset >>> Memory.WATCH_SHIFT] !== 0) this.path.tutor?.neededCare();
    else this.lendPage(Access.Write, address, region, offset);
  }

  /** Faults before a misaligned write begins if its end would, so that a restart finds the operand as it was. */
  checkSplitWrite(address: number, size: Size): void {
    const nextPage = (address + size - 1) & -PAGE_SIZE;
    if (nextPage === (address & -PAGE_SIZE)) return;
    for (const part of [address, nextPage]) {
      if (this.space.resolve(Access.Write, part, this.path.supervisor, this.route).faults) {
        return this.fault(Access.Write, part, false);
      }
    }
  }

  /** Waits for the buffered writes. Like the two below, it returns false if the instruction was abandoned. */
  synchronize(): boolean {
    return !this.mode.timed || this.timed.writes.drainTo(0);
  }

  /** CPUSHL. Bit 0 of `caches` is the data cache, and bit 1 the instruction cache. */
  pushLine(caches: number, position: number): boolean {
    return !this.mode.timed || this.timed.pushLine(caches, position);
  }

  /** INTOUCH. */
  touchInstructions(address: number): boolean {
    return !this.mode.timed || this.timed.touch(address);
  }

  /** Takes the result of a transaction that the bus answered `pending`. */
  completed(transaction: Transaction): void {
    if (this.timed.writes.isAhead) this.timed.writes.completed(transaction);
    else this.core.bus.completed(transaction);
    if (!this.lending) this.trySwitchingMode();
  }

  /** Is shown what another master has read or written. */
  snoop(transaction: Transaction): Status {
    if (this.mode.timed) this.timed.snoop(transaction, this.mmu.enabled);
    return 'ok';
  }

  readControl(name: MemoryControlRegister): number {
    return this.control[name];
  }

  writeControl(name: MemoryControlRegister, value: number): void {
    const { control } = this;
    const previous = control[name];
    control[name] = name === 'CACR' ? value & ~INVALIDATIONS : name === 'ASID' ? value & 0xff : value;
    const changed = control[name] ^ previous;
    if (name === 'CACR') {
      this.timed.prediction.branchCacheOn = (value & CACR.BEC) !== 0;
      if (this.mode.timed) this.timed.invalidate(value);
      if (changed & (this.mode.timed ? PROTECTION_BITS | CACHING_BITS : PROTECTION_BITS)) this.path.pages.flush();
    } else if (changed !== 0) {
      if (name === 'ASID') this.mmu.addressSpaceChanged();
      else this.path.pages.flush();
    }
  }

  /** The largest window around an address, for an access that is allowed and has no side effect. */
  windowAt(access: Access, address: number, supervisor: boolean): Window | undefined {
    const route = this.space.resolve(access, address, supervisor, new Route());
    if (!this.lending || route.faults || route.source === Source.MmuRegisters) return undefined;
    const translated = route.source === Source.Tlb;
    if (translated && !this.space.tlbFor(access).isUsed(route.entry)) return undefined;
    const cached = this.mode.timed && !route.isSram;
    if (cached && (access !== Access.Fetch || !this.timed.isCached(access, route))) return undefined;
    const region = cached ? this.bus.regionOf(route.physical, 1) : this.directRegion(route, 1);
    if (!region || (access === Access.Write && !region.writable) || !this.isInReach(access, region)) return undefined;

    const regionStart = (address >>> 0) - route.physical + region.start;
    const limits = [Math.max(0, regionStart), Math.min(2 ** 32, regionStart + region.size)] as const;
    const unwatched = access === Access.Fetch ? limits : this.watches.narrow(address, ...limits);
    if (unwatched[0] === unwatched[1]) return undefined;
    const [start, end] = this.space.narrow(access, address, supervisor, route, unwatched[0], unwatched[1]);
    const kind = cached ? 'cached' : translated ? 'translated' : 'plain';
    return { start, size: end - start, memory: region.memory, offset: region.offset + start - regionStart, kind };
  }

  /** A shortcut for an aligned read, which holds until the page cache is flushed. */
  shortcutTo(address: number, size: number): Shortcut | undefined {
    const route = this.space.resolve(Access.Read, address, this.path.supervisor, new Route());
    const isPlain =
      !route.faults && !route.isSram && route.source !== Source.MmuRegisters && route.source !== Source.Tlb;
    if (!isPlain || this.mode.timed || address & (size - 1) || !this.lends(Access.Read, address)) return undefined;
    return this.bus.port.shortcut(route.physical, size);
  }

  /**
   * A debugger's access to virtual memory, with no side effect but the bytes written. It ignores protection, and takes
   * the data side's view unless only the instruction side has one. False if any of it is out of reach.
   */
  debug(command: 'read' | 'write', address: number, bytes: Uint8Array): boolean {
    for (let done = 0; done < bytes.length;) {
      const virtual = (address + done) | 0;
      const piece = bytes.subarray(done, done + PAGE_SIZE - (virtual & (PAGE_SIZE - 1)));
      const route = this.debugRoute(virtual);
      if (route === undefined || !this.debugPiece(command, virtual, route, piece)) return false;
      done += piece.length;
    }
    return true;
  }

  /**
   * A BDM command's aligned access, as far as it stays inside the core or goes to plain memory. Otherwise there is no
   * status, and the transaction is left with its physical address, for the bus.
   */
  background(transaction: Transaction, isPhysical: boolean): Status | undefined {
    const { command, address, size, data, fetch, supervisor } = transaction;
    const route = new Route();
    if (isPhysical) route.physical = address;
    else this.space.resolve(fetch ? Access.Fetch : Access.Read, address | 0, supervisor, route);
    if (route.isTlbMiss || route.refusal & MMUSR.SPF) return 'error';
    if (route.source === Source.MmuRegisters && command === 'write') {
      this.mmu.write(route.physical, size as Size, transaction.value | 0);
      return 'ok';
    }
    const region = this.bus.regionOf(route.physical, size);
    const isInside = route.isSram || route.source === Source.MmuRegisters;
    if (isInside || (region && (region.writable || command === 'read')))
      return this.debugPiece(command, address | 0, route, data.subarray(0, size)) ? 'ok' : 'error';
    transaction.address = route.physical;
    return undefined;
  }

  useEmulatorSpace(isUsed: boolean): void {
    if (isUsed === this.space.emulatorSpace) return;
    this.space.emulatorSpace = isUsed;
    this.path.pages.flush();
  }

  measure(): MemoryFigures {
    const use = (counters: Counters | undefined): void => {
      this.counters = this.timed.counters = counters;
      this.refresh();
    };
    const counters: Counters = new Counters(() => void (this.counters === counters && use(undefined)));
    use(counters);
    return counters;
  }

  /** Drops all that was derived from the bus's decoding or from saved state: on revocation, reset and restore. */
  refresh(): void {
    const { timed } = this.mode;
    this.bus.forgetRegions();
    this.lending = this.counters === undefined && !this.isSwitchingMode;
    this.path.pages.setShift(timed ? LINE_SHIFT : PAGE_SHIFT);
    this.timed.prediction.branchCacheOn = (this.control.CACR & CACR.BEC) !== 0;
    this.core.setPredictor(timed ? this.timed.prediction : undefined);
  }

  private get isSwitchingMode(): boolean {
    return this.mode.timed !== (this.core.services.simulation.timing === 'timed');
  }

  private trySwitchingMode(): boolean {
    const { core } = this;
    if (!this.isSwitchingMode || this.timed.writes.isAhead || core.state.resuming || !core.bus.isBlank) return false;
    if (this.mode.timed) this.timed.vacate();
    this.mode.timed = !this.mode.timed;
    this.refresh();
    return true;
  }

  /** The work at the start of each instruction that is needed only while nothing is lent. */
  private beginInstruction(): boolean {
    const { core } = this;
    this.counters?.begin(core.timeline.instructions, core.r[Slot.PC]);
    if (!this.isSwitchingMode || !core.bus.isBlank) return true;
    if (!this.synchronize()) return false;
    this.trySwitchingMode();
    return true;
  }

  private load(access: Access, address: number, size: Size, use: ReadUse): number {
    const { route, bus } = this;
    const lock = use === 'lock';
    if (!this.translate(access, address, lock)) return 0;
    if (route.source === Source.MmuRegisters) return this.mmu.read(route.physical, size);
    if (this.mode.timed && !route.isSram && !lock)
      return this.timed.load(access, address, route, size, this.lends(access, address));
    const region = this.directRegion(route, size);
    if (!region) {
      if (access === Access.Read) this.path.tutor?.reachedDevice();
      bus.transaction.read(route.physical, size);
      bus.transfer(access, lock);
      return bus.transaction.value | 0;
    }
    const offset = route.physical - region.start + region.offset;
    this.lendPage(access, address, region, offset);
    return loadFrom(region.memory, offset, size);
  }

  /** Works out `route`. False if the access faults. */
  private translate(access: Access, address: number, lock: boolean): boolean {
    const route = this.space.resolve(access, address, this.path.supervisor, this.route);
    if (route.source === Source.Tlb && this.counters !== undefined) {
      const counter = access === Access.Fetch ? this.counters.instructionTlb : this.counters.dataTlb;
      counter.lookups++;
      if (route.isTlbMiss) counter.misses++;
    }
    if (route.faults) this.fault(access, address, lock);
    else if (route.entry >= 0) this.space.tlbFor(access).hit(route.entry);
    return !route.faults;
  }

  private fault(access: Access, address: number, lock: boolean): void {
    const { core } = this;
    const { refusal, entry, source, isTlbMiss } = this.route;
    if (access === Access.Fetch) {
      const miss = address === core.r[Slot.PC] ? FaultStatus.OpwordTlbMiss : FaultStatus.ExtensionTlbMiss;
      return core.accessError(isTlbMiss ? miss : FaultStatus.FetchError);
    }
    this.mmu.recordDataFault(address, refusal, entry, source === Source.Tlb);
    const asWrite = access === Access.Write && !(refusal & MMUSR.WF && (lock || this.isReadModifyWrite()));
    if (isTlbMiss) core.accessError(asWrite ? FaultStatus.WriteTlbMiss : FaultStatus.ReadTlbMiss);
    else core.accessError(asWrite ? FaultStatus.WriteProtected : FaultStatus.ReadProtected);
  }

  /** The read of such an instruction may never have come here, so the opword has to tell. */
  private isReadModifyWrite(): boolean {
    const pc = this.core.r[Slot.PC];
    const route = this.space.resolve(Access.Fetch, pc, this.path.supervisor, new Route());
    const opword = new Uint8Array(2);
    if (route.faults || !this.debugPiece('read', pc, route, opword)) return false;
    return ((READ_MODIFY_WRITE_LINES >> (opword[0] >> 4)) & 1) !== 0;
  }

  /** The memory that an access can reach in no time. In `timed` mode that is only the core's SRAM. */
  private directRegion(route: Route, size: number): DirectRegion | undefined {
    if (route.isSram) return this.srams[route.source - Source.Sram0];
    return this.mode.timed ? undefined : this.bus.regionOf(route.physical, size);
  }

  private lends(access: Access, address: number): boolean {
    const { watches } = this;
    return this.lending && (watches.all.length === 0 || access === Access.Fetch || !watches.coverPageOf(address));
  }

  /** Translated code can read and write only the arena. */
  private isInReach(access: Access, { memory }: DirectRegion): boolean {
    const { arena } = this.core.services.simulation;
    return access === Access.Fetch || arena.memory === undefined || arena.holds(memory.view);
  }

  private lendPage(access: Access, address: number, region: DirectRegion, offset: number): void {
    // Writes are watched by the memory's own pages, so those must line up with ours.
    const isWhole =
      covers(region, (this.route.physical & -PAGE_SIZE) >>> 0, PAGE_SIZE) &&
      ((offset ^ address) & (PAGE_SIZE - 1)) === 0;
    if (isWhole && this.lends(access, address) && this.isInReach(access, region))
      this.path.pages.map(access, this.path.supervisor, address, region.memory, offset);
  }

  private debugRoute(virtual: number): Route | undefined {
    const routes = [this.path.supervisor, !this.path.supervisor].flatMap((supervisor) =>
      [Access.Read, Access.Fetch].map((access) => this.space.resolve(access, virtual, supervisor, new Route())),
    );
    return routes.find((route) => route.isSram) ?? routes.find((route) => !route.isTlbMiss);
  }

  private debugPiece(command: 'read' | 'write', virtual: number, route: Route, bytes: Uint8Array): boolean {
    const { physical } = route;
    if (route.source === Source.MmuRegisters) {
      if (command === 'read') bytes.set(bytes.map((_, index) => this.mmu.read(physical + index, 1)));
      return command === 'read';
    }
    if (route.isSram) {
      this.srams[route.source - Source.Sram0].memory[command](physical, bytes);
      return true;
    }
    if (!this.bus.debug(command, physical, bytes)) return false;
    if (this.mode.timed) this.timed.overlay(command, virtual, route, bytes);
    return true;
  }
}
