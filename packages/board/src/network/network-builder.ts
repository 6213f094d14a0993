import type { EthernetPort, SerialPort } from '@coldsim/bus';
import {
  BuildError,
  connect,
  Scheduler,
  System,
  us,
  type AnyPort,
  type BlockClass,
  type BlockRef,
  type Component,
  type Connectable,
  type Duration,
  type OptionsOf,
  type PortRef,
  type SimulationOptions,
  type WireArgument,
} from '@coldsim/core';
import { checkKeys, messageOf, pathOf, referenceTo, suggest } from '@coldsim/core/internal';
import type { Board, BuildOptions } from '../board.js';
import { EthernetCableEnd, SerialCableEnd, type CableEnd } from './cable-ends.js';

/** The options of a cable between two boards of a network. */
export interface CableOptions {
  /** How late everything arrives; 2 us unless given. The shortest is how far one board may run ahead of another. */
  readonly latency?: Duration;
}

/** There and back is still within the slot time of half-duplex Ethernet at 100 Mbit/s. */
const DEFAULT_LATENCY = us(2);

type BoardRefs<Boards> = {
  readonly [Name in keyof Boards]: Boards[Name] extends Board<infer Blocks>
    ? { readonly [Block in keyof Blocks & string]: BlockRef<Blocks[Block], Block> }
    : never;
};

interface Link {
  /** Each is a member's name, one of its blocks, and the path to a port. */
  readonly ends: readonly (readonly string[])[];
  readonly details?: unknown;
  readonly cable?: { readonly End: BlockClass<CableEnd>; readonly latency: Duration };
}

/** What a network's definition is given: the boards' ports, and the ways to join them. */
export class NetworkBuilder<Boards extends Record<string, Board> = Record<string, Board>> {
  /** A typed reference to each block of each board: `network.boards.left.psc1.serial`. */
  readonly boards = referenceTo([]) as BoardRefs<Boards>;

  private readonly makers = new Map<string, (options: BuildOptions) => System>();
  private readonly links: Link[] = [];
  private readonly problems: string[] = [];

  /** @internal */
  constructor(boards: Boards) {
    for (const [name, board] of Object.entries(boards)) this.makers.set(name, (options) => board.build(options));
    if (this.makers.size === 0) this.problems.push('a network needs a board');
  }

  /** Adds a part that is on no board, such as a switch or a CAN bus. */
  add<Name extends string, Block extends Component>(
    name: Name,
    Class: BlockClass<Block>,
    ...[options]: object extends OptionsOf<Block> ? [options?: OptionsOf<Block>] : [options: OptionsOf<Block>]
  ): BlockRef<Block, Name> {
    if (this.makers.has(name)) this.problems.push(`there are two boards or parts named '${name}'`);
    this.makers.set(name, (settings: SimulationOptions) => {
      const system = new System(settings);
      system.add(name, Class as BlockClass, options);
      system.powerOn();
      return system;
    });
    return referenceTo([name, name]) as BlockRef<Block, Name>;
  }

  /** Joins two ports of any protocol with no delay. While both cores are busy they then take turns by the instruction. */
  connect<Kind extends string, Mate extends string, Details>(
    from: Connectable<Kind, Mate, Details>,
    to: Connectable<NoInfer<Mate>, NoInfer<Kind>, undefined>,
    ...[details]: WireArgument<NoInfer<Details>>
  ): void {
    this.link([from, to], { details });
  }

  /** Joins two Ethernet ports by a cable. */
  ethernet(from: PortRef<EthernetPort>, to: PortRef<EthernetPort>, options?: CableOptions): void {
    this.cable([from, to], EthernetCableEnd, options);
  }

  /** Joins two serial ports by a null-modem cable. */
  serial(from: PortRef<SerialPort>, to: PortRef<SerialPort>, options?: CableOptions): void {
    this.cable([from, to], SerialCableEnd, options);
  }

  /** Builds and joins the members. @internal */
  build(options: BuildOptions): { members: Map<string, System>; lookahead: Duration } {
    const members = this.makeMembers(options);
    this.links.forEach((link, index) => this.attempt('', () => this.lay(link, index, members)));
    if (this.problems.length > 0) {
      for (const system of members.values()) system.close();
      throw new BuildError(this.problems);
    }
    const crossings = this.links.filter(
      ({ ends }) => new Set(ends.map(([name]) => members.get(name)?.scheduler)).size > 1,
    );
    return { members, lookahead: Math.min(...crossings.map(({ cable }) => cable?.latency ?? Infinity)) };
  }

  private cable(ports: Connectable[], End: BlockClass<CableEnd>, options: CableOptions = {}): void {
    this.attempt('', () => checkKeys('a cable', options, ['latency']));
    const { latency = DEFAULT_LATENCY } = options;
    if (!(latency >= 0 && latency < Infinity)) this.problems.push(`a latency is zero or more, not ${latency}`);
    else this.link(ports, latency < 1 ? {} : { cable: { End, latency: Math.round(latency) } });
  }

  private link(ports: Connectable[], rest: Omit<Link, 'ends'>): void {
    const ends = ports.map((port) => pathOf(port) ?? []);
    const stray = ends.find((end) => end.length < 3);
    if (stray === undefined) this.links.push({ ends, ...rest });
    else this.problems.push(`'${stray.join('.')}' is not a port, such as network.boards.left.psc1.serial`);
  }

  /** Members that are joined with no delay get one scheduler. */
  private makeMembers(options: BuildOptions): Map<string, System> {
    const schedulers = new Map([...this.makers.keys()].map((name) => [name, new Scheduler()]));
    for (const { ends } of this.links.filter(({ cable }) => cable === undefined)) {
      const [kept, merged] = ends.map(([name]) => schedulers.get(name));
      for (const [name, scheduler] of schedulers) if (kept && scheduler === merged) schedulers.set(name, kept);
    }
    const members = new Map<string, System>();
    [...this.makers].forEach(([name, make], index) => {
      // Twin boards with one seed would back off in step after every collision.
      const settings = { ...options, seed: (options.seed ?? 0) + index, scheduler: schedulers.get(name) };
      this.attempt(`${name}: `, () => members.set(name, make(settings)));
    });
    return members;
  }

  private lay({ ends, details, cable }: Link, index: number, members: Map<string, System>): void {
    const found = ends.flatMap((end) => this.find(end, members));
    if (found.length < 2) return;
    if (cable === undefined) return connect(found[0].port, found[1].port as never, details);
    const [near, far] = found.map(({ system }, side) =>
      system.add(`cable${index}${'ab'[side]}`, cable.End, { latency: cable.latency }),
    );
    [near.far, far.far] = [far, near];
    connect(near.port, found[0].port as never);
    connect(far.port, found[1].port as never);
  }

  private find(end: readonly string[], members: Map<string, System>): { system: System; port: AnyPort }[] {
    const [member, block, ...path] = end;
    const system = members.get(member);
    const ports = system?.blocks.get(block)?.context.ports;
    const port = ports?.get(path.join('.'));
    if (system !== undefined && port !== undefined) return [{ system, port }];
    if (ports !== undefined) {
      this.problems.push(`there is no port ${end.join('.')}. ${suggest(path.join('.'), ports.keys())}`);
    } else if (system !== undefined) {
      this.problems.push(`${member} has no block '${block}'. ${suggest(block, system.blocks.keys())}`);
    } else if (!this.makers.has(member)) {
      this.problems.push(`there is no board '${member}'. ${suggest(member, this.makers.keys())}`);
    }
    return [];
  }

  private attempt(prefix: string, step: () => unknown): void {
    try {
      step();
    } catch (error) {
      const problems = error instanceof BuildError ? error.problems : [messageOf(error)];
      this.problems.push(...problems.map((problem) => prefix + problem));
    }
  }
}
