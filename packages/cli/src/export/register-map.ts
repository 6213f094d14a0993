import type { Machine } from '@coldsim/board';
import { FlexBus, PeripheralBus, XlBus } from '@coldsim/bus';
import type { AddressWindow, Component, RegisterBank, RegisterLayout } from '@coldsim/core';
import { identifier } from '../identifiers.js';

/** What an exported file is about. */
export interface ExportTitle {
  readonly board: string;
  readonly chip: string;
  readonly mbar: number;
}

/** A block's registers where firmware finds them. All names are C identifiers. */
export interface MappedBlock {
  readonly name: string;
  /** Whether `base` counts from MBAR. */
  readonly followsMbar: boolean;
  readonly base: number;
  readonly registers: readonly MappedRegister[];
  readonly interrupts: readonly { readonly name: string; readonly source: number }[];
}

export interface MappedRegister {
  readonly name: string;
  /** From the block's base. */
  readonly offset: number;
  readonly reset: number;
  readonly layout: RegisterLayout;
}

/** Where a target port, given by its name, answers. */
type Window = Required<AddressWindow> & { readonly port: string | undefined; readonly followsMbar?: boolean };

/**
 * The blocks that have registers, and the names of those among them that have no address. `cold` is the same board
 * before a monitor has touched it. `bases` are for blocks that only firmware gives an address.
 */
export function mapRegisters(
  machine: Machine,
  cold: Machine,
  bases: ReadonlyMap<string, number>,
): { blocks: MappedBlock[]; unmapped: string[] } {
  const windows = windowsOf(machine);
  const blocks: MappedBlock[] = [];
  const unmapped: string[] = [];
  for (const block of cold.blocks.values()) {
    const { banks } = block.context;
    if (banks.length === 0) continue;
    const base = bases.get(block.name);
    const placed = banks.flatMap((bank) => {
      const own = windows.filter(({ port }) => port === bank.port.name);
      // A block may stand between its bus and its registers.
      const found = own.length > 0 ? own : windows.filter(({ port }) => port === `${block.name}.bus`);
      return place(bank, base === undefined ? found : [{ port: undefined, base, size: 2 ** 32 - base, offset: 0 }]);
    });
    if (placed.length === 0) unmapped.push(block.name);
    else blocks.push(gather(block, placed));
  }
  return { blocks, unmapped };
}

function windowsOf({ blocks }: Machine): Window[] {
  const [ipbus, xl, flexbus] = ['ipbus', 'xl', 'flexbus'].map((name) => blocks.get(name));
  const onChip = ipbus instanceof PeripheralBus ? ipbus.targets.windows : [];
  const fixed = xl instanceof XlBus ? xl.slaves.all : [];
  const selects = flexbus instanceof FlexBus ? flexbus.windows : [];
  return [
    ...onChip.map((window) => ({ ...window, port: window.port.name, followsMbar: true })),
    ...fixed.flatMap(({ window, port }) => (window === undefined ? [] : [{ ...window, port: port.name }])),
    ...selects.map(({ base, size, device }) => ({ base, size, offset: 0, port: device })),
  ];
}

type Placed = { window: Window; layout: RegisterLayout; reset: number };

function place(bank: RegisterBank, windows: readonly Window[]): Placed[] {
  return bank.inspect().flatMap(({ register: layout, value }) => {
    const window = windows.find(({ offset, size }) => layout.offset >= offset && layout.offset < offset + size);
    // What is read shows values that the block works out, but not write-only ones.
    const reset = ((value | (layout.reset & layout.masks.wo)) >>> 0) % 2 ** (8 * layout.bytes);
    return window === undefined ? [] : [{ window, layout, reset }];
  });
}

function gather(block: Component, placed: readonly Placed[]): MappedBlock {
  const name = identifier(block.name).toUpperCase();
  const base = placed.reduce((least, { window }) => Math.min(least, window.base), Infinity);
  const registers = placed.map(({ window, layout, reset }) => {
    return { name: identifier(layout.name), offset: window.base - window.offset + layout.offset - base, reset, layout };
  });
  const interrupts = [...block.context.ports].flatMap(([path, { links }]) =>
    links
      .flatMap((link) => /^intc\.sources\.(\d+)$/.exec(link.name)?.[1] ?? [])
      .map((source) => ({ name: `${name}_${identifier(path).toUpperCase()}`, source: Number(source) })),
  );
  const followsMbar = placed[0].window.followsMbar ?? false;
  return { name, followsMbar, base, registers: registers.sort((a, b) => a.offset - b.offset), interrupts };
}
