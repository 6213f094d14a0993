import { Subscription } from 'rxjs';
import { ConfigurationError } from '../errors.js';
import { Pin } from '../ports/pin.js';
import type { AnyPort } from '../ports/port.js';
import { Level } from '../ports/signal.js';
import { TlmPort } from '../ports/tlm.js';
import type { TransactionRecord } from '../ports/transaction.js';
import { splitFields } from '../registers/access.js';
import { suggest } from '../suggest.js';
import type { Duration } from '../units.js';
import type { BlockContext } from './context.js';

/** A signal or pin taking a new value. */
export interface PortChange {
  readonly time: Duration;
  /** The member's path, such as `irq`. */
  readonly port: string;
  readonly value: boolean | number;
}

/** One register's part in a bus access. */
export interface RegisterRecord {
  readonly time: Duration;
  readonly register: string;
  readonly command: 'read' | 'write';
  readonly value: number;
  readonly fields: Record<string, number>;
}

/**
 * Records what crosses a block's ports, without changing the run. It keeps all of it until {@link clear}; for a long
 * run, subscribe to a port's stream instead.
 *
 * @example
 * ```ts
 * const spy = machine.spy('slt0');
 * machine.run(ms(1));
 * expect(spy.valuesOf('irq')).toEqual([true, false]);
 * ```
 */
export class Spy {
  readonly transactions: TransactionRecord[] = [];
  readonly registers: RegisterRecord[] = [];
  readonly changes: PortChange[] = [];

  private readonly subscription = new Subscription();
  private block: BlockContext | undefined;

  /** The values written to one register. */
  writesTo(register: string): number[] {
    const known = this.block?.banks.flatMap(({ map }) => map.registers.map(({ name }) => name));
    this.refuseUnknown('register', register, known);
    return this.registers
      .filter((record) => record.register === register && record.command === 'write')
      .map(({ value }) => value);
  }

  /** The values that one signal or pin has taken. */
  valuesOf(port: string): (boolean | number)[] {
    const known = this.block && [...this.block.ports].filter(([, member]) => hasValue(member)).map(([path]) => path);
    this.refuseUnknown('signal or pin', port, known);
    return this.changes.filter((change) => change.port === port).map(({ value }) => value);
  }

  /** Forgets what has been recorded. */
  clear(): void {
    this.transactions.length = this.registers.length = this.changes.length = 0;
  }

  /** Stops recording. */
  detach(): void {
    this.subscription.unsubscribe();
  }

  /** @internal */
  attach(block: BlockContext): void {
    const { ports, banks } = (this.block = block);
    const { scheduler } = block.simulation;
    for (const [path, port] of ports) {
      if (port instanceof TlmPort) {
        this.subscription.add(port.transactions$.subscribe((record) => this.transactions.push(record)));
      } else if (hasValue(port)) {
        const record = (value: boolean): unknown => this.changes.push({ time: scheduler.now(), port: path, value });
        this.subscription.add((port as Pin).changes$.subscribe(record));
      }
    }
    for (const bank of banks) {
      this.subscription.add(
        bank.accesses$.subscribe(({ register, command, value }) => {
          const fields = splitFields(register, value);
          this.registers.push({ time: scheduler.now(), register: register.name, command, value, fields });
        }),
      );
    }
  }

  /** An empty list for a misspelt name would let a test that expects nothing pass. */
  private refuseUnknown(kind: string, name: string, known: readonly string[] | undefined): void {
    if (known === undefined || known.includes(name)) return;
    throw new ConfigurationError(`'${this.block?.name}' has no ${kind} '${name}'. ${suggest(String(name), known)}`);
  }
}

function hasValue(port: AnyPort): boolean {
  return port instanceof Level || port instanceof Pin;
}
