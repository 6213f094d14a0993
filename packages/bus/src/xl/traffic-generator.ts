import {
  Component,
  ConfigurationError,
  InitiatorPort,
  SeededRandom,
  SignalInput,
  SignalOutput,
  Transaction,
} from '@coldsim/core';
import { checkChoice, checkInteger, checkNumber, checkPowerOfTwo, declareOptions } from '@coldsim/core/internal';
import { injectable } from 'inversify';

/** The options of a {@link TrafficGenerator}. */
export interface TrafficOptions {
  /** The region that it works in. `base` is a multiple of the largest transfer. */
  readonly base: number;
  readonly size: number;
  /** Its addresses; `sequential` unless given. */
  readonly pattern?: 'sequential' | 'random' | 'fixed';
  /** Bytes a transfer, as a power of two, or a list to draw from; 32 unless given. */
  readonly transfer?: number | readonly number[];
  /** The part of the transfers, from 0 to 1, that write; 0 unless given. Each writes its own number in every byte. */
  readonly writes?: number;
  /** Bytes a second. It catches up after being held back. Unless given, it takes all that it can get. */
  readonly rate?: number;
  /** With a `rate`: `regular` (the default) or `poisson`. */
  readonly arrivals?: 'regular' | 'poisson';
  /** It asks again as soon as it is granted, as a DMA can, instead of waiting for its data as a core does. */
  readonly pipelined?: boolean;
  /** It stops after this many transfers. */
  readonly count?: number;
}

const LARGEST_TRANSFER = 4096;
/** A master drops its request for a clock after a grant. */
const REQUEST_GAP = 2;

/**
 * A bus master that makes repeatable traffic, for studying a bus without firmware. Its randomness follows the
 * simulation's seed and its own name.
 *
 * @example
 * ```ts
 * const dma = system.add('dma', TrafficGenerator, { base: 0, size: KiB(64), rate: 200e6, writes: 0.5 });
 * connect(dma.master, xl.masters[XlMaster.Dma]);
 * ```
 */
@injectable()
export class TrafficGenerator extends Component<TrafficOptions> {
  readonly master = new InitiatorPort({ required: true, onComplete: (transaction) => this.onResult(transaction) });
  /** While it is negated, no transfer is begun. */
  readonly enable = new SignalInput(() => this.wake(), { idle: true });
  /** Asserted once `count` transfers have been answered. */
  readonly done = new SignalOutput();

  private readonly sizes = checkedSizes(this.options);
  private readonly pattern = this.options.pattern ?? 'sequential';
  private readonly writes = this.options.writes ?? 0;
  private readonly count = this.options.count ?? Infinity;
  private readonly pipelined = this.options.pipelined ?? false;
  /** 0 if there is no limit. */
  private readonly cyclesPerByte = this.options.rate === undefined ? 0 : this.clock.frequency / this.options.rate;
  private readonly regionSize = this.options.size;
  private readonly base = this.options.base;

  /** `due` is the cycle, with its fraction, at which the rate allows the next transfer. */
  private readonly state = this.declareState({ issued: 0, errors: 0, offset: 0, due: 0, freeFrom: 0, waiting: false });
  private readonly random = this.own('random', new SeededRandom(this.simulation.seed, this.name));
  private readonly next = this.alarm('next', () => this.issue(0));
  private readonly transaction = new Transaction(this.name);

  /** How many transfers it has begun. */
  get issued(): number {
    return this.state.issued;
  }

  /** How many have failed. */
  get errors(): number {
    return this.state.errors;
  }

  protected override onReset(): void {
    this.done.set(false);
  }

  protected override onStart(): void {
    this.wake();
  }

  private wake(): void {
    const { state } = this;
    if (!this.enable.asserted || this.context.resetDomain.held) return this.next.cancel();
    state.due = Math.max(state.due, this.clock.cycles);
    if (!state.waiting && state.issued < this.count) this.next.atCycle(this.nextCycle);
    this.done.set(!state.waiting && state.issued >= this.count);
  }

  private get nextCycle(): number {
    return Math.max(Math.ceil(this.state.due), this.state.freeFrom);
  }

  private issue(delay: number): void {
    const { state, sizes, transaction } = this;
    const size = sizes.length === 1 ? sizes[0] : this.drawSize();
    transaction.read(this.base + this.takeOffset(size), size).delay = delay;
    if (this.writes > 0) this.drawWrite();
    if (this.cyclesPerByte > 0) this.pace(size);
    state.issued++;
    state.waiting = true;
    if (this.master.transport(transaction) !== 'pending') this.onResult(transaction, delay > 0);
  }

  private drawSize(): number {
    return this.sizes[this.random.below(this.sizes.length)];
  }

  private drawWrite(): void {
    if (this.writes < 1 && !this.random.chance(this.writes)) return;
    const { transaction } = this;
    transaction.command = 'write';
    // A generator's transaction has room for whole longwords.
    const { view, size } = transaction;
    const pattern = Math.imul(this.state.issued & 0xff, 0x0101_0101);
    for (let index = 0; index < size; index += 4) view.setInt32(index, pattern);
  }

  private pace(size: number): void {
    const stretch = this.options.arrivals === 'poisson' ? -Math.log(1 - this.random.nextWord() / 2 ** 32) : 1;
    this.state.due += size * this.cyclesPerByte * stretch;
  }

  private drawOffset(size: number): number {
    return this.pattern === 'fixed' ? 0 : size * this.random.below(Math.floor(this.regionSize / size));
  }

  private takeOffset(size: number): number {
    const { state, regionSize } = this;
    if (this.pattern !== 'sequential') return this.drawOffset(size);
    const aligned = (state.offset + size - 1) & -size;
    const offset = aligned >= 0 && aligned + size <= regionSize ? aligned : 0;
    state.offset = offset + size;
    return offset;
  }

  /** `wasAhead` marks a transfer that was issued ahead of time and still answered at once. */
  private onResult({ status, delay }: Transaction, wasAhead = false): void {
    const { state, clock } = this;
    if (!state.waiting) return;
    state.waiting = false;
    if (status !== 'ok') state.errors++;
    const isTimed = this.simulation.timing === 'timed' && !wasAhead;
    state.freeFrom = this.pipelined && isTimed ? clock.cycles + REQUEST_GAP : clock.cycleAfter(delay > 0 ? delay : 1);
    if (state.issued >= this.count) return this.done.set(true);
    if (!this.enable.asserted) return;
    // An arbitrated bus holds a request until its time comes, which saves an event for each transfer.
    if (isTimed && clock.running) this.issue(clock.untilCycle(this.nextCycle));
    else this.next.atCycle(this.nextCycle);
  }
}

declareOptions(TrafficGenerator, [
  'base',
  'size',
  'pattern',
  'transfer',
  'writes',
  'rate',
  'arrivals',
  'pipelined',
  'count',
]);

function checkedSizes(options: TrafficOptions): readonly number[] {
  const { base, size, pattern = 'sequential', transfer = 32, writes = 0, rate = 1, count = 0 } = options;
  const { arrivals = 'regular' } = options;
  const sizes = [transfer].flat().map((bytes) => checkPowerOfTwo('transfer', bytes, 1, LARGEST_TRANSFER));
  const largest = checkInteger('the largest transfer', Math.max(0, ...sizes), 1);
  checkInteger('base', base, 0, 2 ** 32 - largest);
  if (base % largest !== 0) throw new ConfigurationError(`base must be a multiple of ${largest}, not ${base}`);
  checkInteger('size', size, largest, Math.min(2 ** 30, 2 ** 32 - base));
  checkChoice('pattern', pattern, ['sequential', 'random', 'fixed']);
  checkChoice('arrivals', arrivals, ['regular', 'poisson']);
  checkNumber('writes', writes, 0, 1);
  if (rate !== Infinity) checkNumber('rate', rate, 1);
  checkInteger('count', count, 0);
  return sizes;
}
