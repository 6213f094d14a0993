import { EthernetRelayPort, SerialPort, type EthernetEvent, type SerialEvent } from '@coldsim/bus';
import { Component, type AnyPort, type Duration } from '@coldsim/core';
import { copyData } from '@coldsim/core/internal';
import { injectable } from 'inversify';

/** One end of a cable between two schedulers. What it hears, the other end does after the latency. */
@injectable()
export abstract class CableEnd<Event = unknown> extends Component<{ latency: Duration }> {
  abstract readonly port: AnyPort;
  far: CableEnd<Event> = this;

  private readonly state = this.declareState({ arriving: [] as { time: bigint; event: Event }[] });
  // As a runner it has a fixed place among the events of an instant, whenever the other board got round to arming it.
  private readonly arrival = this.alarm('arrival', () => this.arrive(), { runner: true });

  protected abstract play(event: Event): void;

  protected carry(event: Event): void {
    const time = this.simulation.scheduler.exactTime + BigInt(this.options.latency);
    if (this.far.state.arriving.push({ time, event: copyData(event) }) === 1) this.far.awaitNext();
  }

  private arrive(): void {
    const [{ event }] = this.state.arriving.splice(0, 1);
    this.awaitNext();
    this.play(event);
  }

  private awaitNext(): void {
    const next = this.state.arriving.at(0);
    if (next !== undefined) this.arrival.after(Number(next.time - this.simulation.scheduler.exactTime));
  }
}

export class EthernetCableEnd extends CableEnd<EthernetEvent> {
  readonly port = new EthernetRelayPort((event) => this.carry(event));

  protected play(event: EthernetEvent): void {
    this.port.play(event);
  }
}

export class SerialCableEnd extends CableEnd<SerialEvent> {
  readonly port = new SerialPort((event) => this.carry(event));

  protected play(event: SerialEvent): void {
    this.port.send(event);
  }
}
