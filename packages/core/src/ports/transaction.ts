import { copyLongwords, isBurst } from '../longwords.js';
import type { Memory } from '../state/memory.js';
import type { Duration } from '../units.js';
import type { Shortcut } from './shortcut.js';

/** How a transaction ended. Failure is a status, never an exception. */
export type Status =
  | 'ok'
  /** The target, or a bus watchdog, signalled a transfer error. */
  | 'error'
  /** No target has this address, so nothing acknowledges it. */
  | 'unclaimed'
  /** The target has the address and never ends the cycle. */
  | 'stalled'
  /** The target cannot take it yet and has done nothing; the bus repeats it. */
  | 'retry'
  /** Only from an arbitrated bus to its master: the port's `onComplete` gets the result later. */
  | 'pending';

/** The direction of a transaction, as its initiator sees it. */
export type Command = 'read' | 'write';

/** A transaction as plain data, for saving one that is under way. */
export type SavedTransaction = Pick<
  Transaction,
  'command' | 'address' | 'initiator' | 'supervisor' | 'fetch' | 'lock' | 'data'
>;

/** One read or write. Initiators reuse theirs, so a target must not keep it past the call. */
export class Transaction {
  command: Command = 'read';
  /** Unsigned, and relative to the window of whichever target is looking. */
  address = 0;
  /** In bytes. */
  size = 4;
  /** The first `size` bytes count, in address order. */
  data: Uint8Array = new Uint8Array(32);
  /** The time from now until the transaction is over. Each hop adds its part, usually with `clock.extend`. */
  delay: Duration = 0;
  /** Filled in by the initiator's port. */
  status: Status = 'ok';
  supervisor = true;
  /** An instruction fetch. */
  fetch = false;
  /** Part of an indivisible read-modify-write. */
  lock = false;
  /** A write that its initiator does not wait for, and whose answer it can take before the grant. @internal */
  posted = false;
  #viewed: Uint8Array | undefined = undefined;
  #view: DataView | undefined = undefined;

  /** `initiator` names the block that issues it. */
  constructor(public initiator = 'host') {}

  /** The data of up to four bytes as an unsigned big-endian number. */
  get value(): number {
    const { data, size } = this;
    let value = 0;
    for (let index = 0; index < size; index++) value = (value << 8) | data[index];
    return value >>> 0;
  }

  set value(value: number) {
    for (let index = this.size - 1; index >= 0; index--, value >>>= 8) this.data[index] = value;
  }

  /** `data` as a view, which is made when first needed. @internal */
  get view(): DataView {
    return this.#viewed === this.data ? (this.#view as DataView) : this.makeView();
  }

  /** Makes this a fresh read. */
  read(address: number, size: number): this {
    return this.prepare('read', address, size);
  }

  /** Makes this a fresh write of a number, or of the first `size` bytes of an array. */
  write(address: number, size: number, data: number | Uint8Array): this {
    this.prepare('write', address, size);
    if (typeof data === 'number') this.value = data;
    else if (size > 16 && size === data.length) this.data.set(data);
    else for (let index = 0, own = this.data; index < size; index++) own[index] = data[index];
    return this;
  }

  /** Makes this a fresh copy of another, but for the data of a read. @internal */
  copyFrom(other: Transaction): void {
    const { command, address, size } = other;
    this.prepare(command, address, size);
    if (command === 'write' && isBurst(size)) copyLongwords(other.view, 0, this.view, 0, size);
    else if (command === 'write') this.write(address, size, other.data);
    this.initiator = other.initiator;
    this.supervisor = other.supervisor;
    this.fetch = other.fetch;
    this.lock = other.lock;
  }

  save(): SavedTransaction {
    const { command, address, initiator, supervisor, fetch, lock } = this;
    return { command, address, initiator, supervisor, fetch, lock, data: this.data.slice(0, this.size) };
  }

  restore({ data, ...attributes }: SavedTransaction): void {
    this.write(attributes.address, data.length, data);
    Object.assign(this, attributes);
  }

  private prepare(command: Command, address: number, size: number): this {
    this.command = command;
    this.address = address >>> 0;
    this.size = size;
    this.delay = 0;
    if (size > this.data.length) this.grow();
    return this;
  }

  private makeView(): DataView {
    const { data } = this;
    this.#viewed = data;
    return (this.#view = new DataView(data.buffer, data.byteOffset, data.length));
  }

  private grow(): void {
    this.data = new Uint8Array(this.size);
  }
}

/** A finished transaction, as observers see it. */
export interface TransactionRecord {
  /** When the port gave its answer. */
  readonly time: Duration;
  /** How much later the transaction was over. */
  readonly delay: Duration;
  /** The port that saw it. */
  readonly port: string;
  readonly initiator: string;
  readonly command: Command;
  readonly address: number;
  readonly size: number;
  /** The data as a number; its last four bytes if there are more. */
  readonly value: number;
  readonly data: Uint8Array;
  readonly status: Status;
  readonly supervisor: boolean;
  readonly fetch: boolean;
}

/** Leave to reach a memory's bytes without transactions, until the target revokes it. */
export interface DirectRegion {
  /** The first address covered, as the one who asked sees it. */
  readonly start: number;
  readonly size: number;
  readonly memory: Memory;
  /** Where `start` lies in the memory. */
  readonly offset: number;
  /** Whoever writes must tell `memory.written()`. */
  readonly writable: boolean;
}

/** What answers transactions. */
export interface Target {
  /** Carries out the access now, and adds its latency to `transaction.delay`. */
  transport(transaction: Transaction): Status;
  /** A debugger's or loader's access: no time, and no side effect but the bytes written. Refused if absent. */
  debug?(transaction: Transaction): Status;
  /** Grants direct access to the memory around an address, if it is plain memory. */
  direct?(address: number): DirectRegion | undefined;
  /** Grants a shortcut to a register, if reading it has no side effect. @internal */
  shortcut?(address: number, size: number): Shortcut | undefined;
  /** For a target that decodes addresses itself: whether it would take this one. True if absent. */
  claims?(address: number): boolean;
}
