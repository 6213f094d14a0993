import type {
  AddArguments,
  AddressWindow,
  BlockClass,
  BlockRef,
  Clock,
  Component,
  Connectable,
  Frequency,
  OptionsOf,
  ResetDomain,
  System,
  TargetPort,
} from '@coldsim/core';
import { Composer, strayKeys } from '@coldsim/core/internal';
import type { ChipBlocks } from './blocks.js';
import { deriveClocks, type ChipClocks } from './clocks.js';
import { CHIP_OPTIONS } from './options.js';
import type { ChipPart } from './parts.js';

/** A block's TLM target port, such as `timer.bus`. */
export type TargetRef = Connectable<'tlm target', 'tlm initiator', undefined>;

/** A block's signal output, such as `timer.irq`. */
export type OutputRef = Connectable<'signal output', 'signal input', undefined>;

/** What is fixed by the part and by the pins. */
export interface ChipSettings {
  readonly chip: ChipPart;
  readonly clkin: Frequency;
  /** The XL bus runs at this multiple of CLKIN, and the core at twice that. */
  readonly busRatio: 2 | 4;
}

/** Where a block sits among the on-chip peripherals. */
export interface PeripheralPlace {
  /** From MBAR. */
  readonly offset: number;
  readonly size: number;
  /** The interrupt source for its `irq` port. */
  readonly interrupt?: number;
  /** The XL bus clock unless given. */
  readonly clock?: Clock;
}

/** A register write that the boot monitor makes: the offset from MBAR, the size in bytes, and the value. */
export type MonitorWrite = readonly [offset: number, size: 1 | 2 | 4, value: number];

type WithOptions<Block extends Component> =
  object extends OptionsOf<Block> ? { readonly options?: OptionsOf<Block> } : { readonly options: OptionsOf<Block> };

const MBAR_WINDOW = 0x40000;
const PLACE_KEYS = ['offset', 'size', 'interrupt', 'clock', 'options'];

/** The means by which the chip is described. A board adds its own blocks by the same means. */
export class ChipBuilder extends Composer<ChipBlocks> {
  readonly chip: ChipPart;
  readonly clocks: ChipClocks;
  /** The chip's reset, which RSTI and the watchdog assert. Give it to an outside block that is wired to RSTO. */
  readonly chipReset: ResetDomain;
  /** The PCI bus's reset, which PCIGSCR[PR] asserts. */
  readonly pciReset: ResetDomain;
  /** @internal */
  readonly monitorWrites: MonitorWrite[] = [];

  /** @internal */
  constructor(
    system: System,
    readonly settings: ChipSettings,
  ) {
    super(system, CHIP_OPTIONS);
    this.chip = settings.chip;
    this.clocks = deriveClocks(this.clock('clkin', settings.clkin), settings.busRatio);
    this.chipReset = this.resetDomain('chip');
    this.pciReset = this.resetDomain('pci');
  }

  /** Adds a block that the chip's reset reaches, on the XL bus clock unless another is given. */
  onChip<Name extends string, Block extends Component>(
    name: Name,
    Class: BlockClass<Block>,
    ...[options, placement]: AddArguments<Block>
  ): BlockRef<Block, Name> {
    const rest = [options, { clock: this.clocks.xl, reset: this.chipReset, ...placement }];
    return this.add(name, Class, ...(rest as unknown as AddArguments<Block>));
  }

  /**
   * Adds an on-chip peripheral, with its `bus` in the MBAR window and its `irq` on an interrupt source.
   *
   * @example
   * ```ts
   * board.peripheral('pwm', MyPwm, { offset: 0xc000, size: 0x10, interrupt: 8 });
   * ```
   */
  peripheral<Name extends string, Block extends Component & { readonly bus: TargetPort }>(
    name: Name,
    Class: BlockClass<Block>,
    place: PeripheralPlace & NoInfer<WithOptions<Block>>,
  ): BlockRef<Block, Name> {
    const stray = strayKeys(`the place of '${name}'`, place, PLACE_KEYS, 'key');
    if (stray !== undefined) this.problem(stray);
    const { offset, size, interrupt, options, clock = this.clocks.xl } = { ...place };
    const block = this.onChip(name, Class, ...([options, { clock }] as unknown as AddArguments<Block>));
    const ports = block as unknown as { bus: TargetRef; irq: OutputRef };
    this.mapRegisters(ports.bus, { base: offset, size });
    if (interrupt !== undefined) this.interrupt(ports.irq, interrupt);
    return block;
  }

  /** Puts a target in the MBAR window, so that it moves with MBAR. */
  mapRegisters(target: TargetRef, window: AddressWindow): void {
    if (window.base + window.size > MBAR_WINDOW) this.problem(`${this.describe(target)} ends outside the MBAR window`);
    this.connect(this.blocks.ipbus.targets, target, window);
  }

  /** Puts a target on the XL bus at a fixed address, with no chip select for firmware to set up. */
  map(target: TargetRef, window: AddressWindow): void {
    this.connect(this.blocks.xl.slaves, target, window);
  }

  /** Wires a request to an interrupt source. Sources 8-14, 44-46, 52, 58 and 63 are free. */
  interrupt(request: OutputRef, source: number): void {
    if (Number.isInteger(source) && source >= 1 && source <= 63)
      this.connect(request, this.blocks.intc.sources[source]);
    else this.problem(`${this.describe(request)} needs an interrupt source from 1 to 63, not ${source}`);
  }

  /** Adds to what the boot monitor sets up before it enters the firmware, on a board that starts from the monitor. */
  monitor(...writes: readonly MonitorWrite[]): void {
    this.monitorWrites.push(...writes);
  }
}
