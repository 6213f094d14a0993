import type { ServiceIdentifier } from 'inversify';
import { BuildError, messageOf } from '../errors.js';
import { link, Port, type AnyPort, type Connectable, type WireArgument } from '../ports/port.js';
import { suggest } from '../suggest.js';
import type { Clock } from '../time/clock.js';
import type { Frequency } from '../units.js';
import type { BlockClass, Component, OptionsOf } from './component.js';
import { strayOptions, type OptionTable } from './known-options.js';
import { nameOf, pathOf, referenceTo, type BlockRef, type PortsOf, type Refs } from './reference.js';
import type { ResetDomain } from './reset-domain.js';
import type { Spy } from './spy.js';
import { Stub, type StubBehaviour } from './stub.js';
import type { AddArguments, BlockName, BlockNamed, Placement, System } from './system.js';
import { findShortWindows, type MappedPort } from './window-sizes.js';

interface Binding {
  /** Undefined once the block is left out. */
  Class: BlockClass | undefined;
  options: object;
  /** Those of the options that were not taken over from a block that this one replaced. */
  ownOptions: object;
  placement: Placement;
  /** Wires before this one were made for the block that this one replaced. */
  firstOwnWire: number;
}

interface Wire {
  readonly ends: readonly [Connectable, Connectable];
  readonly details: unknown;
  cut: boolean;
}

/** Holds when every port that both blocks have is of the same kind in each. */
export type StandsInFor<Replacement, Original> =
  Refs<PortsOf<Replacement>> extends Partial<Refs<PortsOf<Original>>> & object
    ? unknown
    : [keyof PortsOf<Replacement> & keyof PortsOf<Original>] extends [never]
      ? unknown
      : { error: 'a port has another kind than the port of the same name on the block that is replaced' };

/**
 * Collects bindings and wires, and builds them into a {@link System}. Until then any block can be replaced, stubbed
 * or left out by name. Mistakes are reported together, when the board is built.
 */
export class Composer<Blocks = object> {
  /** A typed reference to each block, by name. */
  readonly blocks = referenceTo([]) as { readonly [Name in keyof Blocks & string]: BlockRef<Blocks[Name], Name> };

  private readonly bindings = new Map<string, Binding>();
  private readonly wires: Wire[] = [];
  private readonly spies = new Map<string, Spy>();
  private readonly problems: string[] = [];
  private readonly failed = new Set<string>();
  private readonly mapped: MappedPort[] = [];

  /** @internal */
  constructor(
    private readonly system: System,
    private readonly furtherOptions?: OptionTable,
  ) {}

  /** Adds a free-running clock; `derive` makes others from it. The first one is the default for blocks. */
  clock(name: string, frequency: Frequency): Clock {
    return this.system.addClock(name, frequency);
  }

  /** Adds a reset line. A block that is placed in none is reset only by power-on. */
  resetDomain(name: string): ResetDomain {
    return this.system.addResetDomain(name);
  }

  /** Gives blocks a service to `@inject`. */
  provide<Service>(token: ServiceIdentifier<Service>, value: Service): void {
    this.system.provide(token, value);
  }

  /** The names of the blocks that have been added so far. @internal */
  get blockNames(): string[] {
    return [...this.bindings.keys()];
  }

  /** Whether a block of this name is there. */
  has(name: string): boolean {
    return this.bindings.get(name)?.Class !== undefined;
  }

  /** Adds a block, with its options, and then its clock and reset. */
  add<Name extends string, Block extends Component>(
    name: Name,
    Class: BlockClass<Block>,
    ...[options = {}, placement = {}]: AddArguments<Block>
  ): BlockRef<Block, Name> {
    if (this.has(name)) this.problem(`there are two blocks named '${name}'; use replace() to swap one`);
    else if (!/^[A-Za-z_][\w-]*$/.test(name)) this.problem(`'${name}' is not a name: use letters, digits, _ and -`);
    const firstOwnWire = this.bindings.has(name) ? this.wires.length : 0;
    this.bindings.set(name, { Class: checkable(Class), options, ownOptions: options, placement, firstOwnWire });
    return referenceTo([name]) as BlockRef<Block, Name>;
  }

  /**
   * Swaps a block for another, which takes over its clock, reset, options and wires. A wire to a port that the new
   * block lacks is dropped, but it must have the `bus`.
   */
  replace<Name extends BlockName<Blocks>, Block extends Component>(
    name: Name,
    Class: BlockClass<Block> & NoInfer<StandsInFor<Block, BlockNamed<Blocks, Name>>>,
    options: Partial<OptionsOf<Block>> = {},
  ): BlockRef<Block, Name> {
    this.rebind(name, 'replace', checkable(Class), options);
    return referenceTo([name]) as BlockRef<Block, Name>;
  }

  /** Changes some of a block's options, or its clock or reset. */
  configure<Name extends BlockName<Blocks>>(
    name: Name,
    options: Partial<OptionsOf<BlockNamed<Blocks, Name>>>,
    placement: Placement = {},
  ): void {
    const binding = this.binding(name, 'configure');
    if (binding === undefined) return;
    binding.options = { ...binding.options, ...options };
    binding.ownOptions = { ...binding.ownOptions, ...options };
    binding.placement = { ...binding.placement, ...placement };
  }

  /** Swaps a block for a stub at its addresses. Unless told otherwise, that reads 0 and ignores writes. */
  stub(name: BlockName<Blocks>, behaviour?: StubBehaviour): void {
    this.rebind(name, 'stub', Stub, { behaviour });
  }

  /** Leaves a block out, with its wires. */
  omit(name: BlockName<Blocks>): void {
    this.rebind(name, 'omit', undefined, {});
  }

  /** Records what crosses a block's ports from power-on. The built system's `spy(name)` gives the same spy. */
  spy(name: BlockName<Blocks>): Spy {
    const spy = this.system.spyNamed(name);
    this.spies.set(name, spy);
    return spy;
  }

  /** Joins two ports. The wrong protocol or direction is a type error. */
  connect<Kind extends string, Mate extends string, Details>(
    from: Connectable<Kind, Mate, Details>,
    to: Connectable<NoInfer<Mate>, NoInfer<Kind>, undefined>,
    ...[details]: WireArgument<NoInfer<Details>>
  ): void {
    this.wires.push({ ends: [from, to], details, cut: false });
  }

  /** Cuts the wires made so far to a port, so that something else can be connected. */
  disconnect(port: Connectable): void {
    const wires = this.wires.filter(({ ends }) => ends.some((end) => describe(end) === describe(port)));
    if (wires.length === 0) this.problem(`${describe(port)} has no wire to disconnect`);
    for (const wire of wires) wire.cut = true;
  }

  /** Notes a mistake, to be reported with the others. */
  problem(description: string): void {
    if (!this.problems.includes(description)) this.problems.push(description);
  }

  /**
   * Makes the blocks, wires them and powers them on.
   *
   * @throws BuildError with everything that is wrong.
   *
   * @internal
   */
  build(): void {
    for (const [name, binding] of this.bindings) this.instantiate(name, binding);
    this.wires.forEach((wire, index) => this.lay(wire, index));
    for (const { context } of this.system.blocks.values()) {
      for (const port of context.ports.values()) if (port.required && !port.connected) this.noteOpen(port);
    }
    for (const problem of findShortWindows(this.system.blocks.values(), this.mapped)) this.problem(problem);
    for (const [name, spy] of this.spies) {
      if (this.has(name) && !this.failed.has(name)) spy.attach(this.system.get(name).context);
      else if (this.binding(name, 'spy on')?.Class === undefined && this.bindings.has(name)) {
        this.problem(`cannot spy on '${name}', which is left out`);
      }
    }
    if (this.problems.length > 0) {
      this.system.close();
      throw new BuildError(this.problems);
    }
    this.system.powerOn();
  }

  /** A port's name, for a problem. @internal */
  protected describe(port: Connectable): string {
    return describe(port);
  }

  private binding(name: string, verb: string): Binding | undefined {
    const binding = this.bindings.get(name);
    if (!binding) this.problem(`there is no block '${name}' to ${verb}. ${suggest(name, this.bindings.keys())}`);
    return binding;
  }

  private rebind(name: string, verb: string, Class: BlockClass | undefined, options: object): void {
    const binding = this.binding(name, verb);
    if (binding === undefined) return;
    binding.Class = Class;
    binding.options = { ...binding.options, ...options };
    binding.ownOptions = options;
    binding.firstOwnWire = this.wires.length;
  }

  private instantiate(name: string, { Class, options, ownOptions, placement }: Binding): void {
    if (Class === undefined) return;
    const stray = strayOptions(name, Class, ownOptions, placement, this.furtherOptions);
    if (stray !== undefined) {
      this.failed.add(name);
      return this.problem(stray);
    }
    try {
      this.system.make(name, Class, options, placement);
    } catch (error) {
      this.failed.add(name);
      this.problem(`${name}: ${messageOf(error)}`);
    }
  }

  private lay(wire: Wire, index: number): void {
    if (wire.cut) return;
    const from = this.resolve(wire.ends[0], wire, index);
    const to = this.resolve(wire.ends[1], wire, index, from);
    if (from === undefined || to === undefined) return;
    // A stub stands in at bus addresses only, and other protocols have addressed wires too.
    if (from.mate !== to.kind && this.isInheritedByStub(wire.ends[1], index)) return;
    try {
      link(from, to, wire.details);
      if (wire.details !== undefined) this.mapped.push({ port: to, details: wire.details });
    } catch (error) {
      this.problem(messageOf(error));
    }
  }

  /** The port at one end of a wire. Undefined drops the wire, with a problem noted unless that was intended. */
  private resolve(end: Connectable, wire: Wire, index: number, from?: AnyPort): AnyPort | undefined {
    if (end instanceof Port) return end as AnyPort;
    const steps = pathOf(end) ?? [];
    if (steps.length < 2) return void this.problem(`connect() takes two ports, not ${describe(end)}`);
    const name = steps[0];
    const binding = this.binding(name, 'connect');
    if (binding === undefined || this.failed.has(name)) return undefined;
    const inherited = index < binding.firstOwnWire;
    const path = steps.length === 2 ? steps[1] : steps.slice(1).join('.');
    if (binding.Class === undefined) {
      return inherited ? undefined : void this.problem(`${name}.${path} cannot be connected: '${name}' is left out`);
    }

    const block = this.system.get(name);
    const { ports } = block.context;
    const port = ports.get(path);
    if (port !== undefined) return port;
    const isMapped = path === 'bus' || (wire.details !== undefined && end === wire.ends[1]);
    if (block instanceof Stub) return isMapped ? block.bus : undefined;
    if (inherited && !(path === 'bus' || (isMapped && from?.mate === 'tlm target'))) {
      const message = `has no port '${path}', so the wire ${wire.ends.map(describe).join(' - ')} is left out`;
      return void block.context.report({ code: 'wire-dropped', severity: 'info', message });
    }
    return void this.problem(`'${name}' has no port '${path}'. ${suggest(path, ports.keys())}`);
  }

  private isInheritedByStub(end: Connectable, index: number): boolean {
    const binding = this.bindings.get(nameOf(end));
    return binding?.Class === Stub && index < binding.firstOwnWire;
  }

  private noteOpen(port: AnyPort): void {
    const neighbours = this.wires
      .filter(({ ends, cut }) => !cut && ends.some((end) => describe(end) === port.name))
      .flatMap(({ ends }) => ends.map(nameOf));
    // A block that could not be made has a problem of its own.
    if (neighbours.some((name) => this.failed.has(name))) return;
    const causes = neighbours.map((name) => {
      const binding = this.bindings.get(name);
      if (binding?.Class === Stub) return `, and its wire is dropped because '${name}' is stubbed`;
      return binding && !binding.Class ? `, and its wire is dropped because '${name}' is left out` : undefined;
    });
    this.problem(`${port.name} (${port.kind}) must be connected${causes.find(Boolean) ?? ''}`);
  }
}

/** A missing import must fail as a bad class, not pass for a block that was left out. */
function checkable(Class: BlockClass | undefined): BlockClass {
  return Class ?? (Object as unknown as BlockClass);
}

function describe(end: unknown): string {
  return end instanceof Port ? end.name : (pathOf(end)?.join('.') ?? String(end));
}
