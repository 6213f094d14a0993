import { hex, type InitiatorPort, type Saveable, type Transaction } from '@coldsim/core';
import type { Processor } from '../processor.js';

/** A finished transaction of the instruction under way. */
type Answer = { address: number; write: boolean; ok: boolean; data: Uint8Array };

/** An answer whose `data` may be longer than its transaction was. */
type Entry = Answer & { size: number };

type SavedAnswers = { answers: Answer[]; waiting: boolean };

/** `later` means that the instruction has been suspended, and will run again from its start. */
export type Outcome = 'ok' | 'error' | 'later';

/**
 * Carries the core's transactions to its ports. An instruction that has to wait is abandoned and later restarted; the
 * transactions that it had finished by then are answered from a log, so that no device sees one twice.
 */
export class BusInterface implements Saveable<SavedAnswers> {
  /** Reused from one instruction to the next. The first `count` are valid, for the instruction numbered `owner`. */
  private answers: Entry[] = [];
  private count = 0;
  private owner = -1;
  private position = 0;
  private waiting = false;

  constructor(private readonly core: Processor) {}

  /** Sends a transaction, and holds the core up for its latency. */
  transfer(port: InitiatorPort, transaction: Transaction): Outcome {
    const { core } = this;
    const { timeline } = core;
    const answer = this.replay(transaction);
    if (answer) return answer;
    if (!core.memory.system.synchronize()) return 'later';
    if (!timeline.synchronize()) return this.later();

    const status = port.transport(transaction);
    if (status === 'pending' || status === 'stalled') {
      if (status === 'stalled') {
        const message = `nothing ends the ${transaction.command} at ${hex(transaction.address)}, so the core hangs`;
        core.services.report({ code: 'core-stalled', severity: 'error', message });
      }
      this.waiting = true;
      core.stall();
      return this.later();
    }
    timeline.waitUntil(core.services.clock.cycleAfter(transaction.delay));
    timeline.heedHorizon();
    if (status === 'retry') {
      timeline.waitUntil(timeline.now + 1);
      return this.later();
    }
    this.record(transaction, status === 'ok');
    this.position = this.count;
    return status === 'ok' ? 'ok' : 'error';
  }

  /** Logs an access that was served without the bus but must not happen twice. `replay` has just missed it. */
  note(transaction: Transaction): void {
    this.record(transaction, true);
    this.position = this.count;
  }

  /** Whether the instruction under way has made a logged write. `replay` has just been called. */
  get hasWritten(): boolean {
    for (let index = 0; index < this.position; index++) if (this.answers[index].write) return true;
    return false;
  }

  /** Whether the instruction under way has logged nothing, in this attempt or an earlier one. */
  get isBlank(): boolean {
    return this.count === 0 || this.owner !== this.core.timeline.instructions;
  }

  /** Takes the result of the transaction that was answered `pending`. */
  completed(transaction: Transaction): void {
    if (!this.waiting) return;
    this.waiting = false;
    if (transaction.status !== 'retry') this.record(transaction, transaction.status === 'ok');
    this.core.endStall(transaction.delay);
  }

  /** Starts the log again from its first answer, for an instruction that will restart. */
  rewind(): void {
    if (this.owner !== this.core.timeline.instructions) this.forget();
    this.position = 0;
  }

  /** Empties the log. Completing an instruction does so by itself. */
  forget(): void {
    this.owner = this.core.timeline.instructions;
    this.count = this.position = 0;
  }

  reset(): void {
    this.restore({ answers: [], waiting: false });
  }

  save(): SavedAnswers {
    const live = this.core.state.resuming ? this.answers.slice(0, this.count) : [];
    return {
      answers: live.map(({ address, write, ok, data, size }) => ({ address, write, ok, data: data.slice(0, size) })),
      waiting: this.waiting,
    };
  }

  /** The core's state must have been restored. */
  restore({ answers, waiting }: SavedAnswers): void {
    this.forget();
    this.answers = answers.map(({ address, write, ok, data }) => ({
      address,
      write,
      ok,
      data: data.slice(),
      size: data.length,
    }));
    this.count = answers.length;
    this.waiting = waiting;
  }

  private later(): Outcome {
    this.core.suspend();
    return 'later';
  }

  /**
   * Answers a transaction from the log, if an earlier attempt made it. An answer may be passed over: a cache line that
   * was filled before the restart is not asked for again.
   */
  replay(transaction: Transaction): Outcome | undefined {
    if (this.owner !== this.core.timeline.instructions) this.forget();
    for (let index = this.position; index < this.count; index++) {
      const { address, write, ok, data, size } = this.answers[index];
      const isSame = write === (transaction.command === 'write') && size === transaction.size;
      if (address !== transaction.address || !isSame) continue;
      this.position = index + 1;
      if (!write) transaction.data.set(data.subarray(0, size));
      return ok ? 'ok' : 'error';
    }
    return undefined;
  }

  private record({ address, command, size, data }: Transaction, ok: boolean): void {
    const answer = (this.answers[this.count++] ??= { address, write: false, ok, data: new Uint8Array(size), size });
    if (answer.data.length < size) answer.data = new Uint8Array(size);
    for (let index = 0; index < size; index++) answer.data[index] = data[index];
    answer.address = address;
    answer.write = command === 'write';
    answer.ok = ok;
    answer.size = size;
  }
}
