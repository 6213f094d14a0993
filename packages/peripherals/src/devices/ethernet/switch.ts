import { EthernetMac, type EthernetPort, type LinkOptions, type Transmission } from '@coldsim/bus';
import { destinationKind, EthernetSize, linkOfferOf } from '@coldsim/bus/internal';
import { seconds, type Duration } from '@coldsim/core';
import { checkDuration, checkInteger, declareOptions } from '@coldsim/core/internal';
import { injectable } from 'inversify';
import { EthernetDevice, portCount } from './ethernet-device.js';

/** The options of an {@link EthernetSwitch}. */
export interface EthernetSwitchOptions extends LinkOptions {
  /** 4 unless given. */
  readonly ports?: number;
  /** The frames that may wait at each port; 64 unless given. More are dropped. */
  readonly queueLength?: number;
  /** How long a silent station is remembered; 300 s unless given. */
  readonly ageingTime?: Duration;
}

const TABLE_SIZE = 1024;
/** With a VLAN tag. */
const LONGEST_FRAME = 1522;

/** A learning, store-and-forward switch. Each port negotiates its own speed and duplex. */
@injectable()
export class EthernetSwitch extends EthernetDevice<EthernetSwitchOptions> {
  private readonly offer = linkOfferOf(this.options);
  private readonly queueLength = checkInteger('queueLength', this.options.queueLength ?? 64, 1);
  private readonly ageingTime = checkDuration('ageingTime', this.options.ageingTime ?? seconds(300));
  private readonly macs: readonly EthernetMac[] = Array.from(
    { length: portCount(this.options.ports) },
    (_, index) =>
      new EthernetMac(this.macParts, `port${index}`, {
        onFrame: (frame, intact) => intact && this.forward(index, frame),
      }),
  );
  private readonly state = this.declareState({
    stations: {} as Record<string, { port: number; seen: Duration } | undefined>,
    learned: 0,
    dropped: 0,
  });

  readonly ports: readonly EthernetPort[] = this.macs.map(({ port }) => port);

  /** How many frames have met a full queue. */
  get dropped(): number {
    return this.state.dropped;
  }

  protected override onReset(): void {
    for (const mac of this.macs) mac.reset(this.offer);
  }

  private forward(from: number, { bytes, length }: Transmission): void {
    if (length < EthernetSize.MinimumFrame || length > LONGEST_FRAME) return;
    if ((bytes[6] & 1) === 0) this.learn(keyOf(bytes, 6), from);
    if (isLinkLocal(bytes)) return;
    const only = destinationKind(bytes) === 'individual' ? this.portOf(keyOf(bytes, 0)) : undefined;
    const frame = bytes.subarray(0, length);
    this.macs.forEach((mac, index) => {
      if (index === from || index !== (only ?? index) || mac.port.mode === undefined) return;
      if (mac.queued < this.queueLength) mac.send(frame, 'none');
      else this.state.dropped++;
    });
  }

  private learn(station: string, port: number): void {
    const { state } = this;
    // Starting again is safe: frames for an unknown station go everywhere.
    if (state.stations[station] === undefined && ++state.learned > TABLE_SIZE)
      [state.stations, state.learned] = [{}, 1];
    state.stations[station] = { port, seen: this.simulation.scheduler.now() };
  }

  private portOf(station: string): number | undefined {
    const entry = this.state.stations[station];
    if (entry === undefined || this.ports[entry.port].mode === undefined) return undefined;
    return this.simulation.scheduler.now() - entry.seen < this.ageingTime ? entry.port : undefined;
  }
}

declareOptions(EthernetSwitch, ['ports', 'queueLength', 'ageingTime', 'speed', 'duplex', 'negotiate']);

function keyOf(frame: Uint8Array, offset: number): string {
  return frame.subarray(offset, offset + 6).join('.');
}

/** IEEE 802.1D forbids a bridge to forward 01:80:C2:00:00:00 to 0F. */
function isLinkLocal(frame: Uint8Array): boolean {
  return frame[0] === 0x01 && frame[1] === 0x80 && frame[2] === 0xc2 && (frame[3] | frame[4]) === 0 && frame[5] < 16;
}
