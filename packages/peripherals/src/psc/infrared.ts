import {
  FifoMark,
  InfraredReceiver,
  InfraredTransmitter,
  type InfraredEvent,
  type InfraredFrameStatus,
  type InfraredRate,
} from '@coldsim/bus';
import type { Frequency } from '@coldsim/core';
import { isTransmitting, type PscEngine, type PscUnit } from './engine.js';
import { Channel, echoes, Mode, SR } from './registers.js';

/** What the framed IrDA modes need of the pins. */
export interface InfraredOutside {
  send(event: InfraredEvent): void;
  bitClock(): Frequency;
}

/** MIR and FIR: frames with flags and a CRC (manual, 26.4.7 and 26.4.8). */
export class InfraredEngine implements PscEngine {
  private readonly state;
  private readonly transmitter: InfraredTransmitter;
  private readonly receiver: InfraredReceiver;

  constructor(
    private readonly unit: PscUnit,
    private readonly outside: InfraredOutside,
  ) {
    /** `dataEnded`: the frame's last byte has left the FIFO. `stored`: part of the incoming frame is in the FIFO. */
    this.state = unit.state('infrared', { dataEnded: false, stored: false });
    this.transmitter = unit.own(
      'infrared-transmitter',
      new InfraredTransmitter({
        alarm: (action) => unit.alarm('infrared-shifted', action),
        next: () => this.nextByte(),
        send: (event) => this.transmit(event),
        finished: (wasFrame) => this.onFinished(wasFrame),
      }),
    );
    this.receiver = unit.own(
      'infrared-receiver',
      new InfraredReceiver({
        rate: () => (unit.channel.receiverOn || this.route === Channel.LocalLoop ? this.rate() : undefined),
        byte: (value) => this.store(value, FifoMark.None),
        end: (last, status) => this.endFrame(last, status),
        report: (finding) => unit.report(finding),
      }),
    );
  }

  get sending(): boolean {
    return this.transmitter.busy;
  }

  status(): number {
    const { rx } = this.unit;
    return (rx.markAt(0) & FifoMark.EndOfFrame ? SR.NEOF : 0) | (rx.frames > 0 ? SR.DEOF : 0);
  }

  update(): void {
    const { regs, channel, tx, clock } = this.unit;
    if (this.sending || !clock.running) return;
    regs.IRCR2.ABORT = 0;
    if (tx.empty) channel.finishing = false;
    if (echoes(this.route) || !isTransmitting(channel)) return;
    if (regs.IRCR2.SIPREQ) {
      regs.IRCR2.SIPREQ = 0;
      return this.transmitter.sendInteractionPulse();
    }
    const rate = tx.empty ? undefined : this.rate();
    if (rate === undefined) return;
    this.state.dataEnded = false;
    this.transmitter.beginFrame(rate);
  }

  stopReceiver(): void {
    this.receiver.reset();
    this.state.stored = false;
  }

  stopTransmitter(): void {
    this.transmitter.stop();
  }

  /** Takes what the photodiode sees. */
  follow(event: InfraredEvent): void {
    const { unit, route } = this;
    if (route === Channel.LocalLoop || !unit.channel.receiverOn || !unit.usePin('rxd')) return;
    if (echoes(this.route)) this.transmit(event);
    if (route === Channel.RemoteLoop) return;
    this.receiver.follow(this.sending && !unit.regs.IRCR1.FD ? { kind: 'abort' } : event);
  }

  private get route(): number {
    return this.unit.regs.MR2.CM;
  }

  private rate(): InfraredRate | undefined {
    const { unit } = this;
    const { SICR, IRMDR, IRFDR } = unit.regs;
    if (!unit.clock.running || !unit.usePin('bclk')) return undefined;
    const clock = this.outside.bitClock();
    if (!(clock > 0)) {
      unit.report({ code: 'no-clock', message: 'MIR and FIR need a clock on PSCBCLK; drive the bitClock port' });
      return undefined;
    }
    if (SICR.SIM === Mode.Fir) return { coding: 'fir', bitRate: clock / (IRFDR.F_FDIV + 1) / 2 };
    return { coding: 'mir', bitRate: clock / (IRMDR.M_FDIV + 1) / (IRMDR.FREQ + 1) };
  }

  private nextByte(): number | 'end' | 'abort' {
    const { unit, state } = this;
    const { regs, tx } = unit;
    if (state.dataEnded) return 'end';
    let next: number | 'abort' = 'abort';
    if (regs.IRCR2.ABORT) {
      regs.IRCR2.ABORT = 0;
      tx.dropOldest(tx.frameLength || tx.count);
    } else if (tx.empty) {
      unit.underrun();
    } else {
      state.dataEnded = (tx.markAt(0) & FifoMark.EndOfFrame) !== 0;
      next = tx.pop();
    }
    return next;
  }

  private transmit(event: InfraredEvent): void {
    if (this.route === Channel.LocalLoop) this.receiver.follow(event);
    else if (this.unit.usePin('txd')) this.outside.send(event);
    // The next byte has just left the FIFO.
    if (event.kind === 'start' || event.kind === 'byte') this.unit.update();
  }

  private onFinished(wasFrame: boolean): void {
    if (wasFrame && this.unit.regs.IRCR1.SIPEN && !this.sending) this.transmitter.sendInteractionPulse();
    this.unit.update();
  }

  private store(value: number, mark: number): void {
    const { unit, state } = this;
    if (unit.rx.full) {
      unit.overrun();
      if (state.stored) unit.rx.markNewest(mark);
    } else {
      state.stored = true;
      unit.rx.push(value, mark);
    }
    unit.update();
  }

  private endFrame(last: number | undefined, status: InfraredFrameStatus): void {
    if (status !== 'ok') this.unit.channel.errors |= status === 'aborted' ? SR.PHYERR : SR.CRCERR;
    if (last === undefined) this.unit.update();
    else this.store(last, FifoMark.EndOfFrame);
    this.state.stored = false;
  }
}
