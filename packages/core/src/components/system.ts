import type { ServiceIdentifier } from 'inversify';
import type { Diagnostics } from '../diagnostics.js';
import { ConfigurationError } from '../errors.js';
import { registerHandles, type RegisterHandles } from '../registers/access.js';
import type { SpecsOf } from '../registers/bank.js';
import { Simulation, type SimulationOptions, type Stop } from '../simulation.js';
import { hashData } from '../state/hash.js';
import { suggest } from '../suggest.js';
import { Clock } from '../time/clock.js';
import type { Scheduler } from '../time/scheduler.js';
import { MHz, type Duration, type Frequency } from '../units.js';
import type { BlockClass, Component, OptionsOf } from './component.js';
import { BlockContext } from './context.js';
import { Injector } from './injector.js';
import { strayOptions } from './known-options.js';
import { ResetDomain } from './reset-domain.js';
import { captureState, refuseToSave, restoreStates, whyUnsaveable, type SystemState } from './snapshot.js';
import { Spy } from './spy.js';

/** A block's clock and reset. */
export interface Placement {
  /** The system's first clock unless given. */
  readonly clock?: Clock;
  /** Power-on only unless given. */
  readonly reset?: ResetDomain;
}

/** What follows the class when a block is added. The options may be left out if none is required. */
export type AddArguments<Block extends Component> =
  object extends OptionsOf<Block>
    ? [options?: OptionsOf<Block>, placement?: Placement]
    : [options: OptionsOf<Block>, placement?: Placement];

/** A name that the types know, or any other. */
export type BlockName<Blocks> = (keyof Blocks & string) | (string & {});

/** The type of the block with this name, as far as it is known. */
export type BlockNamed<Blocks, Name> = Name extends keyof Blocks ? Extract<Blocks[Name], Component> : Component;

type Typed<Blocks> = { readonly blockTypes: Blocks };

/** Built blocks with their clocks and resets, on one simulation. Nothing is shared between two systems. */
export class System<Blocks extends object = object> {
  /** Carries the blocks' types, and has no value. Methods read them from `this`, so a system can be widened. */
  declare readonly blockTypes: Blocks;
  readonly simulation: Simulation;

  private readonly blockList = new Map<string, Component>();
  private readonly rootClocks: Clock[] = [];
  private readonly domains: ResetDomain[] = [];
  private readonly spies = new Map<string, Spy>();
  private readonly injector = new Injector();
  private powered = false;

  constructor(options?: SimulationOptions) {
    this.simulation = new Simulation(options);
    this.addResetDomain('power-on');
  }

  get scheduler(): Scheduler {
    return this.simulation.scheduler;
  }

  get diagnostics(): Diagnostics {
    return this.simulation.diagnostics;
  }

  /** The simulated time since power-on. */
  get now(): Duration {
    return this.scheduler.now();
  }

  get blocks(): ReadonlyMap<string, Component> {
    return this.blockList;
  }

  /** Every clock, each after its parent. */
  get clocks(): Clock[] {
    return this.rootClocks.flatMap((root) => root.tree);
  }

  get resetDomains(): readonly ResetDomain[] {
    return this.domains;
  }

  /** A block by name. Giving its class checks it, and types a block that the board's type does not list. */
  get<Known, Name extends BlockName<Known>>(this: Typed<Known>, name: Name): BlockNamed<Known, Name>;
  get<Block extends Component>(name: string, Class: BlockClass<Block>): Block;
  get(name: string, Class?: BlockClass): Component {
    const block = this.blockList.get(name);
    if (block === undefined) {
      throw new ConfigurationError(`There is no block '${name}'. ${suggest(name, this.blockList.keys())}`);
    }
    if (Class !== undefined && !(block instanceof Class)) {
      throw new ConfigurationError(`'${name}' is a ${(block as Component).constructor.name}, not a ${Class.name}.`);
    }
    return block;
  }

  /** A clock by name. */
  clock(name: string): Clock {
    const { clocks } = this;
    const clock = clocks.find((candidate) => candidate.name === name);
    if (clock !== undefined) return clock;
    const known = clocks.map((candidate) => candidate.name);
    throw new ConfigurationError(`There is no clock '${name}'. ${suggest(name, known)}`);
  }

  /** Typed access to a block's registers, as firmware would have it. */
  registers<Known, Name extends BlockName<Known>>(
    this: Typed<Known>,
    name: Name,
  ): RegisterHandles<SpecsOf<BlockNamed<Known, Name>>>;
  registers<Block extends Component>(block: Block): RegisterHandles<SpecsOf<Block>>;
  registers(block: string | Component): unknown {
    const { context, regs } = (typeof block === 'string' ? (this as System).get(block) : block) as Component & {
      regs?: { bank?: BlockContext['banks'][number] };
    };
    const bank = regs?.bank ?? context.banks.at(0);
    return bank === undefined ? {} : registerHandles(bank);
  }

  /** Records what crosses a block's ports from now on, or since power-on if the board asked for that. */
  spy(name: string): Spy {
    const { context } = (this as System).get(name);
    if (!this.spies.has(name)) this.spyNamed(name).attach(context);
    return this.spyNamed(name);
  }

  /** Runs for a span of simulated time, or until something stops it. */
  run(duration?: Duration): Stop {
    return this.simulation.run(duration);
  }

  /**
   * All simulated state, as plain data.
   *
   * @throws ConfigurationError naming each block that has state which cannot be saved.
   */
  save(): SystemState {
    refuseToSave(whyUnsaveable(this));
    return captureState(this);
  }

  /** Goes back, or forward, to a state saved from a system built the same way. */
  restore(state: SystemState): void {
    if (this.simulation.runGroup !== undefined) {
      throw new ConfigurationError('One board cannot be restored without those it is joined to: restore the network.');
    }
    restoreStates([[this, state]]);
  }

  /** A digest of all declared simulated state, and nothing of the host. */
  stateHash(): string {
    return hashData(captureState(this));
  }

  /** Releases whatever the blocks hold on the host. */
  close(): void {
    for (const block of this.blockList.values()) block.close?.();
  }

  /** Adds a free-running clock. */
  addClock(name: string, frequency: Frequency): Clock {
    const clock = new Clock(this.scheduler, name, frequency);
    this.rootClocks.push(clock);
    return clock;
  }

  /** Adds a reset line. */
  addResetDomain(name: string): ResetDomain {
    const domain = new ResetDomain(this.scheduler, name);
    this.domains.push(domain);
    return domain;
  }

  /** Gives the blocks that are added from now on a service to `@inject`. */
  provide<Service>(token: ServiceIdentifier<Service>, value: Service): void {
    this.injector.provide(token, value);
  }

  /** Makes a block at once. In a system that is powered on, it is reset and started too. */
  add<Block extends Component>(
    name: string,
    Class: BlockClass<Block>,
    ...[options = {}, placement = {}]: AddArguments<Block>
  ): Block {
    const problem = strayOptions(name, Class, options, placement);
    if (problem !== undefined) throw new ConfigurationError(problem);
    return this.make(name, Class, options, placement);
  }

  /** {@link add}, with options whose names have been checked. @internal */
  make<Block extends Component>(name: string, Class: BlockClass<Block>, options: object, placement: Placement): Block {
    if (this.blockList.has(name)) throw new ConfigurationError(`There is already a block '${name}'.`);
    const { clock = this.rootClocks.at(0) ?? this.addClock('clock', MHz(100)), reset = this.domains[0] } = placement;
    const context = new BlockContext(name, this.simulation, clock, reset, options);
    const block = this.injector.create(Class, context);
    this.blockList.set(name, block);
    reset.members.push(context);
    if (this.powered) {
      context.afterClear();
      if (!reset.held) context.start();
    }
    return block;
  }

  /** Resets and starts the blocks made so far. */
  powerOn(): void {
    if (this.powered) throw new ConfigurationError('The system is already powered on.');
    this.powered = true;
    for (const { context } of this.blockList.values()) context.afterClear();
    for (const domain of this.domains) domain.powerOn();
    this.scheduler.throwIfFailed();
  }

  /** @internal */
  spyNamed(name: string): Spy {
    const spy = this.spies.get(name) ?? new Spy();
    this.spies.set(name, spy);
    return spy;
  }
}
