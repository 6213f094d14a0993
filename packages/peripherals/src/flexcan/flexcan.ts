import { CanStation, type CanError, type CanFrame, type CanMode } from '@coldsim/bus';
import {
  BlockContext,
  SignalInput,
  SignalOutput,
  TargetPort,
  type Duration,
  type RegisterWrite,
  type Status,
  type Transaction,
} from '@coldsim/core';
import { inject, injectable } from 'inversify';
import { MessageBuffers } from './message-buffers.js';
import { REGISTERS, type FlexCanRegisters } from './registers.js';

/** Where each error shows in ERRSTAT. */
const ERROR_BITS: Record<CanError, number> = {
  bit1: 1 << 15,
  bit0: 1 << 14,
  ack: 1 << 13,
  crc: 1 << 12,
  form: 1 << 11,
  stuff: 1 << 10,
};
const ALL_ERROR_BITS = 0xfc00;
const FAULT_CONFINEMENT = { 'error-active': 0, 'error-passive': 1, 'bus-off': 2 };
const WARNING_FROM = 96;

/** A FlexCAN controller (manual, chapter 21). */
@injectable()
export class FlexCan extends CanStation {
  readonly regs: FlexCanRegisters = this.registers(REGISTERS, {
    CANMCR: { write: (access) => this.onConfigurationWrite(access) },
    CANCTRL: { write: () => this.reconfigure() },
    TIMER: { peek: () => this.timer, read: () => this.readTimer(), write: (access) => this.onTimerWrite(access) },
    ERRCNT: { write: () => this.onCounterWrite() },
    ERRSTAT: { read: ({ mask }) => this.readStatus(mask), write: () => this.update() },
    IMASK: { write: () => this.update() },
    IFLAG: { write: () => this.update() },
    MB_CS: { read: ({ index }) => this.readControl(index), write: ({ index }) => this.onControlWrite(index) },
  });
  readonly bus = new TargetPort({
    transport: (transaction) => this.transport(transaction),
    debug: (transaction) => this.regs.bank.debug(transaction),
  });
  readonly irqs = { error: new SignalOutput(), busOff: new SignalOutput(), buffers: new SignalOutput() };
  /** Whether CANTX and CANRX have pads. */
  readonly pinsAssigned = new SignalInput(undefined, { idle: true });
  /** With CANMCR[FRZ], this freezes it. */
  readonly coreHalted = new SignalInput(() => this.reconfigure());

  private readonly state = this.declareState({
    /** Neither frozen nor disabled. It follows CANMCR between frames. */
    running: false,
    /** The clocks in a bit, and the clock at which TIMER had its stored value. */
    bitCycles: 1,
    timerCycle: 0,
    /** TIMER at the identifier of the frame under way. */
    stamp: 0,
  });
  private readonly buffers: MessageBuffers = new MessageBuffers(
    this.regs,
    this.declareState(MessageBuffers.initialState(), { name: 'buffers' }),
    {
      report: (finding) => this.report(finding),
      receivedInFirst: () => void (this.regs.CANCTRL.TSYNC && this.setTimer(0)),
    },
  );

  constructor(@inject(BlockContext) context: BlockContext) {
    super(context);
    this.subscribe(this.clock.changes$, () => this.reconfigure());
  }

  protected get mode(): CanMode {
    const { LPB, LOM } = this.regs.CANCTRL;
    if (!this.state.running || !this.clock.running) return 'off';
    return LPB ? 'loop-back' : LOM ? 'listen-only' : 'normal';
  }

  protected get bitTime(): Duration {
    return this.clock.durationOf(this.state.bitCycles);
  }

  protected get recovers(): boolean {
    return !this.regs.CANCTRL.BOFFREC;
  }

  protected override onReset(): void {
    this.reconfigure();
  }

  protected nextFrame(): CanFrame | undefined {
    return this.buffers.nextFrame();
  }

  protected override onFrameStart(sending: boolean): void {
    this.state.stamp = this.timer;
    if (sending) this.buffers.moveOut();
    if (this.mode !== 'loop-back' && !this.pinsAssigned.asserted) {
      const message =
        'CANTX and CANRX need pads in the PAR registers; the frame goes ahead here, but would not on silicon';
      this.report({ code: 'pins-not-assigned', message });
    }
    this.update();
  }

  /** It hears its own frames too. */
  protected onSent(frame: CanFrame): void {
    this.onReceived(frame);
    this.buffers.sent(frame, this.state.stamp);
  }

  protected onReceived(frame: CanFrame): void {
    this.buffers.receive(frame, this.state.stamp);
  }

  protected override onError(error: CanError): void {
    const { ERRSTAT } = this.regs;
    ERRSTAT.value |= ERROR_BITS[error];
    ERRSTAT.ERRINT = 1;
    if (this.status === 'bus-off') {
      ERRSTAT.BOFFINT = 1;
      this.report({
        code: 'can-bus-off',
        severity: 'info',
        message: 'has gone bus off after too many errors in sending',
      });
    } else if (error === 'ack' && !this.can.connected) {
      const message = 'is on no bus, so nothing acknowledges its frames; attach a CanNode, or use --can-log';
      this.report({ code: 'can-no-acknowledge', message });
    }
  }

  protected override onProtocolChange(): void {
    if (this.state.running && !this.wantsToRun) this.reconfigure();
    else this.update();
  }

  private get wantsToRun(): boolean {
    const { MDIS, FRZ, HALT } = this.regs.CANMCR;
    return !MDIS && !(FRZ && (HALT || this.coreHalted.asserted));
  }

  private transport(transaction: Transaction): Status {
    const { address, command, data, size, supervisor } = transaction;
    if (supervisor || (address >= 4 && !this.regs.CANMCR.SUPV)) return this.regs.bank.transport(transaction);
    if (command === 'read') data.fill(0, 0, size);
    const message = 'an access in user mode is ignored; all but CANMCR allow one once CANMCR[SUPV] is clear';
    this.report({ code: 'supervisor-only', message });
    return 'ok';
  }

  private onConfigurationWrite({ written }: RegisterWrite): void {
    if (REGISTERS.field('CANMCR', 'SOFTRST', written)) this.softReset();
    this.reconfigure();
  }

  private softReset(): void {
    const { CANMCR, ERRSTAT, IMASK, IFLAG } = this.regs;
    const { MDIS } = CANMCR;
    CANMCR.value = REGISTERS.specs.CANMCR.reset;
    CANMCR.MDIS = MDIS;
    ERRSTAT.value = IMASK.value = IFLAG.value = 0;
    this.state.running = false;
    this.setTimer(0);
    this.buffers.reset();
    this.resetProtocol();
  }

  /** Takes on CANMCR and CANCTRL. A request to stop waits for the frame under way. */
  private reconfigure(): void {
    const { state } = this;
    const { PRESDIV, PROPSEG, PSEG1, PSEG2 } = this.regs.CANCTRL;
    const bitCycles = (PRESDIV + 1) * (PROPSEG + PSEG1 + PSEG2 + 4);
    const running = this.wantsToRun || (state.running && this.activity !== 'idle');
    if (running !== state.running || bitCycles !== state.bitCycles) this.setTimer(this.timer);
    if (running && !state.running && (PSEG2 === 0 || PROPSEG + PSEG1 < 2)) {
      const message = 'the bit timing is not valid: PSEG2 must be 1 or more, and PROPSEG + PSEG1 2 or more';
      this.report({ code: 'reserved-value', register: 'CANCTRL', message });
    }
    Object.assign(state, { running, bitCycles });
    this.review();
    this.update();
  }

  private get timer(): number {
    const { running, timerCycle, bitCycles } = this.state;
    return (this.regs.TIMER.value + (running ? Math.floor((this.clock.cycles - timerCycle) / bitCycles) : 0)) % 0x10000;
  }

  private setTimer(value: number): void {
    this.regs.TIMER.value = value;
    this.state.timerCycle = this.clock.cycles;
  }

  private onTimerWrite({ previous, written, mask }: RegisterWrite): void {
    this.regs.TIMER.value = previous;
    this.setTimer(((this.timer & ~mask) | written) & 0xffff);
  }

  private readTimer(): number {
    const { timer } = this;
    this.buffers.unlock();
    this.update();
    return timer;
  }

  private onCounterWrite(): void {
    const { CANMCR, ERRCNT } = this.regs;
    if (CANMCR.FRZACK) this.setErrorCounts(ERRCNT.TXECTR, ERRCNT.RXECTR);
    else
      this.report({
        code: 'read-only',
        severity: 'info',
        register: 'ERRCNT',
        message: 'is writable only in freeze mode',
      });
    this.update();
  }

  private readStatus(mask: number): number {
    const { value } = this.regs.ERRSTAT;
    this.regs.ERRSTAT.value &= ~(ALL_ERROR_BITS & mask);
    return value;
  }

  private readControl(index: number): number {
    this.buffers.onControlRead(index);
    this.update();
    return this.regs.MB_CS[index].value;
  }

  private onControlWrite(index: number): void {
    this.buffers.onControlWrite(index);
    this.review();
  }

  /** Derives the status and the requests. */
  private update(): void {
    const { CANMCR, CANCTRL, ERRCNT, ERRSTAT, IFLAG, IMASK } = this.regs;
    const { activity, status, transmitErrors, receiveErrors } = this;
    const stopped = Number(!this.state.running);
    CANMCR.NOTRDY = stopped;
    CANMCR.LPMACK = stopped & CANMCR.MDIS;
    CANMCR.FRZACK = stopped & ~CANMCR.MDIS;
    ERRCNT.TXECTR = transmitErrors;
    ERRCNT.RXECTR = receiveErrors;
    ERRSTAT.TXWRN = Number(transmitErrors >= WARNING_FROM);
    ERRSTAT.RXWRN = Number(receiveErrors >= WARNING_FROM);
    ERRSTAT.IDLE = Number(this.joined && activity === 'idle');
    ERRSTAT.TXRX = Number(activity === 'sending');
    ERRSTAT.FLTCONF = FAULT_CONFINEMENT[CANCTRL.LOM ? 'error-passive' : status];
    this.irqs.error.set((ERRSTAT.ERRINT & CANCTRL.ERRMSK) === 1);
    this.irqs.busOff.set((ERRSTAT.BOFFINT & CANCTRL.BOFFMSK) === 1);
    this.irqs.buffers.set((IFLAG.value & IMASK.value) !== 0);
  }
}
