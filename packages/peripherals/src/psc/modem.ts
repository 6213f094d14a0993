import { packModemSample, unpackModemSample, type ModemFrameHandler, type ModemFraming } from '@coldsim/bus';
import { seconds, type Alarm, type Frequency } from '@coldsim/core';
import { isTransmitting, type PscEngine, type PscUnit } from './engine.js';
import { Channel, echoes, Mode } from './registers.js';

const NOTHING = -1;

/** Modem 8 and 16: one sample each way at each of the codec's frame syncs (manual, 26.4.3 and 26.4.4). */
export class ModemEngine implements PscEngine, ModemFrameHandler {
  private readonly state;
  private readonly shifted: Alarm;

  constructor(private readonly unit: PscUnit) {
    this.state = unit.state('modem', { incoming: NOTHING as number, sending: false });
    this.shifted = unit.alarm('modem-shifted', () => this.store());
  }

  get sending(): boolean {
    return this.state.sending;
  }

  status(): number {
    return 0;
  }

  update(): void {
    const { channel, tx } = this.unit;
    if (tx.count < this.framing.bits / 8) channel.finishing = false;
  }

  stopReceiver(): void {
    this.state.incoming = NOTHING;
  }

  stopTransmitter(): void {
    this.state.sending = false;
  }

  sync(fromCodec: number, bitClock: Frequency): number {
    const { unit, state, framing } = this;
    const { regs, channel } = unit;
    const route = regs.MR2.CM;
    const active = channel.receiverOn || isTransmitting(channel);
    const clocked = (pin: 'bclk' | 'fsync'): boolean => (active ? unit.usePin(pin) : unit.hasPin(pin));
    if (!unit.clock.running || !clocked('bclk') || !clocked('fsync')) return 0;
    if (this.shifted.armed) this.store();
    regs.IPCR.SYNC = 1;
    regs.IP.TGL ^= 1;
    if (!active) return 0;

    const echoing = echoes(route);
    const looping = route === Channel.LocalLoop;
    const heard = channel.receiverOn && !looping && unit.usePin('rxd') ? fromCodec : 0;
    const sent = echoing ? heard : this.nextSample();
    const storing = looping || (channel.receiverOn && route !== Channel.RemoteLoop);
    state.incoming = storing ? unpackModemSample(looping ? sent : heard, framing) : NOTHING;
    this.shifted.after(Math.round(((framing.bits + framing.delay) * seconds(1)) / bitClock));
    unit.update();
    return !looping && (echoing || state.sending) && unit.usePin('txd') ? sent : 0;
  }

  private get framing(): ModemFraming {
    const { SIM, DTS1, SHDIR } = this.unit.regs.SICR;
    return { bits: SIM === Mode.Modem16 ? 16 : 8, delay: DTS1, lsbFirst: SHDIR === 1 };
  }

  private nextSample(): number {
    const { framing, unit } = this;
    const { channel, tx } = unit;
    if (!isTransmitting(channel)) return 0;
    if (tx.count < framing.bits / 8) {
      unit.underrun();
      return 0;
    }
    this.state.sending = true;
    return packModemSample(framing.bits === 16 ? (tx.pop() << 8) | tx.pop() : tx.pop(), framing);
  }

  private store(): void {
    const { unit, state } = this;
    const { incoming } = state;
    const bytes = this.framing.bits / 8;
    [state.incoming, state.sending] = [NOTHING, false];
    if (incoming !== NOTHING && unit.rx.free < bytes) unit.overrun();
    else if (incoming !== NOTHING) for (let byte = bytes - 1; byte >= 0; byte--) unit.rx.push(incoming >> (8 * byte));
    unit.update();
  }
}
