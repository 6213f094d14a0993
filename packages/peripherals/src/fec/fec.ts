import {
  EthernetPort,
  Fifo,
  FifoError,
  fifoRegisterHooks,
  MdioMaster,
  type EthernetHandlers,
  type FifoRegisterHooks,
} from '@coldsim/bus';
import { LinkOffer } from '@coldsim/bus/internal';
import { BlockContext, ns, SignalInput, SignalOutput, type Duration, type RegisterWrite } from '@coldsim/core';
import { inject, injectable } from 'inversify';
import { namedFifoHooks } from '../common/fifo-controller.js';
import { EthernetDevice } from '../devices/ethernet/ethernet-device.js';
import type { MacContext } from './mac-context.js';
import { Mib } from './mib.js';
import { Receiver } from './receiver.js';
import { EVENTS, REGISTERS, type FecEvent, type FecRegisters } from './registers.js';
import { Transmitter } from './transmitter.js';

const FIFO_SIZE = 1024;
const FIFO_RESET = { granularity: 1, errorMask: FifoError.ReceiveWait | FifoError.TransmitWait };
const RESET_CLOCKS = 8;
const MANAGEMENT_BITS = 32;
const RFC_PAUSE = 1 << 4;
/** ECR[RESET] leaves these alone: they have no reset value. */
const KEPT_BY_RESET = /^(MMFR|PA[LH]R|OPD|[IG]A[UL]R|RMON_.*|IEEE_.*)$/;

/** A fast Ethernet controller: a 10/100 MAC between two 1 KiB FIFOs, which the DMA serves (manual, chapter 30). */
@injectable()
export class Fec extends EthernetDevice {
  private readonly rx: Fifo = this.own(
    'rx',
    new Fifo({
      size: FIFO_SIZE,
      direction: 'receive',
      reset: FIFO_RESET,
      beforeAccess: () => this.receiver.catchUp(),
      afterAccess: () => {
        this.checkFifos();
        this.receiver.plan();
      },
    }),
  );
  private readonly tx: Fifo = this.own(
    'tx',
    new Fifo({
      size: FIFO_SIZE,
      direction: 'transmit',
      reset: FIFO_RESET,
      beforeAccess: () => this.transmitter.catchUp(),
      afterAccess: () => {
        this.checkFifos();
        this.transmitter.plan();
      },
    }),
  );

  readonly regs: FecRegisters = this.registers(REGISTERS, {
    EIR: { write: () => this.updateInterrupt() },
    EIMR: { write: () => this.updateInterrupt() },
    ECR: { write: (access) => this.onControlWrite(access) },
    MMFR: { write: () => this.requestManagement() },
    MSCR: { write: () => this.startManagement() },
    MIBC: { write: () => void (this.regs.MIBC.MIB_IDLE = this.regs.MIBC.MIB_DISABLE) },
    RCR: { write: (access) => this.onReceiveControlWrite(access) },
    RHR: { peek: () => this.hashRegister(), read: () => (this.receiver.catchUp(), this.hashRegister()) },
    TCR: {
      peek: () => this.regs.TCR.value | (this.transmitter.paused ? RFC_PAUSE : 0),
      write: (access) => this.onTransmitControlWrite(access),
    },
    FECTFWR: { write: () => this.transmitter.plan() },
    ...namedFifoHooks('FECR', this.hooksOf(this.rx, 'FECRFCR')),
    ...namedFifoHooks('FECT', this.hooksOf(this.tx, 'FECTFCR')),
    FECFRST: { write: () => this.updateEnable() },
    FECCTCWR: { write: () => this.transmitter.plan() },
  });
  readonly bus = this.regs.bus;
  readonly irq = new SignalOutput();
  readonly rxData = this.rx.port;
  readonly rxRequest = this.rx.request;
  readonly txData = this.tx.port;
  readonly txRequest = this.tx.request;
  /** The MII or 7-wire pins: to a PHY, or straight to any other Ethernet port. */
  readonly mii: EthernetPort = new EthernetPort(this.listenTo(() => this.mii));
  readonly mdio = new MdioMaster();
  /** Whether each group of pins is given to the FEC. `mii` is those that the 7-wire mode does not use. */
  readonly pinsAssigned = {
    sevenWire: new SignalInput(undefined, { idle: true }),
    mii: new SignalInput(undefined, { idle: true }),
    mdio: new SignalInput(undefined, { idle: true }),
    mdc: new SignalInput(undefined, { idle: true }),
  };

  private readonly loop: EthernetPort = new EthernetPort(this.listenTo(() => this.loop)).loopBack();
  private readonly state = this.declareState({
    enabled: false,
    fifosHeld: false,
    looped: true,
    rxFailed: false,
    txFailed: false,
    managementWaits: false,
  });
  private readonly resetDone = this.alarm('reset', () => void (this.regs.ECR.RESET = 0));
  private readonly managementDone = this.alarm('management', () => this.finishManagement());
  private readonly mac: MacContext = {
    parts: this.macParts,
    regs: this.regs,
    mib: new Mib(this.regs),
    port: () => this.port,
    byteTime: () => this.byteTime(),
    running: () => this.running,
    checkPins: () => this.checkPins(),
    raise: (event) => this.raise(event),
    checkFifos: () => this.checkFifos(),
  };
  private readonly receiver: Receiver = new Receiver(this.mac, this.rx, (slots) => this.transmitter.pauseFor(slots));
  private readonly transmitter: Transmitter = new Transmitter(this.mac, this.tx, () => {
    if (!this.regs.RCR.DRT) return;
    this.receiver.catchUp();
    this.receiver.stop();
  });

  constructor(@inject(BlockContext) context: BlockContext) {
    super(context);
    // A stopped clock holds frames back.
    this.subscribe(this.clock.changes$, () => this.transmitter.plan());
  }

  protected override onReset(): void {
    this.mii.cut();
    this.loop.cut();
    this.mii.offer(LinkOffer.AnyMode | LinkOffer.Negotiates);
    this.updateInterrupt();
  }

  private get port(): EthernetPort {
    return this.state.looped ? this.loop : this.mii;
  }

  private get running(): boolean {
    return this.state.enabled && !this.state.fifosHeld && this.clock.running;
  }

  private hooksOf(fifo: Fifo, control: 'FECRFCR' | 'FECTFCR'): FifoRegisterHooks {
    return fifoRegisterHooks(fifo, { statusShift: 16, control: () => this.regs[control], pointerMask: FIFO_SIZE - 1 });
  }

  private listenTo(port: () => EthernetPort): EthernetHandlers {
    return {
      onStart: () => {
        if (port() !== this.port) return;
        const blocked = this.regs.RCR.DRT === 1 && this.port.sending;
        this.transmitter.catchUp();
        this.transmitter.access.carrierChanged();
        if (this.running && !blocked && this.checkPins()) this.receiver.frameStarts(this.port);
      },
      onEnd: () => {
        if (port() !== this.port) return;
        this.transmitter.access.carrierChanged();
        this.receiver.frameEnds(this.port);
      },
    };
  }

  private byteTime(): Duration {
    if (this.state.looped) return this.clock.durationOf(8);
    return this.regs.RCR.MII_MODE ? (this.mii.mode?.byteTime ?? ns(80)) : ns(800);
  }

  private checkPins(): boolean {
    if (this.state.looped) return true;
    const { MII_MODE } = this.regs.RCR;
    if (!this.pinsAssigned.sevenWire.asserted || (MII_MODE && !this.pinsAssigned.mii.asserted)) {
      const message = 'frames are lost: the Ethernet pins are not assigned in PAR_FECI2CIRQ';
      this.report({ code: 'pins-not-assigned', message });
      return false;
    }
    if (MII_MODE || this.mii.mode?.speed !== 100) return true;
    const message = 'frames are lost: the link runs at 100 Mbit/s, which needs MII_MODE';
    this.report({ code: 'interface-mode', register: 'RCR', message });
    return false;
  }

  private hashRegister(): number {
    return this.regs.RHR.value | (this.regs.RCR.FCE << 31);
  }

  private raise(event: FecEvent): void {
    this.regs.EIR.value = (this.regs.EIR.value | (1 << EVENTS[event])) >>> 0;
    this.updateInterrupt();
  }

  private updateInterrupt(): void {
    this.irq.set((this.regs.EIR.value & this.regs.EIMR.value) !== 0);
  }

  private onControlWrite({ written }: RegisterWrite): void {
    if (written & 1) this.resetLocally();
    this.regs.ECR.RESET = this.resetDone.armed ? 1 : 0;
    this.updateEnable();
  }

  private resetLocally(): void {
    this.receiver.forget();
    this.transmitter.abort(true);
    this.rx.reset();
    this.tx.reset();
    for (const { key, reset } of REGISTERS.registers) {
      if (!KEPT_BY_RESET.test(key)) this.regs[key as keyof typeof REGISTERS.specs].value = reset;
    }
    Object.assign(this.state, { looped: true, rxFailed: false, txFailed: false, managementWaits: false });
    this.managementDone.cancel();
    this.resetDone.afterCycles(RESET_CLOCKS);
    this.updateInterrupt();
  }

  /** Follows ETHER_EN and the FIFO resets. */
  private updateEnable(): void {
    const { state } = this;
    const { ECR, FECFRST } = this.regs;
    const enabled = ECR.ETHER_EN === 1;
    const stops = state.enabled && !enabled;
    state.enabled = enabled;
    if (stops) this.stopTraffic();
    state.fifosHeld = FECFRST.SW_RST === 1 || (FECFRST.RST_CTL === 1 && !enabled);
    if (state.fifosHeld) this.emptyFifos();
    this.transmitter.plan();
  }

  private stopTraffic(): void {
    this.receiver.catchUp();
    this.receiver.stop();
    this.transmitter.abort(false);
  }

  private emptyFifos(): void {
    this.receiver.forget();
    this.transmitter.abort(true);
    for (const fifo of [this.rx, this.tx]) {
      fifo.clearErrors();
      fifo.clear();
    }
    this.state.rxFailed = this.state.txFailed = false;
  }

  private checkFifos(): void {
    const { state, rx, tx } = this;
    if (state.fifosHeld) return this.emptyFifos();
    if (rx.failed === state.rxFailed && tx.failed === state.txFailed) return;
    const event = rx.failed && !state.rxFailed ? 'RFERR' : tx.failed && !state.txFailed ? 'XFERR' : undefined;
    [state.rxFailed, state.txFailed] = [rx.failed, tx.failed];
    if (event === undefined) return;
    const register = event === 'RFERR' ? 'FECRFSR' : 'FECTFSR';
    this.report({ code: 'fifo-error', register, message: `an unmasked FIFO error sets ${event} and clears ETHER_EN` });
    this.regs.ECR.ETHER_EN = 0;
    this.updateEnable();
    this.raise(event);
  }

  private onReceiveControlWrite({ previous }: RegisterWrite): void {
    const { LOOP } = this.regs.RCR;
    if (LOOP === REGISTERS.field('RCR', 'LOOP', previous)) return;
    this.stopTraffic();
    this.state.looped = LOOP === 1;
    this.transmitter.plan();
  }

  private onTransmitControlWrite({ previous }: RegisterWrite): void {
    const { TCR } = this.regs;
    const rose = (field: 'GTS' | 'TFC_PAUSE'): boolean => TCR[field] > REGISTERS.field('TCR', field, previous);
    if (this.state.enabled && TCR.FDEN !== REGISTERS.field('TCR', 'FDEN', previous)) {
      const message = 'FDEN is to be changed only while ETHER_EN is 0';
      this.report({ code: 'changed-while-enabled', severity: 'info', register: 'TCR', message });
    }
    if (rose('GTS') || (rose('TFC_PAUSE') && !this.transmitter.paused)) this.transmitter.stopGracefully();
    this.transmitter.plan();
  }

  private requestManagement(): void {
    if (this.managementDone.armed) {
      const message = 'written while a management frame is under way, which is lost; wait for EIR[MII]';
      this.report({ code: 'management-busy', register: 'MMFR', message });
    }
    this.managementDone.cancel();
    this.state.managementWaits = true;
    this.startManagement();
  }

  private startManagement(): void {
    const { MII_SPEED, DIS_PREAMBLE } = this.regs.MSCR;
    if (!this.state.managementWaits || MII_SPEED === 0) return;
    this.state.managementWaits = false;
    this.managementDone.afterCycles((DIS_PREAMBLE ? 1 : 2) * MANAGEMENT_BITS * 2 * MII_SPEED);
  }

  private finishManagement(): void {
    const { MMFR } = this.regs;
    const wired = this.pinsAssigned.mdio.asserted && this.pinsAssigned.mdc.asserted;
    if (!wired) {
      const message = 'no PHY hears the frame: MDIO and MDC are not assigned in PAR_FECI2CIRQ';
      this.report({ code: 'pins-not-assigned', register: 'MMFR', message });
    }
    const heard = wired && MMFR.ST === 1;
    if (MMFR.OP & 2) MMFR.DATA = heard ? this.mdio.read(MMFR.PA, MMFR.RA) : 0xffff;
    else if (heard) this.mdio.write(MMFR.PA, MMFR.RA, MMFR.DATA);
    this.raise('MII');
  }
}
