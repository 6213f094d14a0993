import { Component, Pin, type Duration } from '@coldsim/core';
import { declareOptions } from '@coldsim/core/internal';
import { injectable } from 'inversify';
import { Subject, type Observable } from 'rxjs';
import { OUTLIVES_RESET } from '../../common/options.js';

/** The options of an {@link Led}. */
export interface LedOptions {
  /** It sits between the pin and the supply, so that a low level lights it; false unless given. */
  readonly activeLow?: boolean;
}

/**
 * A light on a pin. Only a driven level lights it, not a pull.
 *
 * @example
 * ```ts
 * board.connect(board.pins.TOUT0, board.add('led', Led).pin);
 * ```
 */
@injectable()
export class Led extends Component<LedOptions> {
  readonly pin = this.watched(new Pin(undefined, { required: true }));

  private readonly state = this.declareState({ lit: false, litAt: 0, earlierTime: 0, flashes: 0 }, OUTLIVES_RESET);
  private readonly changes = new Subject<boolean>();

  get lit(): boolean {
    return this.state.lit;
  }

  /** How often it has come on. */
  get flashes(): number {
    return this.state.flashes;
  }

  /** How long it has been lit in all. Over a span of time, that gives its brightness. */
  get litTime(): Duration {
    const { lit, litAt, earlierTime } = this.state;
    return earlierTime + (lit ? this.simulation.scheduler.now() - litAt : 0);
  }

  /** Emits true when it comes on and false when it goes off. */
  get changes$(): Observable<boolean> {
    return this.changes;
  }

  private watched(pin: Pin): Pin {
    this.subscribe(pin.net$, (net) => this.light(net === (this.options.activeLow ? 'low' : 'high')));
    return pin;
  }

  private light(lit: boolean): void {
    const { state } = this;
    if (lit === state.lit) return;
    state.earlierTime = this.litTime;
    state.litAt = this.simulation.scheduler.now();
    state.lit = lit;
    if (lit) state.flashes++;
    this.changes.next(lit);
  }
}

declareOptions(Led, ['activeLow']);
