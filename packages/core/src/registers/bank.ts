import { Subject, type Observable } from 'rxjs';
import { checkInteger, checkKeys } from '../checks.js';
import type { Finding } from '../diagnostics.js';
import { ConfigurationError } from '../errors.js';
import { hex } from '../format.js';
import { isSteady, type Shortcut } from '../ports/shortcut.js';
import { TargetPort } from '../ports/tlm.js';
import type { Command, Status, Target, Transaction } from '../ports/transaction.js';
import type { Saveable } from '../state/saveable.js';
import { suggest } from '../suggest.js';
import type { Clock } from '../time/clock.js';
import {
  isReadable,
  type FieldNames,
  type RegisterCell,
  type RegisterLayout,
  type RegisterMap,
  type RegisterSpec,
  type RegisterSpecs,
} from './declaration.js';

/** The part of a register that a bus access covers. */
export interface RegisterRead {
  /** The element of an array, or 0. */
  readonly index: number;
  /** The bits covered, in place. */
  readonly mask: number;
  /** The bytes covered. */
  readonly size: number;
}

/** What a bus write did to a register. */
export interface RegisterWrite extends RegisterRead {
  /** The bits as firmware wrote them, in place, and 0 outside `mask`. */
  readonly written: number;
  /** The stored value before the write. */
  readonly previous: number;
}

/** How a register behaves beyond storing its bits. */
export interface RegisterHooks {
  /** Works out the whole value when it is not simply stored. It must change nothing, since debuggers call it too. */
  readonly peek?: (index: number) => number;
  /** Replaces `peek` for a bus read that has side effects, such as popping a FIFO. Returns the value in place. */
  readonly read?: (access: RegisterRead) => number;
  /** Runs after a bus write has been stored by the access rules. */
  readonly write?: (access: RegisterWrite) => void;
  /** For a `banked` register: whether it is the one selected. */
  readonly when?: () => boolean;
}

/** The hooks of a block's registers, by register name. */
export type RegisterHookMap<Specs> = { readonly [Name in keyof Specs]?: RegisterHooks };

/** One `Element` for a single register, and an array of them for a register array. */
export type Elements<Spec, Element> = Spec extends { readonly count: number } ? readonly Element[] : Element;

/** A block's own view of its registers: `regs.SCR.value` and `regs.SCR.TEN` read and set the stored bits. */
export type Registers<Specs extends RegisterSpecs> = {
  readonly [Name in keyof Specs]: Elements<Specs[Name], RegisterCell & Record<FieldNames<Specs[Name]>, number>>;
} & {
  /** The port through which firmware reaches them. */
  readonly bus: TargetPort;
  readonly bank: RegisterBank<Specs>;
};

/** A bus access to one register, for traces. */
export interface RegisterEvent {
  readonly register: RegisterLayout;
  readonly command: Command;
  /** The bits read or written, in place. */
  readonly value: number;
  readonly mask: number;
}

/** The options of a {@link RegisterBank}. */
export interface RegisterBankOptions {
  /** Cycles of the block's clock that each access takes; 0 unless given. */
  readonly latency?: number;
  /** Tells a block's banks apart in saved state. */
  readonly name?: string;
}

interface BankOwner {
  readonly clock: Clock;
  report(finding: Finding): void;
}

/** One register of one block. Every slot has the same shape, which keeps decoding fast. */
class Slot {
  readonly end: number;
  readonly readable: boolean;
  readonly writable: boolean;
  readonly peek: RegisterHooks['peek'];
  readonly read: RegisterHooks['read'];
  readonly write: RegisterHooks['write'];
  readonly when: RegisterHooks['when'];

  constructor(
    readonly layout: RegisterLayout,
    readonly cell: RegisterCell,
    hooks: RegisterHooks = {},
  ) {
    this.end = layout.offset + layout.bytes;
    this.readable = isReadable(layout.spec);
    this.writable = layout.spec.access !== 'ro' || hooks.write !== undefined;
    ({ peek: this.peek, read: this.read, write: this.write, when: this.when } = hooks);
  }

  get visible(): number {
    return this.peek === undefined ? this.cell.value & ~this.layout.masks.wo : this.peek(this.layout.index);
  }
}

/** The live registers of one block. It decodes big-endian accesses of any size and alignment into them. */
export class RegisterBank<Specs extends RegisterSpecs = RegisterSpecs>
  implements Target, Saveable<Record<string, number>>
{
  readonly port: TargetPort = new TargetPort(this);
  /** @internal */
  readonly registers: Registers<Specs>;

  private readonly cells: RegisterCell[];
  /** Made on first access, since most firmware touches few of a chip's registers. */
  private readonly slots: (Slot | undefined)[];
  private readonly decoder: RegisterMap['decoder'];
  private readonly latency: number;
  private subject: Subject<RegisterEvent> | undefined = undefined;
  private hasGrantedShortcut = false;

  /** @internal */
  constructor(
    private readonly owner: BankOwner,
    readonly map: RegisterMap<Specs>,
    private readonly hooks: RegisterHookMap<Specs>,
    options: RegisterBankOptions,
  ) {
    checkHooks(hooks, map.specs);
    checkKeys('registers()', options, ['latency', 'name']);
    this.cells = map.registers.map(({ Cell }) => new Cell());
    this.slots = this.cells.map(() => undefined);
    this.decoder = map.decoder;
    this.latency = checkInteger('the latency of registers', options.latency ?? 0, 0);
    const cells = this.arrange<Registers<Specs>>((_, place) => this.cells[place]);
    this.registers = Object.defineProperties(cells, { bus: { value: this.port }, bank: { value: this } });
  }

  /** Emits each bus access, register by register. */
  get accesses$(): Observable<RegisterEvent> {
    if (this.subject === undefined && this.hasGrantedShortcut) this.port.revokeDirect();
    return (this.subject ??= new Subject());
  }

  /** What a debugger would see in every register. */
  inspect(): { register: RegisterLayout; value: number }[] {
    return this.map.registers.map((register, place) => ({ register, value: this.slot(place).visible >>> 0 }));
  }

  /** Builds an object in the shape of the declaration. @internal */
  arrange<Shape>(make: (layout: RegisterLayout, place: number) => unknown): Shape {
    const shape: Record<string, unknown> = {};
    this.map.registers.forEach((layout, place) => {
      const element = make(layout, place);
      if (layout.index > 0) return void (shape[layout.key] as unknown[]).push(element);
      // Unlike assignment by key, this keeps V8's fast properties in a large map.
      const value = layout.spec.count === undefined ? element : [element];
      Object.defineProperty(shape, layout.key, { value, enumerable: true });
    });
    return shape as Shape;
  }

  /** @internal */
  transport(transaction: Transaction): Status {
    const { clock } = this.owner;
    if (!clock.running) {
      if (transaction.command === 'read') transaction.data.fill(0, 0, transaction.size);
      const cure = clock.gate.connected ? `set ${clock.gate.links[0].name}` : 'turn the clock on';
      const message = `accessed while its clock '${clock.name}' is stopped; ${cure} first`;
      this.owner.report({ code: 'gated-block', register: this.nameAt(transaction.address), message });
      return 'ok';
    }
    if (this.latency > 0) transaction.delay = clock.extend(transaction.delay, this.latency);
    if (!this.decode(transaction, false)) this.reportMiss(transaction);
    return 'ok';
  }

  /** Reads show the `peek` value. Writes are refused, since no register write is free of side effects. @internal */
  debug(transaction: Transaction): Status {
    if (transaction.command === 'write') return 'error';
    this.decode(transaction, true);
    return 'ok';
  }

  /** @internal */
  shortcut(address: number, size: number): Shortcut | undefined {
    const readableAt = (offset: number): Slot | undefined =>
      this.decoder[offset]?.map((place) => this.slot(place)).find(({ readable }) => readable);
    const slot = readableAt(address);
    if (slot === undefined || slot.read !== undefined || slot.when !== undefined) return undefined;
    const shift = 8 * (slot.end - address - size);
    if (shift < 0 || readableAt(address + size - 1) !== slot || this.latency > 0 || this.subject) return undefined;
    this.hasGrantedShortcut = true;
    const read = (): number => slot.visible >> shift;
    return { clock: this.owner.clock, read, isSteady: isSteady(slot.peek), bridge: undefined, carry: undefined };
  }

  /** @internal */
  reset(): void {
    this.map.registers.forEach(({ spec, reset }, place) => {
      if (!spec.survivesReset) this.cells[place].value = reset;
    });
  }

  /** @internal */
  save(): Record<string, number> {
    return Object.fromEntries(this.map.registers.map(({ name }, place) => [name, this.cells[place].value >>> 0]));
  }

  /** @internal */
  restore(saved: Partial<Record<string, number>>): void {
    this.map.registers.forEach(({ name, reset }, place) => (this.cells[place].value = saved[name] ?? reset));
  }

  /** Returns whether any register took part. */
  private decode({ command, address, size, data }: Transaction, debug: boolean): boolean {
    const reading = command === 'read';
    let hit = false;
    for (let done = 0; done < size;) {
      const slot = this.slotAt(address + done, reading);
      if (slot === undefined) {
        if (reading) data[done] = 0;
        done++;
        continue;
      }
      hit = true;
      const left = slot.end - address - done;
      const count = Math.min(left, size - done);
      const shift = 8 * (left - count);
      const mask = ((0xffffffff >>> (32 - 8 * count)) << shift) >>> 0;
      if (reading) {
        let value = (debug ? slot.visible : this.read(slot, mask, count)) >>> shift;
        for (let byte = count - 1; byte >= 0; byte--, value >>>= 8) data[done + byte] = value;
      } else {
        let value = 0;
        for (let byte = 0; byte < count; byte++) value = (value << 8) | data[done + byte];
        this.write(slot, (value << shift) >>> 0, mask, count);
      }
      done += count;
    }
    return hit;
  }

  private slotAt(offset: number, reading: boolean): Slot | undefined {
    const places = this.decoder[offset];
    if (places === undefined) return undefined;
    for (const place of places) {
      const slot = this.slot(place);
      if ((reading ? slot.readable : slot.writable) && (slot.when === undefined || slot.when())) return slot;
    }
    return undefined;
  }

  private slot(place: number): Slot {
    return this.slots[place] ?? this.makeSlot(place);
  }

  private makeSlot(place: number): Slot {
    const layout = this.map.registers[place];
    return (this.slots[place] = new Slot(layout, this.cells[place], this.hooks[layout.key]));
  }

  private read(slot: Slot, mask: number, size: number): number {
    const register = slot.layout;
    const value = slot.read === undefined ? slot.visible : slot.read({ index: register.index, mask, size });
    this.subject?.next({ register, command: 'read', value: (value & mask) >>> 0, mask });
    return value;
  }

  private write(slot: Slot, written: number, mask: number, size: number): void {
    const { layout, cell } = slot;
    const { masks } = layout;
    const previous = cell.value;
    const stored = (masks.rw | masks.wo) & mask;
    cell.value = (((previous & ~stored) | (written & stored)) & ~(written & masks.w1c)) >>> 0;
    this.subject?.next({ register: layout, command: 'write', value: written, mask });
    const unusual = (written ^ layout.reset) & mask & (masks.reserved | masks.unmodelled);
    if (unusual !== 0) this.reportBits(layout, unusual, written);
    slot.write?.({ index: layout.index, mask, size, written, previous });
  }

  private reportBits({ name, bytes, fields, masks }: RegisterLayout, unusual: number, written: number): void {
    const reserved = unusual & masks.reserved & written;
    if (reserved !== 0) {
      const message = `a write sets the reserved bits ${hex(reserved, 2 * bytes)}, which are ignored`;
      this.owner.report({ code: 'reserved-bits', severity: 'info', register: name, message });
    }
    for (const field of fields) {
      if (!field.unmodelled || (field.mask & unusual) === 0) continue;
      this.owner.report({ code: 'not-modelled', register: name, message: `${field.name} is not modelled` });
    }
  }

  private reportMiss({ command, address }: Transaction): void {
    const register = this.nameAt(address);
    const outcome = command === 'read' ? 'it reads 0' : 'the write is ignored';
    if (register === undefined) {
      this.owner.report({ code: 'reserved-address', message: `no register at offset ${hex(address, 2)}; ${outcome}` });
    } else {
      const code = command === 'read' ? 'write-only' : 'read-only';
      this.owner.report({ code, severity: 'info', register, message: `the register is ${code}; ${outcome}` });
    }
  }

  private nameAt(offset: number): string | undefined {
    const place = this.decoder[offset]?.[0];
    return place === undefined ? undefined : this.map.registers[place].name;
  }
}

const HOOK_NAMES = ['peek', 'read', 'write', 'when'] as const;

function checkHooks(hooks: RegisterHookMap<RegisterSpecs>, specs: RegisterSpecs): void {
  for (const key of Object.keys(hooks)) {
    if (!(key in specs)) {
      const hint = suggest(key, Object.keys(specs));
      throw new ConfigurationError(`there are hooks for ${key}, which is not a register. ${hint}`);
    }
    const own = hooks[key];
    if (own !== undefined) checkKeys(`register ${key}`, own, HOOK_NAMES, 'hook');
  }
}

/** The specs behind a block's `regs`. */
export type SpecsOf<Block> = Block extends { readonly regs: { readonly bank: RegisterBank<infer Specs> } }
  ? Specs
  : Record<never, RegisterSpec>;
