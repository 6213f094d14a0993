import {
  ConfigurationError,
  type BlockClass,
  type Component,
  type Duration,
  type GroupStop,
  type System,
} from '@coldsim/core';
import { checkKeys, suggest, SystemGroup } from '@coldsim/core/internal';
import type { Board, BuildOptions } from '../board.js';
import { Machine } from '../machine.js';
import { RUN_OPTIONS } from '../setting-names.js';
import { NetworkBuilder } from './network-builder.js';

/** What can be chosen each time a network is built. Each board's seed is the given one plus its place in the list. */
export type NetworkOptions = Pick<BuildOptions, 'timing' | 'seed' | 'engine'>;

/** The machine that each board is built into. */
export type MachinesOf<Boards> = {
  readonly [Name in keyof Boards]: Boards[Name] extends Board<infer Blocks> ? Machine<Blocks> : never;
};

/** Several boards that are built, joined and powered on. Running any of them, as `console.expect` does, runs all. */
export class Network<Boards extends Record<string, Board> = Record<string, Board>> extends SystemGroup {
  readonly boards: MachinesOf<Boards>;

  /** Networks are made with `defineNetwork(...).build()`. @internal */
  constructor(members: ReadonlyMap<string, System>, lookahead: Duration) {
    super(members, lookahead);
    this.boards = Object.fromEntries(
      [...members].filter(([, system]) => system instanceof Machine),
    ) as MachinesOf<Boards>;
  }

  /** A part that was added to the network itself. */
  get<Block extends Component>(name: string, Class: BlockClass<Block>): Block {
    const parts = [...this.members.keys()].filter((member) => !(member in this.boards));
    const system = parts.includes(name) ? this.members.get(name) : undefined;
    if (system === undefined)
      throw new ConfigurationError(`The network has no part '${name}'. ${suggest(name, parts)}`);
    return system.get(name, Class);
  }

  /** @internal */
  protected override onStop({ reason, board = '' }: GroupStop): void {
    const machine = this.members.get(board);
    if (reason === 'exit' && machine instanceof Machine) machine.drainConsole();
  }
}

/** A description of several boards and their links. It can be built any number of times. */
export interface NetworkDefinition<Boards extends Record<string, Board> = Record<string, Board>> {
  /** @throws BuildError with everything that is wrong with the boards and the links. */
  build(options?: NetworkOptions): Network<Boards>;
}

/**
 * Describes several boards in one simulation, each with its own clocks.
 *
 * @example
 * ```ts
 * const pair = defineNetwork({ left: myBoard, right: myBoard }, (network) => {
 *   const { left, right } = network.boards;
 *   network.ethernet(left.phy0.line, right.phy0.line);
 *   network.connect(left.gpio.pins.TOUT0, right.gpio.pins.IRQ5);
 * });
 * ```
 */
export function defineNetwork<Boards extends Record<string, Board>>(
  boards: Boards,
  define: (network: NetworkBuilder<Boards>) => void,
): NetworkDefinition<Boards> {
  return {
    build(options = {}) {
      checkKeys('a network', options, RUN_OPTIONS);
      const builder = new NetworkBuilder(boards);
      define(builder);
      const { members, lookahead } = builder.build(options);
      return new Network(members, lookahead);
    },
  };
}
