import { Subject, type Observable } from 'rxjs';
import { ConfigurationError } from '../errors.js';
import { SignalInput } from '../ports/signal.js';
import type { Duration, Frequency } from '../units.js';
import { EdgeGrid } from './edge-grid.js';
import type { QueuedEvent } from './queued-event.js';
import { fraction, simplestFraction, toNumber, type Fraction } from './fraction.js';
import { EXACT_RANGE, type Scheduler } from './scheduler.js';

/** How a clock follows its parent. */
export interface ClockRatio {
  readonly multiply?: number;
  readonly divide?: number;
}

/** A clock's part of a snapshot. */
export type SavedClock = { rate: [string, string]; gate: boolean; cycles: number };

const PICOSECONDS_PER_SECOND = 10n ** 12n;
/** Added to the present, this still leaves a double exact. */
const LONGEST_PLAIN_DELAY = 2 ** 51;

/**
 * A node of the clock tree. It never ticks: cycles and edges are worked out from the time, in exact ratios.
 *
 * @example
 * ```ts
 * const clkin = new Clock(scheduler, 'clkin', MHz(50));
 * const bus = clkin.derive('bus', { multiply: 2 });
 * ```
 */
export class Clock {
  /** Stops this clock and those derived from it while it is negated. */
  readonly gate: SignalInput = new SignalInput(() => this.propagate(), { idle: true });
  /** Alarms that may count this clock's cycles. @internal */
  readonly alarms: QueuedEvent[] = [];
  /** The clock that this one is derived from. */
  readonly parent: Clock | undefined;

  private readonly children: Clock[] = [];
  private changeSubject: Subject<Clock> | undefined;
  /** Hertz for a root, else the ratio to the parent. */
  private rate: Fraction;
  private hertz: Fraction;
  private roundedHertz: Frequency;
  private grid: EdgeGrid;
  private isRunning: boolean;
  /** The cycle count minus the grid's edge number, or the count itself while stopped. */
  private offset = 0;
  /**
   * Most clocks have a period of whole picoseconds, and while they run they do without the grid: cycle `baseCycle`
   * lies `baseTime` from the epoch. Otherwise the period is 0.
   */
  private period = 0;
  private baseCycle = 0;
  private baseTime = 0;
  /** The periods from the base to the edge whose time was last asked for. The next question is often the reverse. */
  private recentPeriods = 0.5;

  constructor(
    private readonly scheduler: Scheduler,
    readonly name: string,
    source: Frequency | (ClockRatio & { readonly parent: Clock }),
  ) {
    this.parent = typeof source === 'object' ? source.parent : undefined;
    this.parent?.children.push(this);
    this.gate.name = `${name}.gate`;
    this.rate = this.rateOf(source);
    this.hertz = this.computeHertz();
    this.roundedHertz = toNumber(this.hertz);
    this.grid = this.makeGrid();
    this.isRunning = this.parent?.running ?? true;
    this.setCycles(0);
    scheduler.epochListeners.push(() => {
      this.grid.anchor();
      this.setBase();
    });
  }

  /** Makes a clock that runs at an exact ratio to this one. */
  derive(name: string, ratio: ClockRatio = {}): Clock {
    return new Clock(this.scheduler, name, { ...ratio, parent: this });
  }

  /** This clock and all that are derived from it. */
  get tree(): Clock[] {
    return [this, ...this.children.flatMap((child) => child.tree)];
  }

  /** The frequency when running. */
  get frequency(): Frequency {
    return this.roundedHertz;
  }

  get running(): boolean {
    return this.isRunning;
  }

  /** Emits when the clock is stopped, started or retuned. */
  get changes$(): Observable<Clock> {
    return (this.changeSubject ??= new Subject());
  }

  /** The edges so far, one that falls on the present instant included. */
  get cycles(): number {
    return this.cycleAt(this.scheduler.present);
  }

  /** The first edge at or after `delay` from now. */
  cycleAfter(delay: Duration): number {
    const { period } = this;
    if (period === 0 || delay > LONGEST_PLAIN_DELAY) return this.cycleAfterOnGrid(delay);
    return this.baseCycle + this.periodsCovering(this.scheduler.present - this.baseTime + delay);
  }

  /** The time from now until an edge: negative for a past one, `Infinity` while the clock is stopped. */
  untilCycle(cycle: number): Duration {
    const { period } = this;
    if (period === 0) return this.untilCycleOnGrid(cycle);
    this.recentPeriods = cycle - this.baseCycle;
    return this.recentPeriods * period + (this.baseTime - this.scheduler.present);
  }

  /**
   * Adds work in this domain to a delay from now: the wait for the next edge, then `cycles`. A target accounts for its
   * latency with `transaction.delay = clock.extend(transaction.delay, cycles)`. Gating is ignored.
   */
  extend(delay: Duration, cycles: number): Duration {
    const { period } = this;
    if (period === 0) return this.extendOnGrid(delay, cycles);
    const sinceBase = this.scheduler.present - this.baseTime;
    this.recentPeriods = this.periodsCovering(sinceBase + delay) + cycles;
    return this.recentPeriods * period - sinceBase;
  }

  /** How long a number of cycles lasts, to the nearest picosecond. */
  durationOf(cycles: number): Duration {
    return Math.round((cycles * 1e12) / this.frequency);
  }

  /** How many cycles it takes to cover a duration. */
  cyclesIn(duration: Duration): number {
    const scale = this.hertz.denominator * PICOSECONDS_PER_SECOND;
    return Number((BigInt(Math.round(duration)) * this.hertz.numerator + scale - 1n) / scale);
  }

  /** For a runner: the first cycle at which it may not start anything, since an event or the run's end comes first. */
  get horizon(): number {
    const { horizon, present } = this.scheduler;
    return this.isRunning && horizon > present ? this.cycleAt(horizon - 1) + 1 : this.cycles;
  }

  /** For a runner: brings simulated time up to a cycle before its {@link horizon}, so that it can touch a device. */
  syncTo(cycle: number): void {
    const wait = this.untilCycle(cycle);
    if (wait > 0 && this.isRunning) this.scheduler.present += wait;
  }

  /** Gives a root clock a new frequency, or a derived one a new ratio. Alarms keep the cycles they had left. */
  retune(rate: Frequency | ClockRatio): void {
    if ((typeof rate === 'object') !== (this.parent !== undefined)) {
      throw new ConfigurationError(`Clock '${this.name}' takes ${this.parent ? 'a ratio' : 'a frequency'}.`);
    }
    this.rate = this.rateOf(rate);
    this.propagate();
  }

  /** Puts an alarm in the queue for its cycle, or holds it back while the clock is stopped. @internal */
  queue(alarm: QueuedEvent): void {
    if (!this.isRunning) return this.scheduler.dequeue(alarm);
    const due = this.scheduler.present + this.untilCycle(alarm.cycle);
    if (due < EXACT_RANGE) this.scheduler.queueAt(alarm, due);
    else this.scheduler.queueAtExact(alarm, this.grid.exactTimeOf(alarm.cycle - this.offset));
  }

  /** @internal */
  save(): SavedClock {
    const { numerator, denominator } = this.rate;
    return { rate: [`${numerator}`, `${denominator}`], gate: this.gate.value, cycles: this.cycles };
  }

  /** The scheduler and the parent must have been restored. @internal */
  restore({ rate, gate, cycles }: SavedClock): void {
    this.rate = fraction(BigInt(rate[0]), BigInt(rate[1]));
    this.gate.restore(gate);
    this.follow(cycles);
  }

  /** Checking a guess does not keep the host waiting, as a division does. */
  private periodsCovering(span: Duration): number {
    const { recentPeriods, period } = this;
    return Math.ceil(recentPeriods * period === span ? recentPeriods : span / period);
  }

  /** The count at a time from the epoch. */
  private cycleAt(time: number): number {
    const { period } = this;
    return period === 0 ? this.cycleAtOnGrid(time) : this.baseCycle + Math.floor((time - this.baseTime) / period);
  }

  private cycleAtOnGrid(time: number): number {
    return this.isRunning ? this.grid.edgeAt(time) + this.offset : this.offset;
  }

  private cycleAfterOnGrid(delay: Duration): number {
    return this.isRunning ? this.grid.edgeFrom(this.scheduler.present + delay) + this.offset : this.offset;
  }

  private untilCycleOnGrid(cycle: number): Duration {
    return this.isRunning ? this.grid.timeOf(cycle - this.offset) - this.scheduler.present : Infinity;
  }

  private extendOnGrid(delay: Duration, cycles: number): Duration {
    const now = this.scheduler.present;
    return this.grid.timeOf(this.grid.edgeFrom(now + delay) + cycles) - now;
  }

  private propagate(): void {
    const { tree } = this;
    for (const clock of tree) {
      clock.follow(clock.cycles);
      for (const alarm of clock.alarms) if (alarm.cycle >= 0) clock.queue(alarm);
    }
    for (const clock of tree) clock.changeSubject?.next(clock);
  }

  /** Takes on the parent's frequency and gating, carrying on from a cycle count. */
  private follow(cycles: number): void {
    this.hertz = this.computeHertz();
    this.roundedHertz = toNumber(this.hertz);
    this.grid = this.makeGrid();
    this.isRunning = this.gate.value && (this.parent?.running ?? true);
    this.setCycles(cycles);
  }

  private setCycles(cycles: number): void {
    this.offset = this.isRunning ? cycles - this.grid.edgeAt(this.scheduler.present) : cycles;
    this.setBase();
  }

  private setBase(): void {
    const edge = this.grid.edgeAt(this.scheduler.present);
    this.period = this.isRunning ? this.grid.wholePeriod : 0;
    this.baseCycle = edge + this.offset;
    this.baseTime = this.grid.timeOf(edge);
  }

  private computeHertz(): Fraction {
    if (this.parent === undefined) return this.rate;
    const { numerator, denominator } = this.parent.hertz;
    return fraction(numerator * this.rate.numerator, denominator * this.rate.denominator);
  }

  private makeGrid(): EdgeGrid {
    const { numerator, denominator } = this.hertz;
    return new EdgeGrid(this.scheduler, fraction(PICOSECONDS_PER_SECOND * denominator, numerator));
  }

  private rateOf(source: Frequency | ClockRatio): Fraction {
    const { multiply = 1, divide = 1 } = typeof source === 'object' ? source : { multiply: source };
    for (const term of [multiply, divide]) {
      if (typeof term !== 'number' || !(term >= 1e-6 && term <= 1e11)) {
        throw new ConfigurationError(`Clock '${this.name}' needs a rate between 1e-6 and 1e11, not ${term}.`);
      }
    }
    const [top, bottom] = [simplestFraction(multiply), simplestFraction(divide)];
    return fraction(top.numerator * bottom.denominator, top.denominator * bottom.numerator);
  }
}
