import { EthernetRelayPort, type EthernetEvent } from '@coldsim/bus';
import { Component, SeededRandom, type Duration } from '@coldsim/core';
import { checkDuration, checkNumber, declareOptions } from '@coldsim/core/internal';
import { injectable } from 'inversify';
import { OUTLIVES_RESET } from '../../common/options.js';

/** The options of an {@link EthernetCable}. */
export interface EthernetCableOptions {
  /** One way; 0 unless given. A real cable has about 5 ns a metre. */
  readonly latency?: Duration;
  /** The probability that a frame is lost; 0 unless given. */
  readonly loss?: number;
  /** The probability that a bit of a frame flips; 0 unless given. */
  readonly corruption?: number;
}

/** An event on its way to an end. `wait` counts from the arrival of the one before it. */
interface InFlight {
  readonly to: number;
  readonly wait: Duration;
  readonly event: EthernetEvent;
}

/** A link with a delay and seeded faults, which a test can unplug. Ports that need none of that connect directly. */
@injectable()
export class EthernetCable extends Component<EthernetCableOptions> {
  readonly ends: readonly EthernetRelayPort[] = [1, 0].map(
    (to) => new EthernetRelayPort((event) => this.carry(to, event)),
  );

  private readonly latency = checkDuration('latency', this.options.latency ?? 0);
  private readonly loss = checkNumber('loss', this.options.loss ?? 0, 0, 1);
  private readonly corruption = checkNumber('corruption', this.options.corruption ?? 0, 0, 1);
  private readonly random = this.own('random', new SeededRandom(this.simulation.seed, this.name));
  /** `span` is the time from the first arrival to the last. */
  private readonly state = this.declareState({ plugged: true, inFlight: [] as InFlight[], span: 0 }, OUTLIVES_RESET);
  private readonly arrival = this.alarm('arrival', () => this.arrive(), OUTLIVES_RESET);

  /** Takes the link down, and loses what is under way. */
  unplug(): void {
    Object.assign(this.state, { plugged: false, inFlight: [], span: 0 });
    this.arrival.cancel();
    for (const end of this.ends) {
      end.cut();
      end.offer(0);
    }
  }

  plug(): void {
    this.state.plugged = true;
    this.ends.forEach((end, from) => this.carry(1 - from, { kind: 'offer', offer: end.partnerOffer }));
  }

  protected override onReset(): void {
    if (this.loss + this.corruption === 0) return;
    // Every frame passes either end once, whichever way it goes.
    this.ends[0].disturb(() => {
      if (this.random.chance(this.loss)) return 'lose';
      return this.random.chance(this.corruption) ? 'corrupt' : undefined;
    });
  }

  private carry(to: number, event: EthernetEvent): void {
    const { state, arrival, latency } = this;
    if (!state.plugged) return;
    if (latency === 0) return this.ends[to].play(event);
    const wait = arrival.armed ? latency - arrival.remaining - state.span : 0;
    if (!arrival.armed) arrival.after(latency);
    state.span += wait;
    state.inFlight.push({ to, wait, event });
  }

  private arrive(): void {
    const { state } = this;
    const { to, event } = state.inFlight.shift() as InFlight;
    const next = state.inFlight.at(0);
    if (next !== undefined) {
      state.span -= next.wait;
      this.arrival.after(next.wait);
    }
    this.ends[to].play(event);
  }
}

declareOptions(EthernetCable, ['latency', 'loss', 'corruption']);
