import { Subject, type Observable } from 'rxjs';
import { checkKeys } from '../checks.js';
import { Port, type AnyPort, type PortOptions } from './port.js';
import type { Shortcut } from './shortcut.js';
import type { DirectRegion, Status, Target, Transaction, TransactionRecord } from './transaction.js';

/** Either end of a transaction-level connection. */
export abstract class TlmPort<Kind extends string, Mate extends string, Wire = undefined> extends Port<
  Kind,
  Mate,
  Wire
> {
  /** @internal */
  protected subject: Subject<TransactionRecord> | undefined = undefined;
  private revokeShortcuts: (() => void) | undefined = undefined;

  /** Emits each timed transaction through this port once it has a result. Direct and debug accesses do not show. */
  get transactions$(): Observable<TransactionRecord> {
    if (this.subject !== undefined) return this.subject;
    const subject = (this.subject = new Subject<TransactionRecord>());
    this.revokeShortcuts?.();
    return subject;
  }

  /** Passes a shortcut on, unless it would hide transactions from this port's observers. @internal */
  protected passOn(shortcut: Shortcut | undefined, revoke: () => void): Shortcut | undefined {
    if (shortcut === undefined || this.subject !== undefined) return undefined;
    this.revokeShortcuts = revoke;
    return shortcut;
  }

  /** Callers pass their own `subject`: read here, from ports of every class, it would be slow to find. @internal */
  protected finish(transaction: Transaction, status: Status, subject: Subject<TransactionRecord> | undefined): Status {
    transaction.status = status;
    if (subject !== undefined) this.emit(subject, transaction);
    return status;
  }

  private emit(subject: Subject<TransactionRecord>, transaction: Transaction): void {
    if (!subject.observed || transaction.status === 'pending') return;
    const { delay, initiator, command, address, size, value, status, supervisor, fetch } = transaction;
    const data = transaction.data.slice(0, size);
    const [time, port] = [this.now, this.name];
    subject.next({ time, delay, port, initiator, command, address, size, value, data, status, supervisor, fetch });
  }
}

/** The options of an {@link InitiatorPort} or {@link AddressMap}. */
export interface InitiatorOptions extends PortOptions {
  /** Gets the result of a transaction that was answered `pending`. It may be a copy of the one that was sent. */
  readonly onComplete?: (transaction: Transaction) => void;
  /** Every {@link DirectRegion} got through this port is void from now on. */
  readonly onRevokeDirect?: () => void;
}

/** What all ports that issue transactions share: the calls that come back from a target. */
export abstract class InitiatorSide<Wire = undefined> extends TlmPort<'tlm initiator', 'tlm target', Wire> {
  constructor(private readonly callbacks: InitiatorOptions = {}) {
    super(
      'tlm initiator',
      'tlm target',
      checkKeys('an initiator port', callbacks, ['required', 'onComplete', 'onRevokeDirect']),
    );
  }

  /** Called by the target's port. @internal */
  completed(transaction: Transaction, status: Status): void {
    this.finish(transaction, status, this.subject);
    this.callbacks.onComplete?.(transaction);
  }

  /** Called by the target's port. @internal */
  directRevoked(): void {
    this.callbacks.onRevokeDirect?.();
  }
}

/**
 * Issues transactions to one target. While open, it answers `unclaimed`.
 *
 * @example
 * ```ts
 * const transaction = new Transaction(this.name);
 * if (this.master.transport(transaction.read(0x1000, 4)) === 'ok') use(transaction.value);
 * ```
 */
export class InitiatorPort extends InitiatorSide implements Required<Target> {
  private target: TargetPort | undefined = undefined;

  attach(other: AnyPort): void {
    this.target = other as TargetPort;
  }

  transport(transaction: Transaction): Status {
    return this.finish(
      transaction,
      this.target === undefined ? 'unclaimed' : this.target.transport(transaction),
      this.subject,
    );
  }

  debug(transaction: Transaction): Status {
    return this.target?.debug(transaction) ?? 'unclaimed';
  }

  direct(address: number): DirectRegion | undefined {
    return this.target?.direct(address);
  }

  /** @internal */
  shortcut(address: number, size: number): Shortcut | undefined {
    return this.passOn(this.target?.shortcut(address, size), () => this.directRevoked());
  }

  claims(address: number): boolean {
    return this.target?.claims(address) ?? false;
  }
}

/**
 * Takes transactions from any number of initiators and hands them to a {@link Target}.
 *
 * @example
 * ```ts
 * readonly bus = new TargetPort({ transport: (transaction) => this.access(transaction) });
 * ```
 */
export class TargetPort extends TlmPort<'tlm target', 'tlm initiator'> implements Required<Target> {
  /** The target with nothing in front of it. */
  private readonly original: Target;
  /** What each interceptor passes on to, innermost first. It is re-aimed when the one inside is taken out. */
  private readonly relays: TargetPort[] = [];

  constructor(
    private target: Target,
    options?: PortOptions,
  ) {
    super('tlm target', 'tlm initiator', options);
    this.original = target;
  }

  override get manyLinks(): boolean {
    return true;
  }

  attach(): void {
    // Initiators are reached through `links`.
  }

  transport(transaction: Transaction): Status {
    return this.finish(transaction, this.target.transport(transaction), this.subject);
  }

  debug(transaction: Transaction): Status {
    return this.target.debug?.(transaction) ?? 'error';
  }

  direct(address: number): DirectRegion | undefined {
    return this.target.direct?.(address);
  }

  /** @internal */
  shortcut(address: number, size: number): Shortcut | undefined {
    if (this.target !== this.original) return undefined;
    return this.passOn(this.target.shortcut?.(address, size), () => this.revokeDirect());
  }

  claims(address: number): boolean {
    return this.target.claims?.(address) ?? true;
  }

  /** Ends a transaction that was answered `pending`. A port that does so must have only one initiator. */
  complete(transaction: Transaction, status: Status): void {
    this.finish(transaction, status, this.subject);
    (this.links[0] as InitiatorSide<unknown> | undefined)?.completed(transaction, status);
  }

  /** Voids every direct region granted through this port. Call it whenever decoding or protection changes. */
  revokeDirect(): void {
    for (const initiator of this.links) (initiator as InitiatorSide<unknown>).directRevoked();
  }

  /**
   * Puts something in front of the target, to delay, alter or fail its transactions. Returns the way to undo that.
   *
   * @example
   * ```ts
   * const undo = flash.bus.intercept((inner) => ({ ...inner, transport: () => 'error', direct: undefined }));
   * ```
   */
  intercept(wrap: (inner: Target) => Target): () => void {
    const { relays } = this;
    const relay = new TargetPort(this.target);
    this.target = wrap({
      transport: (transaction) => relay.transport(transaction),
      debug: (transaction) => relay.debug(transaction),
      direct: (address) => relay.direct(address),
      claims: (address) => relay.claims(address),
    });
    relays.push(relay);
    this.revokeDirect();
    return () => {
      const index = relays.indexOf(relay);
      if (index < 0) return;
      relays.splice(index, 1);
      (relays.at(index) ?? this).target = relay.target;
      this.revokeDirect();
    };
  }
}
