import { Component, ConfigurationError, Pin, Transaction, type RegisterBank, type Target } from '@coldsim/core';
import { injectable } from 'inversify';
import {
  checkHeader,
  PciEnable,
  PciStatus,
  readHeader,
  writeHeader,
  type PciBar,
  type PciHeader,
} from './configuration.js';
import { answerConfiguration } from './cycle-lanes.js';
import { PciCommand, PciCycle, type PciEnding } from './cycle.js';
import { littleEndian } from './little-endian.js';
import { PciPort, type PciAgent } from './ports.js';

/** A card's own access to the bus, as plain data. */
export interface PciTransfer {
  /** Whatever the card gave, to know it again. */
  readonly tag: string;
  readonly command: number;
  readonly address: number;
  /** What was written, or has been read. */
  readonly data: Uint8Array;
  /** The bytes moved so far. */
  done: number;
  ending: PciEnding;
}

/** The longest that a card keeps the bus, in bytes. */
const LONGEST_BURST = 256;
const FUNCTION_BITS = 0x700;

/**
 * The base of a single-function PCI card. It has the configuration header, decodes the BARs, drives INTA and runs the
 * card's own transfers, with their retries.
 *
 * @example
 * ```ts
 * class Doorbell extends PciCard {
 *   readonly regs = this.registers(defineRegisters({ RING: { offset: 0 } }), {
 *     RING: { write: ({ written }) => this.setInterrupt(written !== 0) },
 *   });
 *   protected readonly header = this.declareHeader({
 *     vendor: 0x1234,
 *     device: 0x0001,
 *     bars: [{ space: 'memory', size: 16, target: this.littleEndian(this.regs) }],
 *   });
 * }
 * ```
 */
@injectable()
export abstract class PciCard<Options extends object = object> extends Component<Options> {
  readonly pci: PciPort = new PciPort({
    respond: (cycle, selected) => (this.context.resetDomain.held ? undefined : this.respond(cycle, selected)),
    requesting: () => this.card.transfers.length > 0 && (this.card.command & PciEnable.Master) !== 0,
    onGrant: () => this.runCycle(),
    onCycleEnd: () => this.finishCycle(),
  });
  /** INTA: open drain, and low while asserted. */
  readonly interrupt = new Pin();

  protected abstract readonly header: PciHeader;

  private readonly card = this.declareState(
    {
      command: 0,
      status: 0,
      timing: 0,
      interruptLine: 0,
      bases: new Uint32Array(6),
      interrupting: false,
      transfers: [] as PciTransfer[],
    },
    { name: 'pci' },
  );
  private readonly ownCycle = new PciCycle();
  private readonly barAccess = new Transaction('pci');
  /** @internal */
  protected readonly busResets = this.subscribe(this.context.resetDomain.resets$, () =>
    this.setInterrupt(this.card.interrupting),
  );

  /** One of the card's own transfers is over. They end in the order in which they were asked for. */
  protected onTransfer?(transfer: PciTransfer): void;

  /** Checks a header, for the member `header`. */
  protected declareHeader(header: PciHeader): PciHeader {
    checkHeader(header);
    return header;
  }

  /** The card's registers as the target of a BAR, with their least significant byte first. */
  protected littleEndian(registers: { readonly bank: Pick<RegisterBank, 'port' | 'map'> }): Target {
    return littleEndian(registers);
  }

  protected setInterrupt(asserted: boolean): void {
    this.card.interrupting = asserted;
    this.interrupt.drive(asserted ? 'low' : 'float');
  }

  /** Reads PCI memory as a master, once software has enabled that. */
  protected readMemory(address: number, length: number, tag = ''): void {
    const command = length > 32 ? PciCommand.MemoryReadMultiple : PciCommand.MemoryRead;
    this.startTransfer(command, address, new Uint8Array(length), tag);
  }

  /** Writes a copy of `bytes` to PCI memory. */
  protected writeMemory(address: number, bytes: ArrayLike<number>, tag = ''): void {
    this.startTransfer(PciCommand.MemoryWrite, address, new Uint8Array(bytes), tag);
  }

  /** Queues a transfer with any command. The card gives up `data`. */
  protected startTransfer(command: number, address: number, data: Uint8Array, tag = ''): void {
    if (data.length === 0) throw new ConfigurationError(`${this.name}: a PCI transfer has at least one byte.`);
    this.card.transfers.push({ tag, command, address: address >>> 0, data, done: 0, ending: 'retry' });
    if (this.card.command & PciEnable.Master) return this.pci.requestChanged();
    this.report({ code: 'master-disabled', message: 'a transfer waits: bus mastering is off in its command register' });
  }

  /** Forgets the transfers that have not ended, or only those with a tag. */
  protected cancelTransfers(tag?: string): void {
    this.card.transfers = this.card.transfers.filter((transfer) => tag !== undefined && transfer.tag !== tag);
  }

  /** Asserts PERR or SERR, if its command register allows. */
  protected signalError(signal: 'parity' | 'system'): void {
    const { card } = this;
    const allowed = (card.command & (signal === 'parity' ? PciEnable.ParityResponse : PciEnable.SystemError)) !== 0;
    if (signal === 'parity') card.status |= PciStatus.ParityError;
    else if (allowed) card.status |= PciStatus.SignalledSystemError;
    if (allowed) this.pci.signal(signal);
  }

  /** Override it, and {@link writeConfiguration}, for registers beyond the header. */
  protected readConfiguration(dword: number): number {
    return readHeader(this.header, this.card, dword);
  }

  protected writeConfiguration(dword: number, value: number, mask: number): void {
    writeHeader(this.header, this.card, dword, value, mask);
    if (this.card.transfers.length > 0) this.pci.requestChanged();
  }

  /** Sees every cycle of another master. Override it for type 1, special and acknowledge cycles. */
  protected respond(cycle: PciCycle, selected: boolean): ReturnType<PciAgent['respond']> {
    const { space, address } = cycle;
    if (selected && (address & FUNCTION_BITS) === 0) {
      return answerConfiguration(
        cycle,
        (dword) => this.readConfiguration(dword),
        (dword, value, mask) => this.writeConfiguration(dword, value, mask),
      );
    }
    const { bases, command } = this.card;
    if ((command & (space === 'io' ? PciEnable.Io : PciEnable.Memory)) === 0) return undefined;
    const index = this.header.bars.findIndex(
      (bar, n) => bar.space === space && (address & -bar.size) >>> 0 === bases[n],
    );
    return index < 0 ? undefined : this.accessBar(cycle, this.header.bars[index], address - bases[index]);
  }

  private accessBar(cycle: PciCycle, { size, target }: PciBar, offset: number): ReturnType<PciAgent['respond']> {
    const { barAccess } = this;
    const length = (cycle.length = Math.min(cycle.length, size - offset));
    const status = target.transport(
      cycle.writes ? barAccess.write(offset, length, cycle.data) : barAccess.read(offset, length),
    );
    if (barAccess.delay > 0) cycle.waitStates = this.clock.cyclesIn(barAccess.delay);
    if (status === 'retry') return 'retry';
    if (status !== 'ok') {
      this.card.status |= PciStatus.SignalledTargetAbort;
      return 'target-abort';
    }
    if (!cycle.writes) for (let index = 0; index < length; index++) cycle.data[index] = barAccess.data[index];
    return 'ok';
  }

  private runCycle(): void {
    const [transfer] = this.card.transfers;
    const { command, address, data, done } = transfer;
    const cycle = this.ownCycle.set(command, address + done, data.subarray(done, done + LONGEST_BURST));
    transfer.ending = this.pci.transfer(cycle);
    transfer.done += cycle.length;
  }

  private finishCycle(): void {
    const { card } = this;
    const transfer = card.transfers.at(0);
    if (transfer === undefined || transfer.ending === 'retry') return;
    if (transfer.ending === 'ok' && transfer.done < transfer.data.length) return;
    if (transfer.ending === 'master-abort') card.status |= PciStatus.ReceivedMasterAbort;
    if (transfer.ending === 'target-abort') card.status |= PciStatus.ReceivedTargetAbort;
    card.transfers.shift();
    this.onTransfer?.(transfer);
  }
}
