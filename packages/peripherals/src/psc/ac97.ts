import { AC97_FRAME, type Ac97ControllerPort } from '@coldsim/bus';
import { Cadence } from '@coldsim/bus/internal';
import { us, type Alarm } from '@coldsim/core';
import { isTransmitting, type PscEngine, type PscUnit } from './engine.js';
import { Channel, echoes, REGISTERS } from './registers.js';

const FRAME_BYTES = 4 * AC97_FRAME.slots;
const CODEC_READY = 0x8000;
const START_OF_FRAME = 0x800;
const WARM_RESET_TIME = us(1);

/** AC97: thirteen slots each way in every frame (manual, 26.4.5). */
export class Ac97Engine implements PscEngine {
  private readonly state;
  private readonly frameEnd: Alarm;
  private readonly warmResetHeld: Alarm;
  private readonly cadence: Cadence;
  private readonly outgoing = new Uint32Array(AC97_FRAME.slots);

  constructor(
    private readonly unit: PscUnit,
    private readonly port: Ac97ControllerPort,
  ) {
    this.state = unit.state('ac97', {
      incoming: new Uint32Array(AC97_FRAME.slots),
      storing: false,
      sending: false,
      codecReady: false,
      lowPower: false,
    });
    this.cadence = unit.own('ac97-cadence', new Cadence());
    this.frameEnd = unit.alarm('ac97-frame', () => this.endFrame());
    // Only whether it is still armed matters.
    this.warmResetHeld = unit.alarm('ac97-warm-reset', () => undefined);
  }

  get sending(): boolean {
    return this.state.sending;
  }

  get lowPower(): boolean {
    return this.state.lowPower;
  }

  status(): number {
    return 0;
  }

  update(): void {
    const { unit, state } = this;
    const { channel, regs } = unit;
    if (unit.tx.count < FRAME_BYTES) channel.finishing = false;
    if (this.frameEnd.armed || state.lowPower || regs.SICR.AWR || !unit.clock.running) return;
    if (!channel.receiverOn && !isTransmitting(channel)) return;
    const bitClock = this.port.peer?.bitClock() ?? 0;
    if (bitClock === 0 || !unit.usePin('bclk')) return;
    this.frameEnd.after(this.cadence.next(AC97_FRAME.bits, bitClock));
    this.beginFrame();
  }

  stopReceiver(): void {
    this.state.storing = false;
  }

  stopTransmitter(): void {
    this.state.sending = false;
  }

  /** Acts on SICR's two reset bits. */
  onControlWrite(previous: number): void {
    const { unit, state } = this;
    const { ACRB, AWR } = unit.regs.SICR;
    const wasHigh = (field: 'ACRB' | 'AWR'): boolean => REGISTERS.field('SICR', field, previous) === 1;
    if (!ACRB) state.lowPower = false;
    if (!ACRB && wasHigh('ACRB')) {
      state.codecReady = false;
      this.port.peer?.coldReset();
    }
    if (AWR && !wasHigh('AWR')) this.warmResetHeld.after(WARM_RESET_TIME);
    if (AWR || !wasHigh('AWR')) return;
    state.lowPower = state.codecReady = false;
    if (this.warmResetHeld.armed) {
      unit.report({ code: 'short-reset', register: 'SICR', message: 'AWR must be held for 1 us to wake the codec' });
    } else if (unit.usePin('fsync')) {
      this.port.peer?.warmReset();
    }
  }

  private beginFrame(): void {
    const { unit, state, outgoing } = this;
    const { regs, channel } = unit;
    const route = regs.MR2.CM;
    const looping = route === Channel.LocalLoop;
    regs.IP.TGL ^= 1;
    regs.IPCR.SYNC = 1;

    outgoing.fill(0);
    if (echoes(route)) outgoing.set(state.incoming);
    else if ((state.codecReady || looping) && isTransmitting(channel)) this.takeSlots();
    state.lowPower = !looping && isPowerDown(outgoing);

    state.incoming.fill(0);
    if (looping) {
      state.incoming.set(outgoing);
    } else if (unit.usePin('fsync')) {
      if (outgoing[0] !== 0 && !unit.usePin('txd')) outgoing.fill(0);
      this.port.peer?.frame(outgoing, state.incoming);
      if (!unit.usePin('rxd')) state.incoming.fill(0);
    }
    state.codecReady = (state.incoming[0] & CODEC_READY) !== 0;
    state.storing = state.codecReady && (looping || (channel.receiverOn && route !== Channel.RemoteLoop));
  }

  private takeSlots(): void {
    const { tx } = this.unit;
    if (tx.count < FRAME_BYTES) return this.unit.underrun();
    this.state.sending = true;
    for (let slot = 0; slot < AC97_FRAME.slots; slot++) {
      const word = (tx.pop() << 24) | (tx.pop() << 16) | (tx.pop() << 8) | tx.pop();
      this.outgoing[slot] = word >>> (slot === 0 ? 16 : 12);
    }
  }

  private endFrame(): void {
    const { unit, state } = this;
    if (state.storing && unit.rx.free < FRAME_BYTES) unit.overrun();
    else if (state.storing) state.incoming.forEach((value, slot) => this.storeSlot(value, slot));
    state.storing = state.sending = false;
    unit.update();
  }

  private storeSlot(value: number, slot: number): void {
    const word = slot === 0 ? (value << 16) | START_OF_FRAME : value << 12;
    for (let shift = 24; shift >= 0; shift -= 8) this.unit.rx.push(word >>> shift);
  }
}

/** A valid write of PR4 to the codec's register 0x26. */
function isPowerDown([tag, address, data]: Uint32Array): boolean {
  return tag >>> 13 === 7 && address >>> 12 === 0x26 && (data & 0x10000) !== 0;
}
