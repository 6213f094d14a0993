import { FlexBus, SdramController, type PortWidth } from '@coldsim/bus';
import { KiB, MiB, type Component } from '@coldsim/core';
import { isPowerOfTwo, strayKeys } from '@coldsim/core/internal';
import type { MonitorWrite } from './chip/builder.js';

/** How the monitor sets a FlexBus chip select up. */
export interface ChipSelectSetup {
  /** A multiple of the size. */
  readonly base: number;
  /** A power of two, of 64 KiB or more. */
  readonly size: number;
  /** The device's own unless given, or else 16. */
  readonly width?: PortWidth;
  /** From 0 to 63; 6 unless given. */
  readonly waitStates?: number;
}

const SMALLEST_BLOCK = KiB(64);
const BOOT_FLASH_BASE = 0xff80_0000;
const PORT_SIZE_CODES = { 32: 0, 8: 1, 16: 2 } as const;
/** ASET = 1 and AA, as U-Boot has them. */
const CSCR_BASICS = 0x0010_0100;

/** U-Boot's start-up sequence for the M5485EVB, from the delays on. */
const SDRAM_START_UP: readonly (readonly [offset: number, value: number])[] = [
  [0x108, 0x7371_1630],
  [0x10c, 0x4677_0000],
  [0x104, 0xe10b_0002],
  [0x100, 0x4001_0000],
  [0x100, 0x058d_0000],
  [0x104, 0xe10b_0002],
  [0x104, 0xe10b_0004],
  [0x104, 0xe10b_0004],
  [0x100, 0x018d_0000],
  [0x104, 0x710b_0f00],
];

/** What a board has on its memory controllers, and how the boot monitor maps it. @internal */
export class MemorySetup {
  private readonly sdramSizes = new Map<number, number>();
  private readonly chipSelects = new Map<number, ChipSelectSetup>();

  /** The end of the SDRAM, which is the monitor's stack. */
  get sdramEnd(): number {
    return [...this.sdramSizes.values()].reduce((sum, size) => sum + size, 0);
  }

  /** Returns what is wrong with it, if anything. */
  addSdram(select: number, size: number): string | undefined {
    if (![0, 1, 2, 3].includes(select)) return `SDRAM goes on chip select 0 to 3, not ${select}`;
    if (!isPowerOfTwo(size, MiB(1), MiB(1024))) return `SDRAM is a power of two from 1 MiB to 1 GiB, not ${size} bytes`;
    this.sdramSizes.set(select, size);
    return undefined;
  }

  /** Returns what is wrong with it, if anything. */
  addChipSelect(select: number, setup: ChipSelectSetup | undefined): string | undefined {
    if (![0, 1, 2, 3, 4, 5].includes(select)) return `the FlexBus has chip selects 0 to 5, not ${select}`;
    if (setup === undefined) return undefined;
    const stray = strayKeys(`FlexBus chip select ${select}`, setup, ['base', 'size', 'width', 'waitStates'], 'setting');
    if (stray !== undefined) return stray;
    const { base, size, width = 16, waitStates = 0 } = setup;
    const needs = (what: string): string => `FlexBus chip select ${select} needs ${what}`;
    if (!isPowerOfTwo(size, SMALLEST_BLOCK, 2 ** 32)) return needs('a size that is a power of two from 64 KiB up');
    if (base >>> 0 !== base || base % size !== 0) return needs('a base that is a multiple of its size');
    if (![8, 16, 32].includes(width)) return needs(`a width of 8, 16 or 32, not ${width}`);
    if ((waitStates & 63) !== waitStates) return needs(`0 to 63 wait states, not ${waitStates}`);
    this.chipSelects.set(select, setup);
    return undefined;
  }

  /** A controller that is stubbed or left out is passed over. */
  monitorWrites(blocks: ReadonlyMap<string, Component>): MonitorWrite[] {
    const flexbus = blocks.get('flexbus');
    return [
      ...(flexbus === undefined ? [] : this.flexBusWrites(flexbus instanceof FlexBus ? flexbus : undefined)),
      ...(blocks.get('sdramc') instanceof SdramController && this.sdramSizes.size > 0 ? this.sdramWrites() : []),
    ].map(([offset, value]) => [offset, 4, value]);
  }

  /** The largest comes first, so that each is aligned and there is no gap. */
  private sdramWrites(): (readonly [number, number])[] {
    let base = 0;
    const windows = [...this.sdramSizes]
      .sort(([a, sizeOfA], [b, sizeOfB]) => sizeOfB - sizeOfA || a - b)
      .map(([select, size]) => {
        base += size;
        return [0x20 + 4 * select, base - size + Math.log2(size) - 1] as const;
      });
    return [[0x004, 0x2aa], ...windows, ...SDRAM_START_UP];
  }

  private flexBusWrites(flexbus: FlexBus | undefined): (readonly [number, number])[] {
    const size = Math.max(flexbus?.deviceOn(0).size ?? MiB(2), SMALLEST_BLOCK);
    const boot: ChipSelectSetup = { base: Math.min(BOOT_FLASH_BASE, 2 ** 32 - size), size };
    const writes = [...new Map([[0, boot], ...this.chipSelects])].flatMap(([select, setup]) => {
      const { base, size, width = flexbus?.deviceOn(select).width ?? 16, waitStates = 6 } = setup;
      const CSAR = 0x500 + 12 * select;
      const control = CSCR_BASICS | (waitStates << 10) | (PORT_SIZE_CODES[width] << 6);
      return [[CSAR, base] as const, [CSAR + 8, control] as const, [CSAR + 4, size - SMALLEST_BLOCK + 1] as const];
    });
    // Even with nothing on it, chip select 0 has to be valid once, or it goes on answering every address.
    return flexbus?.chipSelects[0].connected === false ? [...writes, [0x504, 0]] : writes;
  }
}
