import { DmaRequestOutput } from '@coldsim/bus';
import { Component, defineRegisters, Pin, SignalOutput, Socket, type RegisterWrite } from '@coldsim/core';
import { injectable } from 'inversify';

const REGISTERS = defineRegisters({
  EREQBAR: { offset: 0x0, count: 2, stride: 0x10 },
  EREQMASK: { offset: 0x4, count: 2, stride: 0x10 },
  EREQCTRL: {
    offset: 0x8,
    count: 2,
    stride: 0x10,
    fields: { MD: [7, 6], BSEL: [5, 4], DACKWID: [3, 2], SYNC: 1, EN: 0 },
  },
});

const CHANNELS = [0, 1];
const Mode = { Idle: 0, Level: 1, Edge: 2, Pipelined: 3 } as const;
const SYNCHRONISER_CYCLES = 2;

/** Looks at the DMA's data accesses. */
export interface AccessWatcher {
  /** While this is false, the DMA does not call {@link accessed}. */
  readonly watching: boolean;
  /** `internal` is an access to an on-chip peripheral. Returns the clocks for which the DMA has to wait. */
  accessed(address: number, write: boolean, internal: boolean): number;
}

/** The DMA's end of the link to its watcher. */
export interface WatcherLink {
  readonly peer: AccessWatcher | undefined;
}

/** The DMA's two external request channels: DREQ in and DACK out, both active low (manual, 24.3.4). */
@injectable()
export class ExternalRequests extends Component {
  readonly regs = this.registers(REGISTERS, { EREQCTRL: { write: (access) => this.onControlWrite(access) } });
  readonly bus = this.regs.bus;
  readonly dreq: readonly Pin[] = CHANNELS.map((channel) => new Pin(() => this.onPin(channel)));
  readonly dack: readonly Pin[] = CHANNELS.map(() => new Pin());
  readonly requests = CHANNELS.map(() => new DmaRequestOutput());
  /** Whether each channel is on, and so uses its pins. */
  readonly active = CHANNELS.map(() => new SignalOutput());

  private readonly watcher = {
    watching: false,
    accessed: (address: number, write: boolean, internal: boolean): number => this.accessed(address, write, internal),
  };
  readonly accesses = new Socket<'DMA access watcher', 'DMA accesses', AccessWatcher, object>(
    'DMA access watcher',
    'DMA accesses',
    this.watcher,
  );

  /** `low` is DREQ as the channel has seen it, and `edges` are the falls that no transfer has answered yet. */
  private readonly state = this.declareState({ low: [false, false], edges: [0, 0] });
  private readonly samples = CHANNELS.map((channel) => this.alarm(`sample${channel}`, () => this.sample(channel)));
  private readonly pulseEnds = CHANNELS.map((channel) =>
    this.alarm(`pulseEnd${channel}`, () => this.dack[channel].drive('high')),
  );

  protected override onReset(): void {
    for (const channel of CHANNELS) {
      this.dack[channel].drive('high');
      this.sample(channel);
    }
  }

  protected override onRestore(): void {
    this.followModes();
  }

  private mode(channel: number): number {
    const { EN, MD } = this.regs.EREQCTRL[channel];
    return EN ? MD : Mode.Idle;
  }

  private onControlWrite({ index, previous }: RegisterWrite): void {
    const modeChanged = REGISTERS.field('EREQCTRL', 'MD', previous) !== this.mode(index);
    if (modeChanged) this.state.edges[index] = 0;
    this.update(index);
  }

  private onPin(channel: number): void {
    if (!this.regs.EREQCTRL[channel].SYNC) this.sample(channel);
    else if (!this.samples[channel].armed) this.samples[channel].afterCycles(SYNCHRONISER_CYCLES);
  }

  private sample(channel: number): void {
    const { low, edges } = this.state;
    const fell = !low[channel] && !this.dreq[channel].high;
    low[channel] = !this.dreq[channel].high;
    if (fell && this.mode(channel) === Mode.Edge) edges[channel] = 1;
    if (fell && this.mode(channel) === Mode.Pipelined) edges[channel]++;
    this.update(channel);
  }

  private accessed(address: number, write: boolean, internal: boolean): number {
    const { EREQBAR, EREQMASK, EREQCTRL } = this.regs;
    let wait = 0;
    for (const channel of CHANNELS) {
      const { BSEL, DACKWID, SYNC } = EREQCTRL[channel];
      if (this.mode(channel) === Mode.Idle || BSEL !== (internal ? 2 : 0) + (write ? 0 : 1)) continue;
      if (((address ^ EREQBAR[channel].value) & ~EREQMASK[channel].value) !== 0) continue;
      if (this.state.edges[channel] > 0) this.state.edges[channel]--;
      this.update(channel);
      this.pulseEnds[channel].afterCycles(DACKWID + 1);
      this.dack[channel].drive('low');
      // The requester's answer to DACK has to get through before the next transfer.
      wait = Math.max(wait, DACKWID + 1 + SYNC * SYNCHRONISER_CYCLES);
    }
    return wait;
  }

  private update(channel: number): void {
    const { low, edges } = this.state;
    this.followModes();
    this.active[channel].set(this.mode(channel) !== Mode.Idle);
    this.requests[channel].set(this.mode(channel) === Mode.Level ? low[channel] : edges[channel] > 0);
  }

  private followModes(): void {
    this.watcher.watching = CHANNELS.some((channel) => this.mode(channel) !== Mode.Idle);
  }
}
