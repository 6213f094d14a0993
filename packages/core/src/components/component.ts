import { inject, injectable } from 'inversify';
import type { Observable, SchedulerLike, Subscription } from 'rxjs';
import { checkKeys } from '../checks.js';
import type { Finding } from '../diagnostics.js';
import { ConfigurationError } from '../errors.js';
import { Memory } from '../state/memory.js';
import { RegisterBank, type RegisterBankOptions, type RegisterHookMap, type Registers } from '../registers/bank.js';
import type { RegisterMap, RegisterSpecs } from '../registers/declaration.js';
import type { Simulation } from '../simulation.js';
import { DeclaredState } from '../state/declared-state.js';
import type { Saveable } from '../state/saveable.js';
import { Alarm } from '../time/alarm.js';
import type { Clock } from '../time/clock.js';
import { BlockContext } from './context.js';

/** What becomes of a declared part of a block on reset. */
export interface KeepOptions {
  /** A reset leaves it alone, as it does the contents of a memory. */
  readonly survivesReset?: boolean;
}

/** The options of a block's {@link Alarm}. */
export interface AlarmOptions extends KeepOptions {
  /** The clock whose cycles it counts; the block's own unless given. */
  readonly clock?: Clock;
  /** For a processor: see {@link Alarm}. */
  readonly runner?: boolean;
}

/**
 * A hardware block. Its outside is its ports, its clock and its reset; it knows neither its address nor its
 * neighbours. Whatever it declares through the methods here is reset and saved for it.
 *
 * @example
 * ```ts
 * class Heartbeat extends Component<{ period: Duration }> {
 *   readonly beat = new SignalOutput();
 *   private readonly next = this.alarm('next', () => this.toggle());
 *
 *   protected override onStart(): void {
 *     this.toggle();
 *   }
 *
 *   private toggle(): void {
 *     this.beat.set(!this.beat.asserted);
 *     this.next.after(this.options.period);
 *   }
 * }
 * ```
 */
@injectable()
export abstract class Component<Options extends object = object> {
  readonly name: string;
  readonly options: Readonly<Options>;
  readonly clock: Clock;
  protected readonly simulation: Simulation;

  constructor(@inject(BlockContext) readonly context: BlockContext) {
    if (context === undefined) {
      throw new ConfigurationError('A block needs its context: give its class to a board or a bench, which makes it.');
    }
    this.name = context.name;
    this.options = context.options as Options;
    this.clock = context.clock;
    this.simulation = context.simulation;
    context.lifecycle = {
      reset: () => this.onReset?.(),
      start: () => this.onStart?.(),
      restore: () => this.onRestore?.(),
    };
  }

  /** Why the block cannot be saved now, such as state that lives in another process. */
  whyUnsaveable?(): string | undefined;

  /** Releases whatever the block holds on the host, when its system is closed. */
  close?(): void;

  /** Runs at power-on and on each reset, once registers, state and alarms are reset. Derive the outputs here. */
  protected onReset?(): void;

  /** Runs when reset is released. A block that acts unprompted begins here. */
  protected onStart?(): void;

  /** Runs once the whole system has been restored from saved state. Rebuild caches here. */
  protected onRestore?(): void;

  /** Simulated time for RxJS operators: `debounceTime(ms(20), this.scheduler)`. */
  protected get scheduler(): SchedulerLike {
    return this.simulation.scheduler.ownedBy(this.name);
  }

  /** Gives the block registers. By convention they are its `regs`, and their port is its `bus`. */
  protected registers<Specs extends RegisterSpecs>(
    map: RegisterMap<Specs>,
    hooks: NoInfer<RegisterHookMap<Specs>> = {},
    options: RegisterBankOptions = {},
  ): Registers<Specs> {
    const bank = this.own(options.name ?? 'registers', new RegisterBank(this.context, map, hooks, options));
    this.context.banks.push(bank as unknown as RegisterBank);
    return bank.registers;
  }

  /**
   * Declares plain data as simulated state, and returns the same object. Reset and restore replace its values; only
   * a typed array that keeps its length is filled in place, so only such a one may be held elsewhere.
   */
  protected declareState<State extends object>(
    initial: State,
    options: KeepOptions & { readonly name?: string } = {},
  ): State {
    const { name = 'state', survivesReset } = checkKeys('declareState()', options, ['name', 'survivesReset']);
    this.own(name, new DeclaredState(initial, `${this.name}.${name}`), { survivesReset });
    return initial;
  }

  /** Declares a helper object that saves itself, such as a memory or a FIFO. */
  protected own<Part extends Saveable>(name: string, part: Part, options: KeepOptions = {}): Part {
    const { survivesReset } = checkKeys('own()', options, ['survivesReset']);
    this.context.declare(this.context.states, name, part, survivesReset);
    if (part instanceof Memory) part.moveInto(this.simulation.arena);
    return part;
  }

  /** Makes a deadline that is cancelled by reset and saved with the block. */
  protected alarm(name: string, action: () => void, options: AlarmOptions = {}): Alarm {
    checkKeys('alarm()', options, ['clock', 'runner', 'survivesReset']);
    const { clock = this.clock, runner, survivesReset } = options;
    const alarm = new Alarm(this.simulation.scheduler, action, { clock, runner });
    this.context.declare(this.context.alarms, name, alarm, survivesReset);
    return alarm;
  }

  /** Subscribes so that an error fails the run. */
  protected subscribe<T>(source: Observable<T>, handler: (value: T) => void): Subscription {
    return this.simulation.observe(source, handler);
  }

  /** Reports guest behaviour as a diagnostic, with the time and the PC. A model never throws over it. */
  protected report(finding: Finding): void {
    this.context.report(finding);
  }
}

/** A class of block. The container supplies its constructor's arguments. */
export type BlockClass<Block extends Component = Component> = new (
  context: BlockContext,
  ...injected: never[]
) => Block;

/** The options that a block takes. */
export type OptionsOf<Block extends Component> = Block['options'];
