import { ConfigurationError } from '../errors.js';
import { hex } from '../format.js';
import type { AnyPort } from './port.js';
import type { Shortcut } from './shortcut.js';
import { InitiatorSide, type TargetPort } from './tlm.js';
import type { DirectRegion, Status, Target, Transaction } from './transaction.js';

/** Where a target appears in an {@link AddressMap}. */
export interface AddressWindow {
  readonly base: number;
  readonly size: number;
  /** The address that the target sees for the window's first byte; 0 unless given. */
  readonly offset?: number;
}

/** A target with its window in an {@link AddressMap}. */
export interface MappedTarget extends Required<AddressWindow> {
  readonly port: TargetPort;
}

/**
 * An initiator port that takes many targets, each at a fixed window, and routes by address.
 *
 * @example
 * ```ts
 * board.connect(bridge.targets, timer.bus, { base: 0x900, size: 0x10 });
 * ```
 */
export class AddressMap extends InitiatorSide<AddressWindow> implements Required<Target> {
  private readonly mapped: MappedTarget[] = [];
  private recent: MappedTarget | undefined = undefined;

  override get manyLinks(): boolean {
    return true;
  }

  /** The windows, by address. */
  get windows(): readonly MappedTarget[] {
    return this.mapped;
  }

  attach(other: AnyPort, window: AddressWindow | undefined): void {
    const added = mapTarget(this, other as TargetPort, window, this.mapped);
    this.mapped.splice(this.mapped.findLastIndex((old) => old.base < added.base) + 1, 0, added);
  }

  /** The window that holds an address. */
  decode(address: number): MappedTarget | undefined {
    const { recent, mapped } = this;
    if (recent !== undefined && address >= recent.base && address - recent.base < recent.size) return recent;
    for (let low = 0, high = mapped.length - 1; low <= high;) {
      const middle = (low + high) >> 1;
      const window = mapped[middle];
      if (address < window.base) high = middle - 1;
      else if (address - window.base >= window.size) low = middle + 1;
      else return (this.recent = window);
    }
    return undefined;
  }

  transport(transaction: Transaction): Status {
    return this.finish(transaction, this.route(transaction, false), this.subject);
  }

  debug(transaction: Transaction): Status {
    return this.route(transaction, true);
  }

  direct(address: number): DirectRegion | undefined {
    const window = this.decode(address);
    const region = window?.port.direct(address - window.base + window.offset);
    return window && region && placeRegion(region, window);
  }

  /** @internal */
  shortcut(address: number, size: number): Shortcut | undefined {
    const window = this.decode(address);
    return this.passOn(window?.port.shortcut(address - window.base + window.offset, size), () => this.directRevoked());
  }

  claims(address: number): boolean {
    const window = this.decode(address);
    return window?.port.claims(address - window.base + window.offset) ?? false;
  }

  private route(transaction: Transaction, debug: boolean): Status {
    const { address } = transaction;
    const window = this.decode(address);
    if (window === undefined) return 'unclaimed';
    transaction.address = address - window.base + window.offset;
    const status = debug ? window.port.debug(transaction) : window.port.transport(transaction);
    transaction.address = address;
    return status;
  }
}

/** A target's direct region as it appears through a window: moved to its base, and cut to its size. */
export function placeRegion(region: DirectRegion, { base, size, offset = 0 }: AddressWindow): DirectRegion {
  const first = Math.max(region.start, offset);
  const end = Math.min(region.start + region.size, offset + size);
  return { ...region, start: first - offset + base, size: end - first, offset: region.offset + first - region.start };
}

/** Puts a target in a window of a bus, unless that is malformed or overlaps one that is `taken`. @internal */
export function mapTarget(
  bus: AnyPort,
  port: TargetPort,
  window: AddressWindow | undefined,
  taken: readonly MappedTarget[],
): MappedTarget {
  const { base = NaN, size = NaN, offset = 0 } = window ?? {};
  if (![base, size - 1, offset].every((value) => Number.isInteger(value) && value >= 0) || base + size > 2 ** 32) {
    throw new ConfigurationError(`${port.name} needs a window inside 4 GiB on ${bus.name}: { base, size }`);
  }
  const added = { base, size, offset, port };
  const clash = taken.find((old) => old.base < base + size && base < old.base + old.size);
  if (clash !== undefined)
    throw new ConfigurationError(`${describe(added)} overlaps ${describe(clash)} on ${bus.name}`);
  return added;
}

function describe({ port, base, size }: MappedTarget): string {
  return `${port.name} at ${hex(base)}-${hex(base + size - 1)}`;
}
