import {
  SerialReceiver,
  type Parity,
  type ReceivedCharacter,
  type SerialEvent,
  type SerialFormat,
  type SerialLineEvent,
} from '@coldsim/bus';
import { bitsBeforeStop } from '@coldsim/bus/internal';
import type { Alarm } from '@coldsim/core';
import { isTransmitting, type PscEngine, type PscUnit } from './engine.js';
import { ReceiveFlags } from './receive-flags.js';
import { Channel, echoes, SR } from './registers.js';

/** What the UART needs of the pins and the baud clocks. */
export interface UartOutside {
  send(event: SerialEvent): void;
  /** Whether the receiver is blinded, as an infrared one is by its own transmitter. */
  deaf(): boolean;
  cts(): boolean;
  /** System clocks in one period of the comm timer, or 0. */
  timerPeriod(): number;
}

const MULTIDROP = 3;
/** By MR1[PM] and MR1[PT]. */
const PARITIES: readonly Parity[] = ['even', 'odd', 'space', 'mark', 'none', 'none', 'space', 'mark'];
const OPPOSITE: Record<Parity, Parity> = { even: 'odd', odd: 'even', mark: 'space', space: 'mark', none: 'none' };
const NOTHING = -1;

/** The asynchronous modes: UART and SIR (manual, 26.4.1, 26.4.2 and 26.4.6). */
export class UartEngine implements PscEngine {
  private readonly receiver: SerialReceiver;
  private readonly flags: ReceiveFlags;
  private readonly state;
  private readonly shifted: Alarm;

  constructor(
    private readonly unit: PscUnit,
    private readonly outside: UartOutside,
  ) {
    this.state = unit.state('uart', {
      /** A received character and its flags, held in the shifter while the FIFO is full. */
      waiting: NOTHING as number,
      /** How many of the newest characters came from the line, in a row. */
      fromLine: 0,
      breakWanted: false,
      breaking: false,
    });
    this.shifted = unit.alarm('uart-shifted', () => unit.update());
    this.flags = new ReceiveFlags(unit.rx, unit);
    this.receiver = unit.own(
      'uart-receiver',
      new SerialReceiver({
        alarm: (action) => unit.alarm('uart-sample', action),
        format: () => (this.listening ? this.receiveFormat : undefined),
        started: () => this.onStartBit(),
        received: (character) => this.onCharacter(character),
        breakEnded: () => this.onBreakChange(false),
        report: (finding) => unit.report(finding),
      }),
    );
  }

  get sending(): boolean {
    return this.shifted.armed;
  }

  get receiveFormat(): SerialFormat | undefined {
    const { CSR, MR1 } = this.unit.regs;
    // A multidrop receiver shows an address bit as it would a wrong parity bit.
    const parity = MR1.PM === MULTIDROP ? 'space' : this.parity;
    return this.format(this.route === Channel.LocalLoop ? CSR.TCSEL : CSR.RCSEL, parity);
  }

  /** Whether a character that began now on RXD would be taken. */
  get ready(): boolean {
    const { unit } = this;
    return unit.channel.receiverOn && !unit.rx.full && unit.hasPin('rxd') && this.route !== Channel.LocalLoop;
  }

  /** Whether the transmitter is joined to TXD. */
  get reachesLine(): boolean {
    return this.route === Channel.Normal && this.unit.hasPin('txd');
  }

  status(): number {
    const { regs, channel, tx } = this.unit;
    const empty = channel.transmitterOn && tx.empty && !this.sending && !echoes(this.route);
    return (regs.MR1.ERR ? this.flags.accumulated : this.flags.next) | (empty ? SR.TXEMP : 0);
  }

  update(): void {
    const { state, unit } = this;
    this.flags.follow();
    if (state.waiting !== NOTHING && !unit.rx.full) {
      const { waiting } = state;
      state.waiting = NOTHING;
      this.flags.push(waiting & 0xff, waiting & 0xff00);
    }
    if (!this.sending) this.transmitNext();
  }

  /** Takes what happens on RXD. */
  follow(event: SerialEvent): void {
    const lowers = event.kind === 'character' || event.kind === 'break';
    if (lowers && (this.route === Channel.LocalLoop || this.outside.deaf() || !this.unit.usePin('rxd'))) return;
    this.receiver.follow(event);
  }

  clearErrors(): void {
    this.flags.clearErrors();
  }

  setBreak(wanted: boolean): void {
    this.state.breakWanted = wanted && this.unit.channel.transmitterOn;
  }

  stopReceiver(flush: boolean): void {
    const { state, receiver, unit } = this;
    const stored = flush ? Math.min(state.fromLine, unit.rx.count + (state.waiting === NOTHING ? 0 : 1)) : 0;
    const count = stored + (receiver.busy && this.route !== Channel.LocalLoop ? 1 : 0);
    receiver.abandon();
    if (flush) {
      [state.waiting, state.fromLine] = [NOTHING, 0];
      this.flags.clear();
    }
    if (count > 0) this.outside.send({ kind: 'discarded', count });
  }

  stopTransmitter(): void {
    const { state } = this;
    const active = this.sending || state.breaking;
    this.shifted.cancel();
    state.breakWanted = state.breaking = false;
    if (active) this.transmit({ kind: 'idle' });
  }

  private get route(): number {
    return this.unit.regs.MR2.CM;
  }

  private get listening(): boolean {
    const { channel, regs } = this.unit;
    return channel.receiverOn || regs.MR1.PM === MULTIDROP || this.route === Channel.LocalLoop;
  }

  private get parity(): Parity {
    const { MR1 } = this.unit.regs;
    return PARITIES[2 * MR1.PM + MR1.PT];
  }

  private cyclesPerBit(select: number): number {
    const { CTUR, CTLR } = this.unit.regs;
    if (select < 0xe) return 32 * ((CTUR.value << 8) | CTLR.value);
    return this.outside.timerPeriod() * (select === 0xe ? 16 : 1);
  }

  private format(select: number, parity: Parity): SerialFormat | undefined {
    const { regs, clock } = this.unit;
    const cycles = this.cyclesPerBit(select);
    if (cycles === 0 || !clock.running) return undefined;
    const dataBits = 5 + regs.MR1.BC;
    const sixteenths = regs.MR2.SB + (regs.MR2.SB >= 8 || dataBits === 5 ? 17 : 9);
    return { baud: clock.frequency / cycles, dataBits, parity, stopBits: sixteenths / 16 };
  }

  private transmitNext(): void {
    const { state, unit } = this;
    const { channel, regs, tx } = unit;
    if (state.breaking) {
      if (state.breakWanted) return;
      state.breaking = false;
      this.shiftFor(1);
      return this.transmit({ kind: 'idle' });
    }
    if (tx.empty || echoes(this.route)) {
      if (channel.finishing && regs.MR2.TXRTS) channel.rts = false;
      channel.finishing = false;
      state.breaking = state.breakWanted;
      if (state.breaking) this.transmit({ kind: 'break' });
    } else if (isTransmitting(channel)) {
      this.transmitCharacter();
    }
  }

  private transmitCharacter(): void {
    const { unit } = this;
    const { MR2, CSR } = unit.regs;
    if (MR2.TXCTS && !(unit.usePin('cts') && this.outside.cts())) return;
    const format = this.format(CSR.TCSEL, this.parity);
    if (format === undefined) {
      if (!unit.clock.running) return;
      const cause = CSR.TCSEL < 0xe ? 'CTUR and CTLR are 0' : 'its comm timer gives no baud clock';
      return unit.report({ code: 'no-clock', register: 'CSR', message: `cannot transmit: ${cause}` });
    }
    this.shiftFor(bitsBeforeStop(format) + format.stopBits);
    this.transmit({ kind: 'character', value: unit.tx.pop() & ((1 << format.dataBits) - 1), format });
  }

  private shiftFor(bits: number): void {
    this.shifted.afterCycles(Math.max(1, Math.ceil(bits * this.cyclesPerBit(this.unit.regs.CSR.TCSEL))));
  }

  private transmit(event: SerialLineEvent): void {
    if (this.route === Channel.LocalLoop) this.receiver.follow(event);
    else this.driveLine(event);
  }

  private driveLine(event: SerialLineEvent): void {
    if (event.kind === 'idle' || this.unit.usePin('txd')) this.outside.send(event);
  }

  private onStartBit(): void {
    const { state, unit } = this;
    if (state.waiting === NOTHING) return;
    state.waiting = NOTHING;
    state.fromLine = 0;
    unit.overrun();
    unit.update();
  }

  private onCharacter({ value, parityError, framingError, isBreak }: ReceivedCharacter): void {
    const { state, unit } = this;
    if (echoes(this.route) && !isBreak) this.echo(value, parityError);
    const wanted = unit.channel.receiverOn || this.route === Channel.LocalLoop || parityError;
    if (wanted && this.route !== Channel.RemoteLoop) {
      if (state.waiting !== NOTHING) unit.overrun();
      state.waiting = value | (isBreak ? SR.RB : 0) | (framingError ? SR.FE : 0) | (parityError ? SR.PE : 0);
      state.fromLine = this.route === Channel.LocalLoop || isBreak ? 0 : Math.min(state.fromLine + 1, unit.rx.size + 1);
    }
    if (isBreak) this.onBreakChange(true);
    else unit.update();
  }

  private echo(value: number, parityError: boolean): void {
    const format = this.receiveFormat;
    if (format === undefined) return;
    const parity = parityError ? OPPOSITE[format.parity] : format.parity;
    this.driveLine({ kind: 'character', value, format: { ...format, parity } });
  }

  private onBreakChange(began: boolean): void {
    if (echoes(this.route)) this.driveLine({ kind: began ? 'break' : 'idle' });
    if (this.route !== Channel.RemoteLoop) this.unit.regs.ISR.DB = 1;
    this.unit.update();
  }
}
