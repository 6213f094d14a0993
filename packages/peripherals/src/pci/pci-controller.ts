import {
  Fifo,
  fifoRegisterHooks,
  PciPort,
  type PciAgent,
  type PciCycle,
  type PciEnding,
  type PciErrorSignal,
} from '@coldsim/bus';
import { answerConfiguration } from '@coldsim/bus/internal';
import {
  Component,
  InitiatorPort,
  SignalOutput,
  TargetPort,
  type Duration,
  type Status,
  type Target,
  type Transaction,
} from '@coldsim/core';
import { checkInteger, declareOptions } from '@coldsim/core/internal';
import { injectable } from 'inversify';
import { CommEngine } from './comm-engine.js';
import type { PciContext } from './context.js';
import { COMM_REGISTERS, REGISTERS, type PciCommRegisters, type PciRegisters } from './registers.js';
import { TargetSide } from './target-side.js';
import { InitiatorWindows } from './windows.js';

/** The options of a {@link PciController}. */
export interface PciControllerOptions {
  /** The XL bus clock over CLKIN, which PCIGSCR shows; 2 unless given. */
  readonly clockRatio?: number;
}

const FIFO_SIZE = 128;
const HEADER_BYTES = 0x40;
const STICKY_STATUS = 0xf9000000;
/** What a configuration write cannot change, though the core can: the CardBus pointer and the subsystem ID. */
const CORE_ONLY = [0x28, 0x2c];

/** The PCI controller: initiator windows, the target side and the CommBus FIFO interface (manual, chapter 19). */
@injectable()
export class PciController extends Component<PciControllerOptions> {
  private readonly txFifo: Fifo = this.own(
    'tx',
    new Fifo({ size: FIFO_SIZE, direction: 'transmit', afterAccess: () => this.tx.update() }),
  );
  private readonly rxFifo: Fifo = this.own(
    'rx',
    new Fifo({ size: FIFO_SIZE, direction: 'receive', afterAccess: () => this.rx.update() }),
  );
  private readonly txHooks = fifoRegisterHooks(this.txFifo, {
    statusShift: 16,
    control: () => this.commRegs.PCITFCR,
    pointerMask: FIFO_SIZE - 1,
  });
  private readonly rxHooks = fifoRegisterHooks(this.rxFifo, {
    statusShift: 16,
    control: () => this.commRegs.PCIRFCR,
    pointerMask: FIFO_SIZE - 1,
  });

  readonly regs: PciRegisters = this.registers(REGISTERS, {
    PCIGSCR: { write: () => this.updateOutputs() },
    PCIIW0BTAR: { write: () => this.xl.revokeDirect() },
    PCIIW1BTAR: { write: () => this.xl.revokeDirect() },
    PCIIW2BTAR: { write: () => this.xl.revokeDirect() },
    PCIIWCR: { write: () => this.xl.revokeDirect() },
    PCIICR: { write: () => this.updateOutputs() },
    PCIISR: { write: () => this.updateOutputs() },
  });
  readonly commRegs: PciCommRegisters = this.registers(
    COMM_REGISTERS,
    {
      PCITPSR: { write: () => this.tx.onSizeWrite() },
      PCITTCR: { write: () => this.tx.update() },
      PCITER: { write: (access) => this.tx.onEnableWrite(access) },
      PCITSR: { write: () => this.tx.update() },
      PCITFDR: this.txHooks.data,
      PCITFSR: this.txHooks.status,
      PCITFCR: this.txHooks.control,
      PCITFAR: this.txHooks.alarm,
      PCITFRPR: this.txHooks.read,
      PCITFWPR: this.txHooks.write,
      PCIRPSR: { write: () => this.rx.onSizeWrite() },
      PCIRTCR: { write: () => this.rx.update() },
      PCIRER: { write: (access) => this.rx.onEnableWrite(access) },
      PCIRSR: { write: () => this.rx.update() },
      PCIRFDR: this.rxHooks.data,
      PCIRFSR: this.rxHooks.status,
      PCIRFCR: this.rxHooks.control,
      PCIRFAR: this.rxHooks.alarm,
      PCIRFRPR: this.rxHooks.read,
      PCIRFWPR: this.rxHooks.write,
    },
    { name: 'commRegisters' },
  );

  readonly bus = this.regs.bus;
  readonly irq = new SignalOutput();
  /** The registers of the CommBus FIFO interface, and its interrupt. */
  readonly commBus = this.watched(this.commRegs.bus);
  readonly commIrq = new SignalOutput();
  readonly txData = this.txFifo.port;
  readonly txRequest = this.txFifo.request;
  readonly rxData = this.rxFifo.port;
  readonly rxRequest = this.rxFifo.request;
  /** The initiator windows, as an XL bus slave. */
  readonly xl: TargetPort = new TargetPort({
    transport: (transaction) => this.accessWindow(transaction),
    claims: (address) => this.windows.windowAt(address) >= 0,
  });
  /** The target side, as an XL bus master. */
  readonly master: InitiatorPort = new InitiatorPort({
    onComplete: (transaction) => this.target.complete(transaction, transaction.status),
  });
  readonly pci: PciPort = new PciPort({
    respond: (cycle, selected) => this.respond(cycle, selected),
    requesting: () => this.windows.requesting || this.tx.requesting || this.rx.requesting,
    onGrant: () => this.useGrant(),
    onGrantLapse: () => this.giveUpGrant(),
    onCycleEnd: () => {
      this.tx.finishCycle();
      this.rx.finishCycle();
    },
    onError: (signal) => this.noteError(signal),
  });
  /** The bus's RST pin: PCIGSCR[PR]. */
  readonly reset = new SignalOutput();

  private readonly clockRatio = checkInteger('clockRatio', this.options.clockRatio ?? 2, 1, 7);
  private readonly shared: PciContext = {
    name: this.name,
    regs: this.regs,
    port: this.pci,
    alarm: (name, action) => this.alarm(name, action),
    state: (name, initial) => this.declareState(initial, { name }),
    report: (finding) => this.report(finding),
    transfer: (cycle, delay) => this.transfer(cycle, delay),
    updateInterrupts: () => this.updateOutputs(),
  };
  private readonly target: TargetSide = new TargetSide(this.shared, this.master, this.clock);
  private readonly windows: InitiatorWindows = new InitiatorWindows(this.shared, () => this.target.writePosted);
  private readonly tx: CommEngine = new CommEngine(this.shared, this.commRegs, 'T', this.txFifo);
  private readonly rx: CommEngine = new CommEngine(this.shared, this.commRegs, 'R', this.rxFifo);
  /** True only during the call that runs one of its own cycles. */
  private mastering = false;

  protected override onReset(): void {
    this.regs.PCIGSCR.XLB2CLKIN = this.clockRatio;
    this.xl.revokeDirect();
    this.updateOutputs();
  }

  private updateOutputs(): void {
    const { PCIGSCR, PCIISR, PCIICR } = this.regs;
    this.reset.set(PCIGSCR.PR === 1);
    this.irq.set(((PCIISR.value & PCIICR.value) | (PCIGSCR.PE & PCIGSCR.PEE) | (PCIGSCR.SE & PCIGSCR.SEE)) !== 0);
    this.commIrq.set(this.tx.interrupting || this.rx.interrupting);
  }

  private accessWindow(transaction: Transaction): Status {
    if (this.clock.running) return this.windows.access(transaction);
    this.report({
      code: 'gated-block',
      message: 'a window is accessed while the PCI clock is stopped; set SPCR[PCIEN] first',
    });
    return 'stalled';
  }

  /** The windows come first. They use the grant when the XL bus repeats their access. */
  private useGrant(): void {
    if (!this.windows.requesting) [this.tx, this.rx].find((engine) => engine.requesting)?.runCycle();
  }

  private giveUpGrant(): void {
    this.windows.withdraw();
    this.useGrant();
  }

  private transfer(cycle: PciCycle, delay?: Duration): PciEnding {
    const { PCISCR, PCIGSCR } = this.regs;
    if (PCIGSCR.PR) {
      const message = 'no card can answer while PR holds the bus in reset';
      this.report({ code: 'bus-in-reset', register: 'PCIGSCR', message });
    } else if (!PCISCR.B) {
      const message = 'a cycle is run with the bus master enable B clear, which the silicon may not do';
      this.report({ code: 'master-disabled', register: 'PCISCR', message });
    }
    this.mastering = true;
    const ending = this.pci.transfer(cycle, delay);
    this.mastering = false;
    if (ending === 'master-abort') PCISCR.MA = 1;
    if (ending === 'target-abort') PCISCR.TR = 1;
    return ending;
  }

  private noteError(signal: PciErrorSignal): void {
    const { PCIGSCR, PCISCR } = this.regs;
    PCIGSCR[signal === 'parity' ? 'PE' : 'SE'] = 1;
    if (signal === 'parity' && this.mastering) {
      PCISCR.PE = 1;
      PCISCR.DP |= PCISCR.PER;
    }
    this.updateOutputs();
  }

  private respond(cycle: PciCycle, selected: boolean): ReturnType<PciAgent['respond']> {
    if (!selected) return this.target.respond(cycle);
    if (cycle.address & 0x700) return undefined;
    const layoutAt = (dword: number): (typeof REGISTERS.registers)[number] | undefined =>
      REGISTERS.registers.find(({ offset }) => offset === 4 * dword && offset < HEADER_BYTES);
    const cellOf = (key: string): { value: number } => this.regs[key as keyof typeof REGISTERS.specs];
    return answerConfiguration(
      cycle,
      (dword) => {
        const layout = layoutAt(dword);
        return layout === undefined ? 0 : cellOf(layout.key).value;
      },
      (dword, value, mask) => {
        const layout = layoutAt(dword);
        if (layout === undefined || CORE_ONLY.includes(layout.offset)) return;
        const cell = cellOf(layout.key);
        const cleared = layout.key === 'PCISCR' ? value & STICKY_STATUS : 0;
        const stored = layout.masks.rw & mask;
        cell.value = (((cell.value & ~stored) | (value & stored)) & ~cleared) >>> 0;
      },
    );
  }

  /** Flags accesses to reserved and read-only registers of the CommBus side. */
  private watched(port: TargetPort): TargetPort {
    port.intercept((inner: Target) => ({
      debug: (transaction) => inner.debug?.(transaction) ?? 'error',
      transport: (transaction) => {
        const status = inner.transport(transaction);
        const { address, command } = transaction;
        const layout = COMM_REGISTERS.registers.find(({ offset }) => offset === (address & ~3));
        if (layout !== undefined && (command === 'read' || layout.spec.access !== 'ro')) return status;
        const { PCITSR, PCIRSR, PCITER, PCIRER } = this.commRegs;
        const flag = layout !== undefined ? 'BE3' : command === 'write' ? 'BE2' : 'BE1';
        PCITSR[flag] = PCIRSR[flag] = 1;
        return PCITER.BE || PCIRER.BE ? 'error' : status;
      },
    }));
    return port;
  }
}

declareOptions(PciController, ['clockRatio']);
