import {
  Fifo,
  FifoError,
  fifoRegisterHooks,
  UsbDevicePort,
  type UsbData,
  type UsbHandshake,
  type UsbPacket,
  type UsbSignal,
  type UsbSpeed,
} from '@coldsim/bus';
import { Component, ms, SignalOutput, type RegisterHooks, type RegisterWrite } from '@coldsim/core';
import { injectable } from 'inversify';
import { namedFifoHooks } from '../common/fifo-controller.js';
import { Endpoint, type UsbUnit } from './endpoint.js';
import { Protocol } from './protocol.js';
import {
  contextName,
  COUNTERS,
  DESCRIPTOR_RAM_SIZE,
  ENDPOINTS,
  FIFO_RAM_SIZE,
  protocolEventBit,
  REGISTERS,
  Speed,
  type Counter,
  type EndpointNumber,
  type ProtocolEvent,
  type UsbRegisters,
} from './registers.js';

const SUSPEND_AFTER = ms(3);
const FIFO_RESET = { errorMask: FifoError.ReceiveWait | FifoError.TransmitWait };

/**
 * The USB 2.0 device controller: a control endpoint and six others, at high or full speed (manual, chapter 29).
 *
 * @example
 * ```ts
 * const host = board.add('host', UsbHost);
 * board.connect(host.usb, board.blocks.usb.cable);
 * ```
 */
@injectable()
export class UsbController extends Component {
  private readonly fifos = ENDPOINTS.map((number) => this.makeFifo(number));

  readonly regs: UsbRegisters = this.makeRegisters();
  readonly bus = this.regs.bus;
  readonly cable: UsbDevicePort = new UsbDevicePort({
    packet: (packet) => this.onPacket(packet),
    signal: (signal, speed) => this.onSignal(signal, speed),
  });
  /** EPnISR, by endpoint. */
  readonly endpointIrqs = ENDPOINTS.map(() => new SignalOutput());
  /** USBISR. */
  readonly generalIrq = new SignalOutput();
  /** USBAISR. */
  readonly coreIrq = new SignalOutput();
  /** Any of the others. */
  readonly irq = new SignalOutput();
  /** Each endpoint's DMA initiator, and its EPnFDR on the CommBus. */
  readonly requests = this.fifos.map((fifo) => fifo.request);
  readonly data = this.fifos.map((fifo) => fifo.port);

  /** `awake`: the bus has been reset since the module was. `deferred`: USBAISR events that APPLOCK holds back. */
  private readonly state = this.declareState({
    descriptors: new Uint8Array(DESCRIPTOR_RAM_SIZE),
    awake: false,
    deferred: 0,
  });
  private readonly silence = this.alarm('silence', () => this.suspend());
  private readonly unit: UsbUnit = {
    regs: this.regs,
    state: (name, initial) => this.declareState(initial, { name }),
    raise: (event) => this.raise(event),
    count: (counter) => this.count(counter),
    report: (finding) => this.report(finding),
  };
  private readonly endpoints = ENDPOINTS.map((n) => new Endpoint(this.unit, n, this.fifos[n], this.endpointIrqs[n]));
  private readonly protocol = new Protocol(this.unit, this.endpoints);

  protected override onReset(): void {
    for (const endpoint of this.endpoints) {
      endpoint.reshape();
      endpoint.reset();
    }
    this.update();
  }

  private makeFifo(number: EndpointNumber): Fifo {
    const afterAccess = (): void => this.updateEndpoint(number);
    const fifo = new Fifo({ size: FIFO_RAM_SIZE, direction: 'receive', reset: FIFO_RESET, afterAccess });
    return this.own(`fifo${number}`, fifo);
  }

  private makeRegisters(): UsbRegisters {
    const updates = { write: () => this.update() };
    const hooks: Record<string, RegisterHooks> = {
      USBAISR: { write: (access) => this.onEventsWrite(access) },
      USBAIMR: updates,
      IFUR: { write: () => this.onInterfaceUpdate() },
      USBCR: { write: (access) => this.onControlWrite(access) },
      DRAMCR: { write: (access) => this.onDescriptorControl(access) },
      DRAMDR: {
        peek: () => this.state.descriptors[this.regs.DRAMCR.DADR],
        read: ({ mask }) => this.state.descriptors[this.stepDescriptorAddress(mask)] ?? 0,
        write: ({ mask, written }) => this.onDescriptorWrite(mask, written),
      },
      USBISR: updates,
      USBIMR: updates,
    };
    for (const counter of COUNTERS) hooks[counter] = { write: () => void (this.regs.CNTOVR[counter] = 0) };
    for (const number of ENDPOINTS) this.addEndpointHooks(hooks, number);
    return this.registers(REGISTERS, hooks);
  }

  private addEndpointHooks(hooks: Record<string, RegisterHooks>, number: EndpointNumber): void {
    const fifo = this.fifos[number];
    const control = (): { value: number } => this.regs[`EP${number}FCR`];
    const shared = fifoRegisterHooks(fifo, { statusShift: 16, control, pointerMask: FIFO_RAM_SIZE - 1 });
    const updates = { write: () => this.updateEndpoint(number) };
    const own: Record<string, RegisterHooks> = {
      STAT: {
        peek: () => this.endpoints[number].regs.STAT.value | (Math.min(fifo.count, FIFO_RAM_SIZE - 1) << 16),
        write: ({ written }) => this.onShapeWrite(number, written),
      },
      ISR: updates,
      IMR: updates,
      FRCFGR: { write: () => this.onShapeWrite(number, 0) },
      ...namedFifoHooks('', shared),
    };
    for (const key in own) hooks[`EP${number}${key}`] = own[key];
    const activates = { write: () => this.checkOverlap(this.endpoints[number]) };
    for (const input of [false, true]) hooks[`${contextName(number, input)}SR`] = activates;
  }

  private onEventsWrite({ previous, written }: RegisterWrite): void {
    this.regs.USBAISR.value = previous & written;
    this.update();
  }

  private onInterfaceUpdate(): void {
    const { IFUR, IFR } = this.regs;
    for (const entry of IFR) if (entry.IFNUM === IFUR.IFNUM) entry.ALTSET = IFUR.ALTSET;
  }

  private onControlWrite({ written }: RegisterWrite): void {
    if (REGISTERS.field('USBCR', 'RST', written)) return this.resetModule();
    if (REGISTERS.field('USBCR', 'RESUME', written) && this.regs.USBSR.SUSP) {
      const message = 'the host has not enabled remote wake-up, so none is signalled';
      if (this.protocol.standard.state.wakeupEnabled) this.cable.peer?.remoteWakeup();
      else this.report({ code: 'wakeup-disabled', register: 'USBCR', message });
    }
    this.update();
  }

  private resetModule(): void {
    this.regs.bank.reset();
    for (const fifo of this.fifos) fifo.reset();
    [this.state.awake, this.state.deferred] = [false, 0];
    this.silence.cancel();
    this.protocol.reset();
    this.onReset();
  }

  private onDescriptorControl({ written }: RegisterWrite): void {
    if (!REGISTERS.field('DRAMCR', 'START', written)) return;
    const { DSIZE, DADR } = this.regs.DRAMCR;
    const bytes = new Uint8Array(DSIZE).map((_, index) => this.state.descriptors[(DADR + index) % DESCRIPTOR_RAM_SIZE]);
    const refuse = (reason: string): void =>
      this.report({ code: 'descriptor-ram', register: 'DRAMCR', message: `START is ignored, since ${reason}` });
    if (!this.regs.USBCR.RAMEN) refuse('USBCR[RAMEN] is clear');
    else if (!this.protocol.control.sendDescriptor(bytes)) refuse('no request waits for data');
  }

  private onDescriptorWrite(mask: number, written: number): void {
    const address = this.stepDescriptorAddress(mask);
    if (address >= 0) this.state.descriptors[address] = written;
  }

  /** The byte that an access to DRAMDR reaches, or -1 for none. */
  private stepDescriptorAddress(mask: number): number {
    if ((mask & 0xff) === 0) return -1;
    if (!this.regs.USBCR.RAMEN) return this.regs.DRAMCR.DADR++;
    const message = 'the descriptor handler has the RAM; clear USBCR[RAMEN] first';
    this.report({ code: 'descriptor-ram', register: 'DRAMDR', message });
    return -1;
  }

  private onShapeWrite(number: EndpointNumber, commands: number): void {
    const endpoint = this.endpoints[number];
    endpoint.reshape();
    if (REGISTERS.field('EP0STAT', 'FLUSH', commands)) endpoint.flush();
    if (REGISTERS.field('EP0STAT', 'RST', commands)) endpoint.reset();
    this.updateEndpoint(number);
  }

  private checkOverlap(endpoint: Endpoint): void {
    if (!endpoint.active) return;
    const { BASE, DEPTH } = endpoint.regs.FRCFGR;
    const overlaps = ({ regs: { FRCFGR: other } }: Endpoint): boolean =>
      Math.max(BASE, other.BASE) < Math.min(BASE + DEPTH, other.BASE + other.DEPTH);
    const clash = this.endpoints.find((other) => other !== endpoint && other.active && overlaps(other));
    if (clash === undefined && BASE + DEPTH <= FIFO_RAM_SIZE) return;
    const problem = clash === undefined ? 'ends outside the FIFO RAM' : `overlaps that of endpoint ${clash.number}`;
    const register = `EP${endpoint.number}FRCFGR`;
    this.report({ code: 'fifo-overlap', severity: 'error', register, message: `the FIFO ${problem}` });
  }

  private onPacket(packet: UsbPacket): UsbData | UsbHandshake | undefined {
    if (!this.state.awake || !this.clock.running) return undefined;
    this.leaveSuspend();
    this.silence.after(SUSPEND_AFTER);
    const answer = this.protocol.receive(packet);
    this.update();
    return answer;
  }

  private onSignal(signal: UsbSignal, speed: UsbSpeed): void {
    const { regs, state } = this;
    if (!this.clock.running) return;
    this.leaveSuspend();
    if (signal === 'reset' || signal === 'reset-end') {
      this.protocol.reset();
      state.awake = signal === 'reset-end';
    }
    if (signal === 'reset-end') regs.USBISR.RSTSTOP = 1;
    if (state.awake && signal !== 'resume') {
      regs.SPEEDR.SPEED = speed === 'high' ? Speed.High : Speed.Full;
      this.silence.after(SUSPEND_AFTER);
    } else {
      this.silence.cancel();
    }
    this.update();
  }

  private suspend(): void {
    this.regs.USBSR.SUSP = this.regs.USBISR.SUSP = 1;
    this.update();
  }

  private leaveSuspend(): void {
    const { USBSR, USBISR } = this.regs;
    if (USBSR.SUSP) [USBSR.SUSP, USBISR.RES] = [0, 1];
  }

  private raise(event: ProtocolEvent): void {
    this.state.deferred |= protocolEventBit(event);
  }

  private count(counter: Counter): void {
    const cell = this.regs[counter];
    cell.value = (cell.value + 1) & 0xffff;
    if (cell.value !== 0) return;
    this.regs.CNTOVR[counter] = 1;
    this.raise('CTROVFL');
  }

  private updateEndpoint(number: EndpointNumber): void {
    this.endpoints[number].update();
    this.updateSummary();
  }

  private update(): void {
    const { USBAISR, USBAIMR, USBISR, USBIMR, USBCR } = this.regs;
    if (!USBCR.APPLOCK) {
      USBAISR.value |= this.state.deferred;
      this.state.deferred = 0;
    }
    for (const endpoint of this.endpoints) endpoint.update();
    this.generalIrq.set((USBISR.value & ~USBIMR.value) !== 0);
    this.coreIrq.set((USBAISR.value & ~USBAIMR.value) !== 0);
    this.updateSummary();
  }

  private updateSummary(): void {
    this.irq.set(
      this.generalIrq.asserted || this.coreIrq.asserted || this.endpointIrqs.some(({ asserted }) => asserted),
    );
  }
}
