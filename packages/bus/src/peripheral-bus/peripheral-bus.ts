import {
  AddressMap,
  Component,
  hex,
  NumberInput,
  type DirectRegion,
  type Status,
  type Transaction,
} from '@coldsim/core';
import { checkInteger, declareOptions, placeRegion, type Shortcut } from '@coldsim/core/internal';
import { injectable } from 'inversify';
import { XlSlavePort } from '../xl/slaves.js';

const WINDOW_SIZE = 0x4_0000;
const OFFSET_MASK = WINDOW_SIZE - 1;
const MBAR_AFTER_RESET = 0x8000_0000;

/** The options of a {@link PeripheralBus}. */
export interface PeripheralBusOptions {
  /** Bus clocks that the bridge adds to each access; 2 unless given. */
  readonly latency?: number;
}

/** The bridge from the XL bus to the on-chip blocks: a 256 KB window that MBAR places (manual, 9.3.1). */
@injectable()
export class PeripheralBus extends Component<PeripheralBusOptions> {
  readonly xl = new XlSlavePort({
    transport: (transaction) => this.transport(transaction),
    debug: (transaction) => this.debug(transaction),
    direct: (address) => this.direct(address),
    shortcut: (address, size) => this.shortcut(address, size),
    claims: (address) => this.claims(address),
  });
  /** The value of MBAR. Bits 17-0 are ignored. */
  readonly mbar = new NumberInput(() => this.xl.revokeDirect(), { idle: MBAR_AFTER_RESET });
  /** The blocks, at their offsets from MBAR. */
  readonly targets = new AddressMap({ onRevokeDirect: () => this.xl.revokeDirect() });

  private readonly latency = checkInteger('latency', this.options.latency ?? 2, 0);

  /** Where the window starts. */
  get base(): number {
    return (this.mbar.value & ~OFFSET_MASK) >>> 0;
  }

  protected override onReset(): void {
    this.xl.precedence = 'first';
  }

  private claims(address: number): boolean {
    return ((address ^ this.mbar.value) & ~OFFSET_MASK) === 0;
  }

  private transport(transaction: Transaction): Status {
    const { address } = transaction;
    if (!this.claims(address)) return 'unclaimed';
    transaction.delay = this.clock.extend(transaction.delay, this.latency);
    transaction.address = address & OFFSET_MASK;
    const status = this.targets.transport(transaction);
    transaction.address = address;
    return status === 'unclaimed' ? this.completeReserved(transaction) : status;
  }

  private debug(transaction: Transaction): Status {
    const { address } = transaction;
    if (!this.claims(address)) return 'unclaimed';
    transaction.address = address & OFFSET_MASK;
    const status = this.targets.debug(transaction);
    transaction.address = address;
    if (status !== 'unclaimed' || transaction.command === 'write') return status;
    transaction.data.fill(0, 0, transaction.size);
    return 'ok';
  }

  private direct(address: number): DirectRegion | undefined {
    const region = this.claims(address) ? this.targets.direct(address & OFFSET_MASK) : undefined;
    return region && placeRegion(region, { base: this.base, size: WINDOW_SIZE });
  }

  private shortcut(address: number, size: number): Shortcut | undefined {
    const shortcut = this.claims(address) ? this.targets.shortcut(address & OFFSET_MASK, size) : undefined;
    if (shortcut === undefined || shortcut.bridge !== undefined) return undefined;
    return { ...shortcut, bridge: { clock: this.clock, cycles: this.latency } };
  }

  private completeReserved({ command, address, size, data, initiator }: Transaction): Status {
    if (command === 'read') data.fill(0, 0, size);
    const message =
      `${initiator} ${command}s MBAR + ${hex(address & OFFSET_MASK, 5)}, which is reserved or belongs to a block that ` +
      `this chip lacks; ${command === 'read' ? 'it reads 0' : 'the write is ignored'} here, but may hang silicon: ` +
      'check the offset and the part number';
    this.report({ code: 'absent-block', message });
    return 'ok';
  }
}

declareOptions(PeripheralBus, ['latency']);
