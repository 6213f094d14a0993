import { Component, Pin, SeededRandom, type Duration } from '@coldsim/core';
import { checkDuration, declareOptions } from '@coldsim/core/internal';
import { injectable } from 'inversify';
import { OUTLIVES_RESET } from '../../common/options.js';

/** The options of a {@link Button}. */
export interface ButtonOptions {
  /** Pressing drives the pin low against a pull-up; true unless given. If false, high against a pull-down. */
  readonly activeLow?: boolean;
  /** The contacts chatter for at most this long after each press and release; not at all unless given. */
  readonly bounce?: Duration;
}

const MOST_BOUNCES = 5;

/**
 * A push button with its pull resistor. Its bounce is random, and the same for the same seed of the simulation.
 *
 * @example
 * ```ts
 * board.connect(board.pins.IRQ5, board.add('button', Button, { bounce: ms(5) }).pin);
 * machine.get('button', Button).press(ms(100));
 * ```
 */
@injectable()
export class Button extends Component<ButtonOptions> {
  readonly pin = new Pin(undefined, { required: true });

  private readonly bounce = checkDuration('bounce', this.options.bounce ?? 0);
  private readonly state = this.declareState({ pressed: false, edgesLeft: 0, longestGap: 0 }, OUTLIVES_RESET);
  private readonly random = this.own('random', new SeededRandom(this.simulation.seed, this.name));
  private readonly chatter = this.alarm('chatter', () => this.nextEdge(), OUTLIVES_RESET);
  private readonly letGo = this.alarm('letGo', () => this.release(), OUTLIVES_RESET);

  get pressed(): boolean {
    return this.state.pressed;
  }

  /** Presses it until {@link release}, or for a span of simulated time. */
  press(duration?: Duration): void {
    if (duration === undefined) this.letGo.cancel();
    else this.letGo.after(checkDuration('a press', duration));
    this.move(true);
  }

  release(): void {
    this.letGo.cancel();
    this.move(false);
  }

  protected override onReset(): void {
    this.drive();
  }

  private move(pressed: boolean): void {
    const { state } = this;
    if (pressed === state.pressed) return;
    state.pressed = pressed;
    const chatterEdges = this.bounce > 0 ? 2 * (1 + this.random.below(MOST_BOUNCES)) : 0;
    state.longestGap = chatterEdges > 0 ? Math.floor(this.bounce / chatterEdges) : 0;
    state.edgesLeft = chatterEdges + 1;
    this.nextEdge();
  }

  private nextEdge(): void {
    const { state } = this;
    if (--state.edgesLeft > 0) this.chatter.after(state.longestGap - this.random.below(state.longestGap));
    else this.chatter.cancel();
    this.drive();
  }

  private drive(): void {
    const closed = this.state.pressed === (this.state.edgesLeft % 2 === 0);
    if (this.options.activeLow ?? true) this.pin.drive(closed ? 'low' : 'pull-up');
    else this.pin.drive(closed ? 'high' : 'pull-down');
  }
}

declareOptions(Button, ['activeLow', 'bounce']);
