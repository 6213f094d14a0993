import { Component, ConfigurationError, Port, SeededRandom, type AnyPort, type Duration } from '@coldsim/core';
import { checkInteger, checkNumber, declareOptions, suggest } from '@coldsim/core/internal';
import { injectable } from 'inversify';
import { Subject, type Observable } from 'rxjs';
import type { CanFrame } from './frames.js';
import type { CanPort, CanRecord } from './port.js';
import { CanWire, type CanError, type CanFault, type CanParty } from './wire.js';

/** The options of a {@link CanBus}. */
export interface CanBusOptions {
  /** The probability that a frame meets a fault, drawn from the simulation's seed; 0 unless given. */
  readonly errorRate?: number;
}

/** Which frames are to meet a fault. */
export interface CanInjection {
  /** How many; 1 unless given. `Infinity` goes on until {@link CanBus.clearInjections}. */
  readonly count?: number;
  /** Only those with this identifier. */
  readonly id?: number;
  /** Only those of this node. */
  readonly from?: { readonly can: CanPort };
}

/** A frame that an error has broken off. */
export interface CanErrorRecord extends CanRecord {
  /** As its sender saw it. */
  readonly error: CanError;
}

/** The bus's end of its nodes' connections. */
export class CanNodes extends Port<'CAN bus', 'CAN node'> {
  /** @internal */
  constructor(
    /** @internal */
    readonly medium: CanWire,
    private readonly parties: CanParty[],
  ) {
    super('CAN bus', 'CAN node');
  }

  override get manyLinks(): boolean {
    return true;
  }

  attach(other: AnyPort): void {
    this.parties.push((other as CanPort).party);
  }
}

const FAULTS: readonly CanFault[] = ['bit', 'stuff', 'form', 'crc', 'ack'];

/**
 * A CAN bus. Frames take their real time, with arbitration, acknowledge and error frames.
 *
 * @example
 * ```ts
 * const bus = machine.get('can0Bus');
 * bus.frames$.subscribe(({ frame }) => console.log(frame));
 * bus.inject('bit', { from: machine.get('can0'), count: 32 }); // drives it to bus off
 * ```
 */
@injectable()
export class CanBus extends Component<CanBusOptions> {
  /** The hooks of injected faults. Nodes are known by their place among the links of `nodes`. @internal */
  tamper:
    | {
        faultFor(frame: CanFrame, senders: readonly number[]): CanFault | undefined;
        misses(frame: CanFrame, senders: readonly number[], receivers: readonly number[]): readonly number[];
      }
    | undefined = undefined;

  private readonly errorRate = checkNumber('errorRate', this.options.errorRate ?? 0, 0, 1);
  private readonly random = this.own('random', new SeededRandom(this.simulation.seed, this.name));
  /** A `count` of -1 has no end. */
  private readonly state = this.declareState({
    injections: [] as { fault: CanFault; count: number; id: number | undefined; node: number | undefined }[],
  });
  private readonly parties: CanParty[] = [];
  private readonly wire: CanWire = new CanWire(
    {
      parties: this.parties,
      faultFor: (frame, senders) => this.tamper?.faultFor(frame, senders) ?? this.faultFor(frame, senders),
      misses: (frame, senders, receivers) => this.tamper?.misses(frame, senders, receivers),
      ended: (frame, duration, error) => this.record(frame, duration, error),
    },
    this.declareState(CanWire.initialState(), { name: 'wire' }),
    this.alarm('phaseEnd', () => this.wire.endPhase()),
  );
  private readonly frames = new Subject<CanRecord>();
  private readonly errors = new Subject<CanErrorRecord>();

  readonly nodes: CanNodes = new CanNodes(this.wire, this.parties);

  /** Emits each good frame as it ends. */
  get frames$(): Observable<CanRecord> {
    return this.frames;
  }

  /** Emits each frame that an error breaks off. */
  get errors$(): Observable<CanErrorRecord> {
    return this.errors;
  }

  /** Spoils frames that have yet to begin. Each repeat of a frame counts as one. */
  inject(fault: CanFault, { count = 1, id, from }: CanInjection = {}): void {
    if (!FAULTS.includes(fault))
      throw new ConfigurationError(`There is no CAN fault '${fault}'. ${suggest(fault, FAULTS)}`);
    if (count !== Infinity) checkInteger('count', count, 1);
    const node = from && this.nodes.links.indexOf(from.can);
    if (node === -1) throw new ConfigurationError(`${from?.can?.name ?? 'the sender'} is not on ${this.name}`);
    this.state.injections.push({ fault, count: count === Infinity ? -1 : count, id, node });
  }

  /** Drops the faults that are still to come from {@link inject}. */
  clearInjections(): void {
    this.state.injections = [];
  }

  private faultFor(frame: CanFrame, senders: readonly number[]): CanFault | undefined {
    const { injections } = this.state;
    const injection = injections.find(
      ({ id, node }) => (id === undefined || id === frame.id) && (node === undefined || senders.includes(node)),
    );
    if (injection === undefined) {
      if (this.errorRate === 0 || !this.random.chance(this.errorRate)) return undefined;
      return FAULTS[this.random.below(FAULTS.length)];
    }
    if (injection.count > 0 && --injection.count === 0) injections.splice(injections.indexOf(injection), 1);
    return injection.fault;
  }

  private record(frame: CanFrame, duration: Duration, error: CanError | undefined): void {
    const time = this.simulation.scheduler.now() - duration;
    if (error === undefined) this.frames.next({ time, duration, frame });
    else this.errors.next({ time, duration, frame, error });
  }
}

declareOptions(CanBus, ['errorRate']);
