import { canFrame, CanStation, type CanFrame, type CanFrameFields, type CanMode } from '@coldsim/bus';
import { ConfigurationError, seconds, type Duration } from '@coldsim/core';
import { checkDuration, checkNumber, declareOptions } from '@coldsim/core/internal';
import { injectable } from 'inversify';
import { Subject, type Observable } from 'rxjs';

/** The options of a {@link CanNode}. */
export interface CanNodeOptions {
  /** In bits a second. Unless given, it follows the other nodes, or takes 500 kbit/s while none has a rate. */
  readonly bitRate?: number;
  /** It neither sends nor acknowledges. */
  readonly listenOnly?: boolean;
}

/** A frame with the time at which it is due. */
export interface TimedCanFrame {
  readonly time: Duration;
  readonly frame: CanFrameFields;
}

/**
 * A CAN node that a test scripts. It acknowledges every frame, and sends its own in the order in which they fall due,
 * each until it has got through.
 *
 * @example
 * ```ts
 * node.received$.subscribe(({ id }) => id === 0x7df && node.send({ id: 0x7e8, data: [2, 0x41, 0] }));
 * node.send({ id: 0x100, data: [1, 2] }, ms(5));
 * ```
 */
@injectable()
export class CanNode extends CanStation<CanNodeOptions> {
  private readonly ownBitTime = bitTimeOf(this.options.bitRate);
  /** The frames before `next` have been sent. */
  private readonly state = this.declareState({
    queue: [] as { due: bigint; frame: CanFrame }[],
    next: 0,
    plugged: true,
  });
  private readonly nextDue = this.alarm('nextDue', () => this.review());
  private readonly received = new Subject<CanFrame>();

  /** Emits each frame from another node. */
  get received$(): Observable<CanFrame> {
    return this.received;
  }

  /** How many frames it has yet to send. */
  get queued(): number {
    return this.state.queue.length - this.state.next;
  }

  /** Queues a frame, now or after a delay. */
  send(frame: CanFrameFields, delay: Duration = 0): void {
    this.replay([{ time: delay, frame }]);
  }

  /** Queues frames, such as those of a log. Their times count from now. */
  replay(frames: Iterable<TimedCanFrame>): void {
    if (this.options.listenOnly) throw new ConfigurationError(`${this.name} only listens, and cannot send`);
    const { queue, next } = this.state;
    const now = this.simulation.scheduler.exactTime;
    const entries = Array.from(frames, ({ time, frame }) => ({
      due: now + BigInt(Math.round(checkDuration('a delay', time))),
      frame: canFrame(frame),
    }));
    for (const entry of entries) {
      let place = queue.length;
      while (place > next && queue[place - 1].due > entry.due) place--;
      queue.splice(place, 0, entry);
    }
    this.awaitNext();
  }

  /** Takes it off the bus, even in the middle of a frame. It keeps its queue until {@link plug}. */
  unplug(): void {
    this.state.plugged = false;
    this.review();
  }

  plug(): void {
    this.state.plugged = true;
    this.review();
  }

  protected get mode(): CanMode {
    return !this.state.plugged ? 'off' : this.options.listenOnly ? 'listen-only' : 'normal';
  }

  protected get bitTime(): Duration | undefined {
    return this.ownBitTime;
  }

  protected readonly recovers = true;

  protected override onReset(): void {
    this.resetProtocol();
  }

  protected nextFrame(): CanFrame | undefined {
    return this.nextDue.armed ? undefined : this.state.queue.at(this.state.next)?.frame;
  }

  protected onSent(): void {
    const { state } = this;
    // Dropping sent frames in batches keeps a long log linear.
    if (++state.next > this.queued) Object.assign(state, { queue: state.queue.slice(state.next), next: 0 });
    this.awaitNext();
  }

  protected onReceived(frame: CanFrame): void {
    this.received.next(frame);
  }

  private awaitNext(): void {
    const wait = Number((this.state.queue.at(this.state.next)?.due ?? 0n) - this.simulation.scheduler.exactTime);
    if (wait > 0) this.nextDue.after(wait);
    else this.nextDue.cancel();
    this.review();
  }
}

declareOptions(CanNode, ['bitRate', 'listenOnly']);

function bitTimeOf(bitRate: number | undefined): Duration | undefined {
  if (bitRate === undefined) return undefined;
  return Math.round(seconds(1) / checkNumber('bitRate', bitRate, 1000, 1e6));
}
