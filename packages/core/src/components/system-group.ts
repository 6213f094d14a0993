import { checkDuration } from '../checks.js';
import { ConfigurationError } from '../errors.js';
import type { Stop } from '../simulation.js';
import { hashData } from '../state/hash.js';
import type { Scheduler } from '../time/scheduler.js';
import type { Duration } from '../units.js';
import { captureState, refuseToSave, restoreStates, whyUnsaveable, type SystemState } from './snapshot.js';
import type { System } from './system.js';

/** Why the run of a group ended. */
export interface GroupStop extends Stop {
  /** The member that stopped it, if one did. */
  readonly board?: string;
}

/** The state of each member, by name. */
export type GroupState = Readonly<Record<string, SystemState>>;

/**
 * Systems that run as one. Members that share a scheduler may be wired in any way. The others take turns in windows
 * of the `lookahead`, so nothing may cross between them in less time than that.
 */
export class SystemGroup {
  private readonly schedulers: readonly Scheduler[];
  /** Stops that no run has returned yet: several can fall in one window. */
  private stops: GroupStop[] = [];

  /** @internal */
  constructor(
    readonly members: ReadonlyMap<string, System>,
    private readonly lookahead: Duration,
  ) {
    this.schedulers = [...new Set([...members.values()].map(({ scheduler }) => scheduler))];
    for (const [name, { simulation }] of members) simulation.runGroup = (duration) => this.runAs(name, duration);
  }

  /** The simulated time that all members have reached. After a stop, some may be up to the lookahead beyond it. */
  get now(): Duration {
    return Number(this.exactTime);
  }

  /** Runs all members for a span of simulated time, or until one stops. The others go on when it is called again. */
  run(duration: Duration = Infinity): GroupStop {
    return this.runUntil(duration, () => true);
  }

  /**
   * All simulated state, with whatever is on its way between members, as plain data.
   *
   * @throws ConfigurationError naming each block that has state which cannot be saved.
   */
  save(): GroupState {
    const obstacles = [...this.members].flatMap(([name, system]) =>
      whyUnsaveable(system).map((obstacle) => `on ${name}, ${obstacle}`),
    );
    refuseToSave(obstacles);
    return this.capture();
  }

  /** Goes back, or forward, to a state saved from a group built the same way. */
  restore(state: GroupState): void {
    const [saved, built] = [Object.keys(state), [...this.members.keys()]].map((names) => names.sort().join(', '));
    if (saved !== built) throw new ConfigurationError(`The saved state is of ${saved}, not of ${built}.`);
    restoreStates([...this.members].map(([name, system]) => [system, state[name]]));
    this.stops = [];
  }

  /** A digest of the simulated state of all members. */
  stateHash(): string {
    return hashData(this.capture());
  }

  /** Releases whatever the blocks hold on the host. */
  close(): void {
    for (const system of this.members.values()) system.close();
  }

  /** Called as soon as the window in which a member has stopped is over. @internal */
  protected onStop?(stop: GroupStop): void;

  private get exactTime(): bigint {
    return this.schedulers.map(({ exactTime }) => exactTime).reduce((least, time) => (time < least ? time : least));
  }

  private capture(): GroupState {
    const systems = [...this.members.values()];
    const sharers = ({ scheduler }: System): System[] => systems.filter((other) => other.scheduler === scheduler);
    return Object.fromEntries([...this.members].map(([name, system]) => [name, captureState(system, sharers(system))]));
  }

  /** A member's own run goes on when another's firmware exits. That exit is kept for a run that wants it. */
  private runAs(name: string, duration: Duration): GroupStop {
    const stop = this.runUntil(duration, ({ board, reason }) => board === name || reason !== 'exit');
    if (stop.board === undefined || stop.board === name) return stop;
    return { ...stop, message: `${stop.board}: ${stop.message ?? stop.reason}` };
  }

  private runUntil(duration: Duration, isWanted: (stop: GroupStop) => boolean): GroupStop {
    if (duration !== Infinity) checkDuration('The length of a run', duration);
    for (const { simulation } of this.members.values()) simulation.takeStop();
    const end = duration === Infinity ? undefined : this.exactTime + BigInt(Math.round(duration));
    for (let finished = false; ;) {
      const index = this.stops.length === 0 ? -1 : this.stops.findIndex(isWanted);
      if (index >= 0) return this.stops.splice(index, 1)[0];
      if (finished) return { reason: end === undefined ? 'idle' : 'time-limit' };
      const windowEnd = this.endOfNextWindow();
      finished = windowEnd === undefined || (end !== undefined && end <= windowEnd);
      const target = finished ? end : windowEnd;
      for (const scheduler of this.schedulers) {
        const span = target === undefined ? Infinity : Number(target - scheduler.exactTime);
        if (span < 0 || scheduler.runFor(span)) continue;
        finished = false;
        this.collectStops(scheduler);
      }
    }
  }

  /** The last instant of the first window that has an event. Windows lie on a fixed grid, whatever the slicing. */
  private endOfNextWindow(): bigint | undefined {
    if (this.lookahead === Infinity) return undefined;
    let next: bigint | undefined;
    for (const { untilNextEvent, exactTime } of this.schedulers) {
      if (untilNextEvent === Infinity) continue;
      const time = exactTime + BigInt(untilNextEvent);
      if (next === undefined || time < next) next = time;
    }
    const width = BigInt(this.lookahead);
    return next === undefined ? undefined : next - (next % width) + width - 1n;
  }

  private collectStops(scheduler: Scheduler): void {
    const stops = [...this.members].flatMap(([board, { simulation }]): GroupStop[] => {
      const stop = simulation.scheduler === scheduler ? simulation.takeStop() : undefined;
      return stop === undefined ? [] : [{ ...stop, board }];
    });
    for (const stop of stops.length > 0 ? stops : [{ reason: 'stopped' }]) {
      this.stops.push(stop);
      this.onStop?.(stop);
    }
  }
}
