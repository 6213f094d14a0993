import { copyLongwords, isBurst } from '../longwords.js';
import type { Memory } from '../state/memory.js';
import type { Clock } from '../time/clock.js';
import type { DirectRegion, Status, Target, Transaction } from './transaction.js';

/** Answers transactions from a {@link Memory}, with debug and direct access. */
export class MemoryTarget implements Target {
  /** Each access takes `latency` cycles of `clock`, if that is given. */
  constructor(
    private readonly memory: Memory,
    private readonly timing?: { readonly clock: Clock; readonly latency: number },
  ) {}

  transport(transaction: Transaction): Status {
    if (this.timing !== undefined) transaction.delay = this.timing.clock.extend(transaction.delay, this.timing.latency);
    return this.debug(transaction);
  }

  debug(transaction: Transaction): Status {
    const { command, address, size, data } = transaction;
    if (address + size > this.memory.size) return 'unclaimed';
    if (isBurst(size)) this.transferBurst(transaction);
    else if (command === 'read') this.memory.read(address, data, size);
    else this.memory.write(address, data, size);
    return 'ok';
  }

  direct(address: number): DirectRegion | undefined {
    const { memory } = this;
    return this.claims(address) ? { start: 0, size: memory.size, memory, offset: 0, writable: true } : undefined;
  }

  claims(address: number): boolean {
    return address < this.memory.size;
  }

  private transferBurst({ command, address, size, view }: Transaction): void {
    const { memory } = this;
    if (command === 'read') return copyLongwords(memory.view, address, view, 0, size);
    copyLongwords(view, 0, memory.view, address, size);
    memory.written(address, size);
  }
}
