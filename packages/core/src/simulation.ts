import { Subject, type Observable, type Subscription } from 'rxjs';
import { Diagnostics } from './diagnostics.js';
import { ConfigurationError } from './errors.js';
import { Arena } from './state/arena.js';
import { Scheduler } from './time/scheduler.js';
import type { Duration } from './units.js';

/** `fast` gives each access its uncontended cost. `timed` adds caches, arbitration and waiting. */
export type Timing = 'fast' | 'timed';

/** Why a run ended. */
export interface Stop {
  /**
   * `time-limit`: the duration has passed. `idle`: a run without a limit has no event left. `exit`: the guest has
   * exited. `fault`: the simulation cannot go on. Debuggers and tests add reasons of their own.
   */
  readonly reason: 'time-limit' | 'idle' | 'exit' | 'fault' | (string & {});
  /** The guest's exit status. */
  readonly status?: number;
  readonly message?: string;
}

/** How a simulation runs. */
export interface SimulationOptions {
  /** `fast` unless given. */
  readonly timing?: Timing;
  /** Seeds all randomness in the models; 0 unless given. */
  readonly seed?: number;
  /** A scheduler to share with other systems of a group. @internal */
  readonly scheduler?: Scheduler;
}

/** What the blocks of one board share: time, diagnostics and the timing mode. It gives no access to the blocks. */
export class Simulation {
  readonly scheduler: Scheduler;
  readonly diagnostics: Diagnostics;
  readonly seed: number;
  /** Where its memories keep their bytes. @internal */
  readonly arena = new Arena();
  /** Runs the group that this simulation is one of. @internal */
  runGroup: ((duration: Duration) => Stop) | undefined = undefined;

  private mode: Timing = 'fast';
  private readonly modeChanges = new Subject<Timing>();
  private requestedStop: Stop | undefined;

  constructor({ timing = 'fast', seed = 0, scheduler = new Scheduler() }: SimulationOptions = {}) {
    if (!Number.isInteger(seed)) throw new ConfigurationError(`The seed is a whole number, not ${seed}.`);
    this.scheduler = scheduler;
    this.diagnostics = new Diagnostics(scheduler);
    this.timing = timing;
    this.seed = seed;
  }

  /** The timing mode, which may be changed between runs. */
  get timing(): Timing {
    return this.mode;
  }

  set timing(mode: Timing) {
    if (mode !== 'fast' && mode !== 'timed') {
      throw new ConfigurationError(`The timing mode is 'fast' or 'timed', not '${mode}'.`);
    }
    if (mode === this.mode) return;
    this.mode = mode;
    this.modeChanges.next(mode);
  }

  /** Emits when the timing mode is changed. */
  get timing$(): Observable<Timing> {
    return this.modeChanges;
  }

  /** Runs for a span of simulated time, or until something stops it. */
  run(duration: Duration = Infinity): Stop {
    if (this.runGroup !== undefined) return this.runGroup(duration);
    this.requestedStop = undefined;
    if (this.scheduler.runFor(duration)) return { reason: duration === Infinity ? 'idle' : 'time-limit' };
    return this.requestedStop ?? { reason: 'stopped' };
  }

  /** Ends the present run once the present event returns. The first reason given counts. */
  stop(stop: Stop): void {
    this.requestedStop ??= stop;
    this.scheduler.stop();
  }

  /** Subscribes so that an error in the stream or the handler fails the run. RxJS alone would let the run go on. */
  observe<T>(source: Observable<T>, handler: (value: T) => void): Subscription {
    const fail = (error: unknown): void => this.scheduler.fail(error);
    return source.subscribe({
      next: (value) => {
        try {
          handler(value);
        } catch (error) {
          fail(error);
        }
      },
      error: fail,
    });
  }

  /** The stop that was asked for since the last call. @internal */
  takeStop(): Stop | undefined {
    const stop = this.requestedStop;
    this.requestedStop = undefined;
    return stop;
  }

  /** Sets the mode of a snapshot without announcing a change. @internal */
  restoreTiming(mode: Timing): void {
    this.mode = mode;
  }
}
