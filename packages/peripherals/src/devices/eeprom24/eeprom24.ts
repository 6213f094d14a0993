import { I2cDevice } from '@coldsim/bus';
import { ConfigurationError, formatSize, hex, KiB, ms, Pin, type Duration } from '@coldsim/core';
import { checkDuration, checkPowerOfTwo, declareOptions } from '@coldsim/core/internal';
import { injectable } from 'inversify';
import { filledMemory } from '../../common/options.js';

/** The options of an {@link Eeprom24}. */
export interface Eeprom24Options {
  /** 0x50 unless given. */
  readonly address?: number;
  /** In bytes, from 128 (24C01) to 256 KiB (24CM02); 256 (24C02) unless given. */
  readonly size?: number;
  /** What is usual for the size unless given. */
  readonly pageSize?: number;
  /** How long it answers nothing after a write; 5 ms unless given. */
  readonly writeTime?: Duration;
  /** Its first bytes. The rest is 0xFF. */
  readonly contents?: ArrayLike<number>;
}

/** The usual page size of the parts up to each size. */
const PAGE_SIZES = [
  [256, 8],
  [KiB(2), 16],
  [KiB(8), 32],
  [KiB(32), 64],
  [KiB(64), 128],
];

/**
 * A serial EEPROM of the 24Cxx family.
 *
 * @example
 * ```ts
 * board.i2c.attach(board.add('eeprom', Eeprom24, { address: 0x50, size: KiB(4) }));
 * ```
 */
@injectable()
export class Eeprom24 extends I2cDevice<Eeprom24Options> {
  /** While it is high, writes are acknowledged and dropped. It is pulled down. */
  readonly writeProtect = new Pin();

  private readonly size = checkPowerOfTwo('size', this.options.size ?? 256, 128, KiB(256));
  private readonly pageSize = checkPowerOfTwo(
    'pageSize',
    this.options.pageSize ?? usualPageSize(this.size),
    1,
    this.size,
  );
  private readonly writeTime = checkDuration('writeTime', this.options.writeTime ?? ms(5));
  private readonly addressBytes = this.size > KiB(2) ? 2 : 1;
  /** What the address bytes cannot reach is chosen by the low bits of the I2C address. */
  private readonly blockAddresses = blockAddresses(this.options.address ?? 0x50, this.size, this.addressBytes);

  readonly memory = this.own('memory', filledMemory(this.size, 0xff, this.options.contents));
  private readonly state = this.declareState({
    pointer: 0,
    newPointer: 0,
    /** The page being written, which is stored at the STOP. */
    page: undefined as Uint8Array | undefined,
  });
  private readonly writeCycle = this.alarm('writeCycle', () => undefined);

  /** Its bytes, for the host to read and change. */
  get contents(): Uint8Array {
    return this.memory.bytes;
  }

  override get addresses(): readonly number[] {
    return this.blockAddresses;
  }

  protected override onReset(): void {
    this.writeProtect.drive('pull-down');
  }

  protected override onSelect(_reading: boolean, address: number): boolean {
    this.state.newPointer = address - this.blockAddresses[0];
    this.state.page = undefined;
    return !this.writeCycle.armed;
  }

  protected onWrite(byte: number, index: number): void {
    const { state, pageSize } = this;
    if (index < this.addressBytes) {
      state.newPointer = (state.newPointer << 8) | byte;
      if (index === this.addressBytes - 1) state.pointer = state.newPointer % this.size;
      return;
    }
    const offset = state.pointer % pageSize;
    const start = state.pointer - offset;
    if (offset === 0 && state.page !== undefined) {
      const message = `a write runs past the end of its ${pageSize}-byte page, and goes on at the page's start`;
      this.report({ code: 'page-wrap', message });
    }
    state.page ??= this.contents.slice(start, start + pageSize);
    state.page[offset] = byte;
    state.pointer = start + ((offset + 1) % pageSize);
  }

  protected onRead(): number {
    const { pointer } = this.state;
    this.state.pointer = (pointer + 1) % this.size;
    return this.contents[pointer];
  }

  protected override onDeselect(by: 'stop' | 'restart'): void {
    const { page, pointer } = this.state;
    this.state.page = undefined;
    if (page === undefined || by === 'restart') return;
    if (this.writeProtect.high)
      return this.report({ code: 'write-protected', message: 'a write is dropped, since WP is high' });
    this.memory.write(pointer - (pointer % this.pageSize), page);
    this.writeCycle.after(this.writeTime);
  }
}

declareOptions(Eeprom24, ['address', 'size', 'pageSize', 'writeTime', 'contents']);

function usualPageSize(size: number): number {
  return PAGE_SIZES.find(([largest]) => size <= largest)?.[1] ?? 256;
}

function blockAddresses(first: number, size: number, addressBytes: number): number[] {
  const count = Math.ceil(size / 256 ** addressBytes);
  if (Number.isInteger(first) && first % count !== 0) {
    const problem = `takes ${count} I2C addresses from a multiple of ${count}, which ${hex(first, 2)} is not`;
    throw new ConfigurationError(`an EEPROM of ${formatSize(size)} ${problem}`);
  }
  return Array.from({ length: count }, (_, block) => (block === 0 ? first : first + block));
}
