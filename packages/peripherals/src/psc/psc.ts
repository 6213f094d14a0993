import {
  Ac97ControllerPort,
  bitTime,
  CommBusTarget,
  Fifo,
  FifoMark,
  fifoRegisterHooks,
  InfraredPort,
  ModemControllerPort,
  SerialPort,
  type InfraredEvent,
  type SerialEvent,
} from '@coldsim/bus';
import { BlockContext, Component, NumberInput, SignalInput, SignalOutput, type RegisterWrite } from '@coldsim/core';
import { steady } from '@coldsim/core/internal';
import { inject, injectable } from 'inversify';
import { namedFifoHooks } from '../common/fifo-controller.js';
import { Ac97Engine } from './ac97.js';
import { isTransmitting, type ChannelState, type PscEngine, type PscPin, type PscUnit } from './engine.js';
import { InfraredEngine } from './infrared.js';
import { ModemEngine } from './modem.js';
import { Command, echoes, FIFO_SIZE, Mode, REGISTERS, SR, type PscRegisters } from './registers.js';
import { UartEngine } from './uart.js';

const ENABLE = 1;
const DISABLE = 2;

/**
 * A programmable serial controller: a UART, a modem codec or AC97 interface, or an IrDA transceiver, with a 512-byte
 * FIFO each way (manual, chapter 26).
 *
 * @example
 * ```ts
 * const { device, add } = bench(Psc);
 * const terminal = add('terminal', SerialTerminal);
 * connect(device.serial, terminal.serial);
 * ```
 */
@injectable()
export class Psc extends Component {
  private readonly rx = this.own('rx', this.makeFifo('receive'));
  private readonly tx = this.own('tx', this.makeFifo('transmit'));

  readonly regs: PscRegisters = this.makeRegisters();
  readonly bus = this.regs.bus;
  readonly irq = new SignalOutput();
  /** Each mode has its own link, and only that of the present mode is alive. */
  readonly serial: SerialPort = new SerialPort((event) => this.onSerial(event));
  readonly modem: ModemControllerPort = new ModemControllerPort({
    sync: (line, bitClock) => (this.engine === this.modemEngine ? this.modemEngine.sync(line, bitClock) : 0),
  });
  readonly ac97: Ac97ControllerPort = new Ac97ControllerPort({ clockChanged: () => this.update() });
  readonly infrared: InfraredPort = new InfraredPort((event) => this.onInfrared(event));
  /** The frequency on PSCBCLK in hertz, for MIR and FIR. */
  readonly bitClock = new NumberInput(() => this.update());
  readonly rxRequest = this.rx.request;
  readonly txRequest = this.tx.request;
  /** RFDR and TFDR on the CommBus. */
  readonly rxData = this.rx.port;
  readonly txData = this.tx.port;
  /** RB and TB on the CommBus. */
  readonly data = new CommBusTarget({
    read: (word) => this.rx.read(word),
    write: (word) => this.tx.write(word),
    readBurst: (into, offset, length, unit) => this.rx.readBurst(into, offset, length, unit),
    writeBurst: (from, offset, length, unit) => this.tx.writeBurst(from, offset, length, unit),
  });
  /** The period of the comm timer that CSR can select, in cycles of this block's clock; 0 while it is off. */
  readonly timerPeriod = new NumberInput(() => this.update());
  /** Whether each function has been given its pin. */
  readonly pinsAssigned: Readonly<Record<PscPin, SignalInput>> = {
    txd: this.makePin(),
    rxd: this.makePin(),
    rts: this.makePin(),
    cts: this.makePin(),
    fsync: this.makePin(),
    bclk: this.makePin(),
  };

  private readonly state = this.declareState({ atMR2: false, mode: 0, cts: false });
  private readonly channel = this.declareState<ChannelState>(
    { receiverOn: false, transmitterOn: false, finishing: false, rts: false, errors: 0 },
    { name: 'channel' },
  );
  private readonly unit = this.makeUnit();
  private readonly uart = new UartEngine(this.unit, {
    send: (event) => this.sendFromUart(event),
    deaf: () => this.state.mode === Mode.Sir && !this.regs.IRCR1.FD && this.engine.sending,
    cts: () => this.cts,
    timerPeriod: () => this.timerPeriod.value,
  });
  private readonly modemEngine = new ModemEngine(this.unit);
  private readonly ac97Engine = new Ac97Engine(this.unit, this.ac97);
  private readonly framer = new InfraredEngine(this.unit, {
    send: (event) => this.infrared.send(event),
    bitClock: () => this.bitClock.value,
  });
  /** By SICR[SIM]. The reserved mode acts as a UART with no line. */
  private readonly engines: readonly PscEngine[] = [
    ...[this.uart, this.modemEngine, this.modemEngine, this.ac97Engine],
    ...[this.uart, this.framer, this.framer, this.uart],
  ];

  constructor(@inject(BlockContext) context: BlockContext) {
    super(context);
    this.subscribe(this.clock.changes$, () => this.update());
  }

  /** Whether nothing is being shifted out and nothing waits in an enabled transmitter's FIFO. */
  get transmitterIdle(): boolean {
    return !this.engine.sending && (this.tx.empty || !isTransmitting(this.channel));
  }

  /**
   * Takes out the characters that the UART has yet to begin, for when a run ends before they are sent.
   * `terminal.flush(psc.takeUnsent())` completes the output.
   *
   * @internal
   */
  takeUnsent(): Uint8Array {
    if (this.state.mode !== Mode.Uart || !isTransmitting(this.channel) || !this.uart.reachesLine)
      return new Uint8Array(0);
    const bytes = new Uint8Array(this.tx.count);
    this.tx.popBytes(bytes);
    this.update();
    return bytes.map((byte) => byte & (0xff >> (3 - this.regs.MR1.BC)));
  }

  protected override onReset(): void {
    this.state.cts = this.cts;
    if (this.serial.near.format !== undefined) this.serial.send({ kind: 'idle' });
    this.update();
  }

  private get engine(): PscEngine {
    return this.engines[this.state.mode];
  }

  private get cts(): boolean {
    return this.pinsAssigned.cts.asserted && this.serial.far.rts;
  }

  private makeFifo(direction: 'receive' | 'transmit'): Fifo {
    return new Fifo({ size: FIFO_SIZE, direction, afterAccess: () => this.update() });
  }

  private makePin(): SignalInput {
    return new SignalInput(() => this.update(), { idle: true });
  }

  private makeRegisters(): PscRegisters {
    const layout = { statusShift: 0, pointerMask: FIFO_SIZE - 1 } as const;
    const rx = fifoRegisterHooks(this.rx, { ...layout, control: () => this.regs.RFCR });
    const tx = fifoRegisterHooks(this.tx, { ...layout, control: () => this.regs.TFCR });
    const updates = { write: () => this.update() };
    return this.registers(REGISTERS, {
      MR1: { when: () => !this.state.atMR2, read: () => this.accessMR1(), write: () => this.accessMR1() },
      MR2: { when: () => this.state.atMR2, ...updates },
      SR: { peek: steady(() => this.status()) },
      CSR: updates,
      CR: { write: (access) => this.onCommand(access) },
      RB: { peek: rx.data.peek, read: rx.data.read },
      TB: { write: tx.data.write },
      IPCR: { peek: () => this.inputChanges(), read: () => this.readInputChanges() },
      ACR: updates,
      ISR: { peek: () => this.interrupts() },
      IMR: updates,
      CTUR: updates,
      CTLR: updates,
      IP: { peek: () => this.regs.IP.value | (this.ac97Engine.lowPower ? 0 : 0x80) | (this.cts ? 0 : 1) },
      OPSET: { write: ({ written }) => this.onOutputCommand(written, true) },
      OPRESET: { write: ({ written }) => this.onOutputCommand(written, false) },
      SICR: { write: (access) => this.onModeWrite(access) },
      IRCR2: {
        peek: () => this.regs.IRCR2.value | (this.tx.settings.nextMark & FifoMark.EndOfFrame),
        write: () => this.onInfraredCommand(),
      },
      RFCNT: { peek: () => Math.min(this.rx.count, FIFO_SIZE - 1) },
      TFCNT: { peek: () => Math.min(this.tx.count, FIFO_SIZE - 1) },
      ...namedFifoHooks('R', rx),
      ...namedFifoHooks('T', tx),
    });
  }

  private makeUnit(): PscUnit {
    const { regs, rx, tx, channel, clock } = this;
    return {
      regs,
      rx,
      tx,
      channel,
      clock,
      state: (name, initial) => this.declareState(initial, { name }),
      own: (name, part) => this.own(name, part),
      alarm: (name, action) => this.alarm(name, action),
      report: (finding) => this.report(finding),
      hasPin: (pin) => this.pinsAssigned[pin].asserted,
      usePin: (pin) => this.usePin(pin),
      overrun: () => this.fail(SR.OE, 'overrun', 'received data was lost because the receive FIFO was full'),
      underrun: () => this.fail(SR.URERR, 'underrun', 'the transmit FIFO ran dry'),
      update: () => this.update(),
    };
  }

  private usePin(pin: PscPin): boolean {
    if (this.pinsAssigned[pin].asserted) return true;
    const message = `${pin.toUpperCase()} is used but has no pin; assign it in PAR_PSCn`;
    this.report({ code: 'pins-not-assigned', message });
    return false;
  }

  private fail(flag: number, code: string, message: string): void {
    if ((this.channel.errors & flag) === 0) this.report({ code, register: 'SR', message });
    this.channel.errors |= flag;
  }

  private status(): number {
    const { rx, tx, channel } = this;
    const transmitReady = channel.transmitterOn && tx.alarm && !echoes(this.regs.MR2.CM);
    return (
      this.engine.status() |
      channel.errors |
      (transmitReady ? SR.TXRDY : 0) |
      (rx.alarm ? SR.FU : 0) |
      (rx.empty ? 0 : SR.RXRDY) |
      (rx.failed || tx.failed ? SR.ERR : 0)
    );
  }

  private interrupts(): number {
    const { ISR, IPCR, ACR, MR1 } = this.regs;
    const status = this.status();
    return (
      ISR.value |
      ((IPCR.D_CTS & ACR.IEC0) << 15) |
      (status & (MR1.RXIRQ ? SR.FU : SR.RXRDY) ? 0x200 : 0) |
      (status & SR.TXRDY ? 0x100 : 0) |
      (status & (SR.DEOF | SR.ERR))
    );
  }

  private accessMR1(): number {
    this.state.atMR2 = true;
    this.update();
    return this.regs.MR1.value;
  }

  private inputChanges(): number {
    return this.regs.IPCR.value | (this.cts ? 0 : 1);
  }

  private readInputChanges(): number {
    const value = this.inputChanges();
    this.regs.IPCR.D_CTS = this.regs.IPCR.SYNC = 0;
    this.update();
    return value;
  }

  private onOutputCommand(written: number, asserted: boolean): void {
    if (written & 1) this.channel.rts = asserted;
    this.update();
  }

  private onModeWrite({ previous }: RegisterWrite): void {
    const { SIM } = this.regs.SICR;
    if (SIM !== this.state.mode) {
      this.resetReceiver();
      this.resetTransmitter();
      this.channel.errors = this.regs.ISR.DB = 0;
      this.state.mode = SIM;
      if (SIM > Mode.Fir) this.report({ code: 'reserved-value', register: 'SICR', message: 'mode 7 does not exist' });
    }
    if (SIM === Mode.Ac97) this.ac97Engine.onControlWrite(previous);
    this.update();
  }

  private onInfraredCommand(): void {
    const { IRCR2 } = this.regs;
    if (IRCR2.NXTEOF) this.tx.configure({ nextMark: FifoMark.EndOfFrame });
    IRCR2.NXTEOF = 0;
    this.update();
  }

  private onCommand({ written }: RegisterWrite): void {
    const { channel } = this;
    const [transmitter, receiver] = [(written >> 2) & 3, written & 3];
    const command = (written >> 4) & 7;
    if (command < Command.StartBreak) this.run(command);
    if (transmitter === ENABLE) [channel.transmitterOn, channel.finishing] = [true, false];
    if (transmitter === DISABLE) [channel.transmitterOn, channel.finishing] = [false, isTransmitting(this.channel)];
    if (receiver === ENABLE) channel.receiverOn = true;
    if (receiver === DISABLE && channel.receiverOn) {
      channel.receiverOn = false;
      this.engine.stopReceiver(false);
    }
    if (command >= Command.StartBreak && this.engine === this.uart) this.uart.setBreak(command === Command.StartBreak);
    this.update();
  }

  private run(command: number): void {
    if (command === Command.ResetModePointer) this.state.atMR2 = false;
    if (command === Command.ResetReceiver) this.resetReceiver();
    if (command === Command.ResetTransmitter) this.resetTransmitter();
    if (command === Command.ResetBreakChange) this.regs.ISR.DB = 0;
    if (command === Command.ResetErrors) {
      this.channel.errors = 0;
      this.uart.clearErrors();
    }
  }

  private resetReceiver(): void {
    this.channel.receiverOn = false;
    this.engine.stopReceiver(true);
    this.rx.clear();
  }

  private resetTransmitter(): void {
    if (isTransmitting(this.channel) && !this.tx.empty) {
      const message = 'the transmitter was reset with data in its FIFO, which is lost';
      this.report({ code: 'unsent-data', severity: 'info', register: 'CR', message });
    }
    this.channel.transmitterOn = this.channel.finishing = false;
    this.tx.clear();
    this.engine.stopTransmitter();
  }

  private onSerial(event: SerialEvent): void {
    if (event.kind === 'rts') this.update();
    else if (this.state.mode === Mode.Uart) this.uart.follow(event);
  }

  private onInfrared(event: InfraredEvent): void {
    if (event.kind !== 'sir' && this.engine === this.framer) this.framer.follow(event);
    if (event.kind === 'sir' && this.state.mode === Mode.Sir) this.uart.follow(event.event);
  }

  private sendFromUart(event: SerialEvent): void {
    const { IRCR1, IRSDR } = this.regs;
    if (this.state.mode === Mode.Uart) this.serial.send(event);
    if (this.state.mode !== Mode.Sir) return;
    if (event.kind !== 'character') return this.infrared.send({ kind: 'sir', event, pulse: 0 });
    const pulse = IRCR1.SPUL ? this.clock.durationOf(IRSDR.value) : bitTime(event.format, 3 / 16);
    if (pulse > 0) return this.infrared.send({ kind: 'sir', event, pulse });
    this.report({ code: 'no-pulse', register: 'IRSDR', message: 'with SPUL set, a pulse width of 0 sends nothing' });
  }

  /** MIR and FIR cannot work without ends of frames, so there the FIFOs keep them whatever FRMEN says. */
  private recordFrames(fifo: Fifo, enabled: number): void {
    const frameMode = enabled === 1 || this.engine === this.framer;
    if (frameMode !== fifo.settings.frameMode) fifo.configure({ frameMode });
  }

  /** Moves the data on, then derives every output. */
  private update(): void {
    const { regs, state, channel, uart } = this;
    if (state.cts !== this.cts) [state.cts, regs.IPCR.D_CTS] = [this.cts, 1];
    this.recordFrames(this.rx, regs.RFCR.FRMEN);
    this.recordFrames(this.tx, regs.TFCR.FRMEN);
    this.engine.update();

    const asUart = state.mode === Mode.Uart;
    const rts = regs.MR1.RXRTS ? channel.receiverOn && !this.rx.alarm : channel.rts;
    this.serial.setRts(
      this.engine === uart && rts && (regs.MR1.RXRTS ? this.usePin('rts') : this.pinsAssigned.rts.asserted),
    );
    this.serial.setReceiver(asUart ? uart.receiveFormat : undefined, asUart && uart.ready);
    this.irq.set((this.interrupts() & regs.IMR.value) !== 0);
  }
}
