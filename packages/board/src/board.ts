import {
  BuildError,
  ConfigurationError,
  formatFrequency,
  MHz,
  type BlockRef,
  type Composer,
  type Frequency,
  type SimulationOptions,
} from '@coldsim/core';
import { checkKeys, messageOf } from '@coldsim/core/internal';
import type { ColdFireV4eOptions } from '@coldsim/cpu';
import { SerialTerminal } from '@coldsim/peripherals';
import { BoardBuilder } from './board-builder.js';
import type { ChipBlocks } from './chip/blocks.js';
import type { ChipSettings } from './chip/builder.js';
import type { ChipPart } from './chip/parts.js';
import { wireChip } from './chip/wiring/index.js';
import type { Fault } from './faults/fault.js';
import { FaultInjector } from './faults/injector.js';
import { Machine, type StartMode } from './machine.js';
import { MonitorSram } from './monitor-sram.js';
import { BOARD_SETTINGS, BUILD_OPTIONS } from './setting-names.js';

/** What a board fixes, besides its blocks and wires. */
export interface BoardSettings {
  readonly chip: ChipPart;
  /** The crystal. Unless given it is 50 MHz, or as fast as a slower part allows. */
  readonly clkin?: Frequency;
  /** The XL bus runs at this multiple of CLKIN, and the core at twice that; 2 unless given. */
  readonly busRatio?: 2 | 4;
  /** `monitor` unless given. */
  readonly start?: StartMode;
  readonly name?: string;
}

/** What can be chosen each time a board is built. */
export interface BuildOptions extends SimulationOptions, Partial<BoardSettings> {
  readonly engine?: ColdFireV4eOptions['engine'];
}

type UnionToIntersection<Union> = (Union extends unknown ? (member: Union) => void : never) extends (
  all: infer All,
) => void
  ? All
  : never;

type BlockOf<Ref> = Ref extends BlockRef<infer Block, infer Name> ? { [Key in Name]: Block } : never;

/** The blocks that a definition returns, in an array or an object, by the names they were added under. */
export type ReturnedBlocks<Returned> = Returned extends readonly (infer Ref)[]
  ? UnionToIntersection<BlockOf<Ref>>
  : Returned extends BlockRef<unknown>
    ? BlockOf<Returned>
    : Returned extends object
      ? UnionToIntersection<BlockOf<Returned[keyof Returned]>>
      : unknown;

/** `Blocks`, with the returned ones added or put in their place. */
export type WithBlocks<Blocks, Returned> = Omit<Blocks, keyof ReturnedBlocks<Returned>> & ReturnedBlocks<Returned>;

/** A description of a board. It can be built any number of times, and each machine is on its own. */
export class Board<Blocks extends object = object> {
  /** Boards are made with {@link defineBoard}. @internal */
  constructor(
    readonly settings: BoardSettings,
    private readonly steps: readonly ((board: BoardBuilder) => unknown)[],
  ) {}

  /**
   * A board like this one, with more parts, swapped blocks or other settings.
   *
   * @example
   * ```ts
   * export default bare.extend((board) => board.stub('usb'));
   * ```
   */
  extend<const Returned = void>(
    define: (board: BoardBuilder & Pick<Composer<Blocks>, 'blocks'>) => Returned,
    settings: Partial<BoardSettings> = {},
  ): Board<WithBlocks<Blocks, Returned>> {
    checkKeys('a board', settings, BOARD_SETTINGS, 'setting');
    return new Board(override(this.settings, settings), [...this.steps, define as (board: BoardBuilder) => Returned]);
  }

  /**
   * Makes a machine and powers it on.
   *
   * @throws BuildError with everything that is wrong with the board.
   */
  build(options: BuildOptions = {}): Machine<Blocks> {
    // Only a network gives a scheduler, and it has checked the rest.
    if (options.scheduler === undefined) checkKeys('build()', options, BUILD_OPTIONS);
    const settings = override(this.settings, options);
    const chipSettings = checkSettings(settings);
    const machine = new Machine<Blocks>({ ...chipSettings, name: settings.name }, settings.start ?? 'monitor', options);
    const board = new BoardBuilder(machine, chipSettings);
    wireChip(board);
    board.connect(board.blocks.psc0.serial, board.add('console', SerialTerminal).serial);
    if (machine.start === 'monitor') board.connect(board.blocks.xl.slaves, board.add('monitorSram', MonitorSram).xl);
    board.add('faults', FaultInjector, { machine });
    machine.builtIn = board.blockNames;
    for (const step of this.steps) {
      if (step(board) instanceof Promise) throw new ConfigurationError("A board's definition cannot be async.");
    }
    if (options.engine !== undefined) board.configure('cpu', { engine: options.engine });
    board.build();
    machine.finishBuild(board);
    reportOverclocking(machine, board.clocks.core.frequency);
    injectAll(machine, board.faults);
    return machine;
  }
}

/**
 * Describes a board: a chip, the parts around it, and whatever is swapped or stubbed. Blocks that `define` returns
 * are typed in `machine.get()`.
 *
 * @example
 * ```ts
 * export default defineBoard({ chip: MCF5484, clkin: MHz(50) }, (board) => {
 *   board.sdram(0, MiB(64));
 *   board.stub('usb');
 *   return { uart: board.replace('psc1', MyUart) };
 * });
 * ```
 */
export function defineBoard<const Returned = void>(
  settings: BoardSettings,
  define: (board: BoardBuilder) => Returned = () => undefined as Returned,
): Board<WithBlocks<ChipBlocks, Returned>> {
  return new Board(checkKeys('a board', settings, BOARD_SETTINGS, 'setting'), [define]);
}

function override(settings: BoardSettings, changes: Partial<BoardSettings>): BoardSettings {
  return { ...settings, ...Object.fromEntries(Object.entries(changes).filter(([, value]) => value !== undefined)) };
}

function checkSettings({ chip, clkin, busRatio = 2, start = 'monitor' }: BoardSettings): ChipSettings {
  const problems = [
    typeof chip?.jtagId === 'number' ? '' : 'chip must be one of the parts that coldsim exports, such as MCF5485',
    busRatio === 2 || busRatio === 4 ? '' : `busRatio is 2 or 4, not ${busRatio}`,
    start === 'monitor' || start === 'reset' ? '' : `start is 'monitor' or 'reset', not '${start}'`,
    clkin === undefined || (clkin >= 1e3 && clkin <= 1e9)
      ? ''
      : `clkin is from 1 kHz to 1 GHz, such as MHz(50), not ${clkin}`,
  ].filter((problem) => problem !== '');
  if (problems.length > 0) throw new BuildError(problems);
  return { chip, busRatio, clkin: clkin ?? Math.min(MHz(200), chip.maxCoreClock) / (2 * busRatio) };
}

function injectAll(machine: Machine, faults: readonly Fault[]): void {
  const problems = faults.flatMap((fault) => {
    try {
      machine.inject(fault);
      return [];
    } catch (error) {
      return [messageOf(error)];
    }
  });
  if (problems.length === 0) return;
  machine.close();
  throw new BuildError(problems);
}

function reportOverclocking({ chip, diagnostics }: Machine, core: Frequency): void {
  // The margin lets 41.67 MHz pass for a third of 125 MHz.
  if (core <= chip.maxCoreClock * 1.001) return;
  const message = `the core runs at ${formatFrequency(core)}, and the ${chip.name} is rated for ${formatFrequency(chip.maxCoreClock)}`;
  diagnostics.report('pll', { code: 'overclocked', message });
}
