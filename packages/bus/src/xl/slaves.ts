import {
  TargetPort,
  type AddressWindow,
  type AnyPort,
  type DirectRegion,
  type MappedTarget,
  type Status,
  type Transaction,
} from '@coldsim/core';
import { InitiatorSide, mapTarget, placeRegion, type Shortcut } from '@coldsim/core/internal';

/**
 * The port of an XL bus slave whose window is meant to overlap others. A slave that is `first`, like the MBAR window,
 * hides the rest; one that is `last`, like the boot chip select, gets what they leave. Neither overlap is diagnosed.
 */
export class XlSlavePort extends TargetPort {
  precedence: 'first' | 'normal' | 'last' = 'normal';
  /** Whether it is plain memory just now, so that nothing but a later access can tell when a write was carried out. */
  isPlainMemory = false;
}

/** One target on the XL bus. */
export class XlSlave {
  private readonly ranked: XlSlavePort | undefined;

  /** Without a `window` the target decodes addresses itself. @internal */
  constructor(
    readonly port: TargetPort,
    readonly window: Required<AddressWindow> | undefined,
  ) {
    this.ranked = port instanceof XlSlavePort ? port : undefined;
  }

  get precedence(): XlSlavePort['precedence'] {
    return this.ranked === undefined ? 'normal' : this.ranked.precedence;
  }

  /** @internal */
  get isPlainMemory(): boolean {
    return this.ranked !== undefined && this.ranked.isPlainMemory;
  }

  claims(address: number): boolean {
    const { window } = this;
    if (window === undefined) return this.port.claims(address);
    return address >= window.base && address - window.base < window.size;
  }

  send(transaction: Transaction, debug: boolean): Status {
    const { window, port } = this;
    const { address } = transaction;
    if (window !== undefined) transaction.address = address - window.base + window.offset;
    const status = debug ? port.debug(transaction) : port.transport(transaction);
    transaction.address = address;
    return status;
  }

  direct(address: number): DirectRegion | undefined {
    const { window } = this;
    if (window === undefined) return this.port.direct(address);
    const region = this.port.direct(address - window.base + window.offset);
    return region && placeRegion(region, window);
  }
}

/** No window that firmware can program is finer than this. */
const GRAIN_SHIFT = 16;
const DECODE_GRAIN = 1 << GRAIN_SHIFT;
const REMEMBERED_GRAINS = 256;
/** Finding how far a direct region is in view takes a probe for each grain, so the search is kept to this span. */
const DIRECT_SPAN = 0x100_0000;

/**
 * The XL bus's port to its slaves. A slave that is connected with a window sees offsets into it; one without decodes
 * whole addresses through `claims`. Where two answer, the one connected first wins.
 */
export class XlSlaves extends InitiatorSide<AddressWindow | undefined> {
  private readonly slaves: XlSlave[] = [];
  private readonly mapped: MappedTarget[] = [];
  /** The slave that lost the last decoding, if there was one. */
  private loser: XlSlave | undefined = undefined;
  /** Grains that one slave alone answered in, each with that slave's place. A slave revokes when its windows move. */
  private readonly grains = new Int32Array(REMEMBERED_GRAINS).fill(-1);
  private readonly owners = new Int32Array(REMEMBERED_GRAINS);

  constructor(
    onRevokeDirect: () => void,
    private readonly onOverlap: (address: number, winner: TargetPort, loser: TargetPort) => void,
  ) {
    super({
      onRevokeDirect: () => {
        this.forget();
        onRevokeDirect();
      },
    });
  }

  override get manyLinks(): boolean {
    return true;
  }

  /** The slaves, in the order of connection. */
  get all(): readonly XlSlave[] {
    return this.slaves;
  }

  attach(other: AnyPort, window: AddressWindow | undefined): void {
    const port = other as TargetPort;
    const mapped = window && mapTarget(this, port, window, this.mapped);
    if (mapped) this.mapped.push(mapped);
    this.slaves.push(new XlSlave(port, mapped && { base: mapped.base, size: mapped.size, offset: mapped.offset }));
    this.forget();
  }

  /** Drops what is remembered of the decoding. @internal */
  forget(): void {
    this.grains.fill(-1);
  }

  /** Whether an address is known to lie in plain memory. @internal */
  isPlainMemory(address: number): boolean {
    return (this.decodeQuickly(address)?.isPlainMemory ?? false) && this.loser === undefined;
  }

  /** The slave that acknowledges an address. */
  decode(address: number): XlSlave | undefined {
    const { slaves } = this;
    let winner: XlSlave | undefined;
    let fallback: XlSlave | undefined;
    this.loser = undefined;
    for (let index = 0; index < slaves.length; index++) {
      const slave = slaves[index];
      if (!slave.claims(address)) continue;
      const { precedence } = slave;
      if (precedence === 'first') {
        this.loser = undefined;
        return slave;
      }
      if (precedence === 'last') fallback ??= slave;
      else if (winner === undefined) winner = slave;
      else this.loser ??= slave;
    }
    return winner ?? fallback;
  }

  transport(transaction: Transaction): Status {
    const slave = this.decodeQuickly(transaction.address);
    if (this.loser !== undefined) this.decodeAndCheck(transaction.address);
    return this.finish(transaction, slave === undefined ? 'unclaimed' : slave.send(transaction, false), this.subject);
  }

  debug(transaction: Transaction): Status {
    return this.decode(transaction.address)?.send(transaction, true) ?? 'unclaimed';
  }

  direct(address: number): DirectRegion | undefined {
    const slave = this.decodeAndCheck(address);
    const region = slave?.direct(address);
    return slave && region && this.visiblePart(region, slave, address);
  }

  private decodeQuickly(address: number): XlSlave | undefined {
    const grain = address >>> GRAIN_SHIFT;
    const slave = this.slaves[this.owners[grain & (REMEMBERED_GRAINS - 1)]];
    this.loser = undefined;
    return this.grains[grain & (REMEMBERED_GRAINS - 1)] === grain && (slave.isPlainMemory || slave.claims(address))
      ? slave
      : this.decodeAndRemember(address);
  }

  private decodeAndRemember(address: number): XlSlave | undefined {
    const slave = this.decode(address);
    const grain = address >>> GRAIN_SHIFT;
    const cuts = (edge: number): boolean => edge >>> GRAIN_SHIFT === grain && edge % DECODE_GRAIN !== 0;
    const isRival = ({ window }: XlSlave): boolean =>
      window !== undefined && window !== slave?.window && (cuts(window.base) || cuts(window.base + window.size));
    if (slave === undefined || this.loser !== undefined || this.slaves.some(isRival)) return slave;
    this.grains[grain & (REMEMBERED_GRAINS - 1)] = grain;
    this.owners[grain & (REMEMBERED_GRAINS - 1)] = this.slaves.indexOf(slave);
    return slave;
  }

  /** @internal */
  shortcut(address: number, size: number): Shortcut | undefined {
    const slave = this.decode(address);
    if (slave === undefined || slave.window !== undefined || this.loser !== undefined) return undefined;
    return this.passOn(slave.port.shortcut(address, size), () => this.directRevoked());
  }

  private decodeAndCheck(address: number): XlSlave | undefined {
    const slave = this.decode(address);
    if (slave !== undefined && this.loser !== undefined) this.onOverlap(address, slave.port, this.loser.port);
    return slave;
  }

  /** Cuts a region down to the stretch around `address` that decodes just as `address` does. */
  private visiblePart(region: DirectRegion, slave: XlSlave, address: number): DirectRegion {
    const { loser } = this;
    const decodesAlike = (probe: number): boolean => this.decode(probe) === slave && this.loser === loser;
    const spanStart = address - (address % DIRECT_SPAN);
    let lowest = Math.max(region.start, spanStart);
    let highest = Math.min(region.start + region.size, spanStart + DIRECT_SPAN);
    for (const { window } of this.slaves) {
      for (const edge of window === undefined ? [] : [window.base, window.base + window.size]) {
        if (edge <= address) lowest = Math.max(lowest, edge);
        else highest = Math.min(highest, edge);
      }
    }
    let start = address - (address % DECODE_GRAIN);
    let end = start + DECODE_GRAIN;
    while (start > lowest && decodesAlike(start - 1)) start -= DECODE_GRAIN;
    while (end < highest && decodesAlike(end)) end += DECODE_GRAIN;
    start = Math.max(start, lowest);
    return placeRegion(region, { base: start, size: Math.min(end, highest) - start, offset: start });
  }
}
