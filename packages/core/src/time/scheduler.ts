import type { SchedulerAction, SchedulerLike, Subscription } from 'rxjs';
import { ConfigurationError, SimulationError } from '../errors.js';
import { formatDuration } from '../format.js';
import type { Duration } from '../units.js';
import { EventQueue } from './event-queue.js';
import type { QueuedEvent } from './queued-event.js';
import { ScheduledWork } from './scheduled-work.js';

/** Doubles count picoseconds exactly below this, with room for a sum. */
export const EXACT_RANGE = 2 ** 52;
/** Orders from here up belong to runners, which yield to every ordinary event of the same instant. */
const FIRST_RUNNER_ORDER = 2 ** 52;
/** Time is kept from an epoch that moves on about this often (9 minutes), so that it stays exact. */
const EPOCH_SPAN = 2 ** 49;
const MOST_EVENTS_IN_AN_INSTANT = 10_000_000;

/**
 * Runs events in order of simulated time, then of arming. It is an RxJS scheduler whose unit is the picosecond.
 *
 * @example
 * ```ts
 * const scheduler = new Scheduler();
 * timer(ms(5), scheduler).subscribe(() => console.log(scheduler.seconds));
 * scheduler.runFor(ms(10));
 * ```
 */
export class Scheduler implements SchedulerLike {
  /** The time of the epoch since power-on. @internal */
  epoch = 0n;
  /** The present, in picoseconds from the epoch. @internal */
  present = 0;
  /** Called after the epoch has moved. @internal */
  readonly epochListeners: (() => void)[] = [];

  private readonly queue = new EventQueue();
  private roundedEpoch = 0;
  /** The first instant that the present run does not reach. */
  private limit = 0;
  private nextOrder = 0;
  private runnerCount = 0;
  private firingOrder = 0;
  private running = false;
  private stopped = false;
  private failure: { error: unknown } | undefined = undefined;

  /** Picoseconds since power-on. Rounded after 2.5 hours; {@link exactTime} never is. */
  now(): Duration {
    return this.roundedEpoch + this.present;
  }

  /** Picoseconds since power-on. */
  get exactTime(): bigint {
    return this.epoch + BigInt(this.present);
  }

  /** Seconds since power-on. */
  get seconds(): number {
    return this.now() / 1e12;
  }

  /** The time until the next event, or `Infinity` if none is waiting. */
  get untilNextEvent(): Duration {
    const { soon } = this.queue;
    return soon.length === 0 ? Infinity : soon[0].due - this.present;
  }

  schedule<T>(work: (this: SchedulerAction<T>, state: T) => void, delay: Duration = 0, state?: T): Subscription {
    return this.ownedBy('the host').schedule(work as (state?: T) => void, delay, state);
  }

  /** This scheduler, with the work put on it attributed to `owner`. @internal */
  ownedBy(owner: string): SchedulerLike {
    return {
      now: () => this.now(),
      schedule: <T>(work: (this: SchedulerAction<T>, state?: T) => void, delay?: number, state?: T) =>
        new ScheduledWork(this, owner, work).schedule(state, delay),
    };
  }

  /** The owners of RxJS work that is still waiting. Such work is a closure and cannot be saved. @internal */
  get ownersOfPendingWork(): string[] {
    return [...new Set(this.queue.all().flatMap(ScheduledWork.ownerOf))];
  }

  /**
   * Runs every event up to and including `duration` from now, or until {@link stop}. With `Infinity` it also returns
   * when no event is left. An error in an event is thrown from here.
   *
   * @returns false if the run was stopped.
   */
  runFor(duration: Duration): boolean {
    if (this.running) throw new SimulationError('A model cannot run the scheduler from inside an event.');
    checkDelay(duration);
    this.throwIfFailed();
    this.running = true;
    this.stopped = false;
    try {
      if (duration <= EPOCH_SPAN) this.runSlice(Math.round(duration));
      else this.runLong(duration);
    } finally {
      this.running = false;
      this.limit = 0;
    }
    this.throwIfFailed();
    return !this.stopped;
  }

  /** Ends the present run once the present event returns. */
  stop(): void {
    this.stopped = true;
    this.limit = 0;
  }

  /** Ends the present run, or else the next one, by throwing `error` from it. */
  fail(error: unknown): void {
    this.failure ??= { error };
    this.stop();
  }

  /** Throws the error given to {@link fail}, once. @internal */
  throwIfFailed(): void {
    if (this.failure === undefined) return;
    const { error } = this.failure;
    this.failure = undefined;
    throw error;
  }

  /**
   * Moves time on from inside an event, unless another event or the end of the run comes first. It saves an alarm
   * when nothing else could have happened meanwhile; the caller must get the same result by waiting.
   */
  tryAdvance(delay: Duration): boolean {
    const { soon } = this.queue;
    const target = this.present + delay;
    if (target >= this.limit || (soon.length > 0 && target >= soon[0].due && target >= this.horizon)) return false;
    this.present = target;
    return true;
  }

  /** The first instant, from the epoch, at which the firing event must not act. @internal */
  get horizon(): number {
    const { soon } = this.queue;
    if (soon.length === 0) return this.limit;
    const next = soon[0];
    const goesFirst = this.firingOrder >= FIRST_RUNNER_ORDER && this.firingOrder < next.order;
    return Math.min(this.limit, goesFirst ? next.due + 1 : next.due);
  }

  /** @internal */
  takeOrder(): number {
    return this.nextOrder++;
  }

  /** @internal */
  takeRunnerOrder(): number {
    return FIRST_RUNNER_ORDER + this.runnerCount++;
  }

  /** Queues an event whose order is set, `delay` from now. @internal */
  queueAfter(event: QueuedEvent, delay: Duration): void {
    if (delay >= 0 && delay < EXACT_RANGE) {
      this.queueAt(event, this.present + Math.round(delay));
      return;
    }
    checkDelay(delay);
    if (delay === Infinity) this.dequeue(event);
    else this.queueAtExact(event, this.exactTime + BigInt(delay));
  }

  /** Queues an event at a time from the epoch. @internal */
  queueAt(event: QueuedEvent, due: number): void {
    event.due = due > this.present ? due : this.present;
    event.exactDue = undefined;
    this.queue.place(event);
  }

  /** Queues an event at a time since power-on. @internal */
  queueAtExact(event: QueuedEvent, time: bigint): void {
    const due = Number(time - this.epoch);
    this.queueAt(event, due);
    if (due >= EXACT_RANGE) event.exactDue = time;
  }

  /** @internal */
  dequeue(event: QueuedEvent): void {
    this.queue.remove(event);
  }

  /** Jumps to a saved time. Events that stay queued keep their distance from the present. @internal */
  restore(time: bigint, ordersUsed: number): void {
    this.moveEpoch(0n);
    const jump = time - this.epoch;
    for (const event of this.queue.all()) {
      if (event.exactDue !== undefined) event.exactDue += jump;
    }
    this.setEpoch(time);
    this.nextOrder = Math.max(this.nextOrder, ordersUsed);
  }

  private runLong(duration: Duration): void {
    const end = duration === Infinity ? undefined : this.exactTime + BigInt(Math.round(duration));
    while (!this.stopped) {
      const next = this.queue.soon.at(0);
      if (next === undefined) {
        if (end !== undefined) this.moveEpoch(end - this.exactTime);
        return;
      }
      const nextTime = next.exactDue ?? this.epoch + BigInt(next.due);
      this.moveEpoch((end !== undefined && end < nextTime ? end : this.earliestOf(nextTime)) - this.exactTime);
      const left = end === undefined ? Infinity : Number(end - this.exactTime);
      if (left <= EPOCH_SPAN) return this.runSlice(left);
      this.fireThrough(EPOCH_SPAN);
    }
  }

  /** Distant events that round to the same key may stand in the wrong order until the epoch nears them. */
  private earliestOf(time: bigint): bigint {
    return this.queue.all().reduce((least, { exactDue }) => (exactDue && exactDue < least ? exactDue : least), time);
  }

  private runSlice(duration: number): void {
    if (this.present >= EPOCH_SPAN) this.moveEpoch(0n);
    const end = this.present + duration;
    this.fireThrough(end);
    if (!this.stopped) this.present = end;
  }

  private fireThrough(end: number): void {
    const { queue } = this;
    const { soon } = queue;
    let eventsThisInstant = 0;
    this.limit = end + 1;
    while (soon.length > 0) {
      const event = soon[0];
      if (event.due >= this.limit) return;
      if (event.due > this.present) {
        this.present = event.due;
        eventsThisInstant = 0;
      }
      queue.take(event);
      event.cycle = -1;
      this.firingOrder = event.order;
      const start = this.present;
      event.action();
      if (this.present === start && ++eventsThisInstant > MOST_EVENTS_IN_AN_INSTANT) {
        throw new SimulationError(`Time is stuck at ${formatDuration(this.now())}: a model re-arms with no delay.`);
      }
    }
  }

  /** Makes the epoch, and the present, `ahead` picoseconds from now. No event may be due before then. */
  private moveEpoch(ahead: bigint): void {
    const epoch = this.exactTime + ahead;
    const shift = Number(epoch - this.epoch);
    this.queue.retime((event) => {
      event.due = event.exactDue === undefined ? event.due - shift : Number(event.exactDue - epoch);
      if (event.due < EXACT_RANGE) event.exactDue = undefined;
    });
    this.setEpoch(epoch);
  }

  private setEpoch(epoch: bigint): void {
    this.epoch = epoch;
    this.roundedEpoch = Number(epoch);
    this.present = 0;
    for (const listener of this.epochListeners) listener();
  }
}

function checkDelay(delay: Duration): void {
  if (!(delay >= 0)) throw new ConfigurationError(`A duration must be zero or more, not ${delay}.`);
}
