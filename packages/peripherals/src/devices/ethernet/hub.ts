import { EthernetPort, type FrameEnding } from '@coldsim/bus';
import { linkOfferOf } from '@coldsim/bus/internal';
import { Component } from '@coldsim/core';
import { declareOptions } from '@coldsim/core/internal';
import { injectable } from 'inversify';
import { portCount } from './ethernet-device.js';

/** The options of an {@link EthernetHub}. */
export interface EthernetHubOptions {
  /** 4 unless given. */
  readonly ports?: number;
  /** In Mbit/s; 100 unless given. */
  readonly speed?: 10 | 100;
}

const NO_SOURCE = -1;

/** A half-duplex repeater: each port hears all the others at once, so stations that send together collide. */
@injectable()
export class EthernetHub extends Component<EthernetHubOptions> {
  readonly ports: readonly EthernetPort[] = Array.from(
    { length: portCount(this.options.ports) },
    (_, index) =>
      new EthernetPort({
        onStart: () => this.onCarrier(index),
        onData: () => this.repeatData(index),
        onEnd: () => this.onSilence(index),
      }),
  );

  private readonly offer = linkOfferOf({ speed: this.options.speed ?? 100, duplex: 'half' });
  /** For each port: whether it is heard, and whose frame it repeats, with that frame's length and ending. */
  private readonly state = this.declareState({
    ports: this.ports.map(() => ({ heard: false, source: NO_SOURCE, length: 0, ending: 'clean' as FrameEnding })),
  });

  protected override onReset(): void {
    for (const port of this.ports) {
      port.cut();
      port.offer(this.offer);
    }
  }

  private onCarrier(source: number): void {
    const { incoming, mode } = this.ports[source];
    if (mode === undefined) return;
    const collision = this.state.ports.some(({ heard }) => heard);
    this.state.ports[source].heard = true;
    this.ports.forEach((port, index) => {
      const output = this.state.ports[index];
      if (index === source || port.mode === undefined) return;
      output.ending = collision ? 'error' : 'clean';
      if (port.sending) return;
      output.source = collision ? NO_SOURCE : source;
      output.length = 0;
      port.start(incoming.byteTime, incoming.bytes, collision ? 0 : incoming.length);
    });
    if (collision) this.state.ports[source].ending = 'error';
  }

  private repeatData(source: number): void {
    const { bytes, length } = this.ports[source].incoming;
    this.ports.forEach((port, index) => {
      if (this.state.ports[index].source === source) port.announce(bytes, length);
    });
  }

  private onSilence(source: number): void {
    const { length, ending } = this.ports[source].incoming;
    const outputs = this.state.ports;
    outputs[source].heard = false;
    outputs.forEach((output, index) => {
      if (output.source === source) {
        output.source = NO_SOURCE;
        output.length = length;
        if (output.ending === 'clean') output.ending = ending;
      }
      const othersHeard = outputs.some(({ heard }, other) => heard && other !== index);
      if (!othersHeard) this.ports[index].end(output.length, output.ending);
    });
  }
}

declareOptions(EthernetHub, ['ports', 'speed']);
