import type { Machine } from '@coldsim/board';
import { ms, type AnyPort, type Component, type Duration } from '@coldsim/core';
import type { ColdFireV4e, CoreObserver } from '@coldsim/cpu';
import { Subscription, type Observable } from 'rxjs';
import { coreOf } from '../core-of.js';
import type { TraceFilter } from './filter.js';

/** A frame is announced when it ends. The longest, CAN at 10 kbit/s, is over by then. */
export const LONGEST_FRAME = ms(20);

type Class<Instance> = (abstract new (...args: never[]) => unknown) & { readonly prototype: Instance };

/** What writes one file from what it sees of a run. */
export interface Recorder {
  /** Called between slices. */
  flush?(): void;
  finish(): void;
}

/** Listens to a machine, and never acts on it. */
export class Tap {
  /** When the observed span begins. */
  readonly start: Duration;
  readonly cpu: ColdFireV4e | undefined;

  private readonly subscriptions = new Subscription();
  private readonly owners = new Map<AnyPort, Component>();

  constructor(
    readonly machine: Machine,
    readonly filter: TraceFilter,
  ) {
    this.start = Math.min(Math.max(filter.from, machine.now), filter.to);
    this.cpu = coreOf(machine);
    for (const block of machine.blocks.values()) {
      for (const port of block.context.ports.values()) if (!this.owners.has(port)) this.owners.set(port, block);
    }
  }

  get now(): Duration {
    return this.machine.now;
  }

  /** When the observed span ends, so far. */
  get end(): Duration {
    return Math.max(this.start, Math.min(this.filter.to, this.now));
  }

  covers(time: Duration): boolean {
    return time >= this.start && time <= this.filter.to;
  }

  /** The blocks of a class, selected or not. */
  blocksOf<Block>(Kind: Class<Block>): Block[] {
    return [...this.machine.blocks.values()].filter((block) => block instanceof Kind) as Block[];
  }

  /** The selected blocks' ports of a class. */
  portsOf<Kind>(Kind: Class<Kind>): Kind[] {
    const ports = [...this.owners.keys()].filter((port) => port instanceof Kind);
    return ports.filter((port) => this.filter.selects(this.placeOf(port).block)) as Kind[];
  }

  ownerOf(port: AnyPort): Component | undefined {
    return this.owners.get(port);
  }

  /** A port's block, and its name in there. */
  placeOf(port: AnyPort): { block: string; member: string } {
    const block = this.owners.get(port)?.name ?? port.name.split('.')[0];
    return { block, member: port.name.slice(block.length + 1) };
  }

  on<Value>(source: Observable<Value>, handler: (value: Value) => void): void {
    this.subscriptions.add(this.machine.simulation.observe(source, handler));
  }

  /** Follows the core through the observed span. */
  followCore(observer: Omit<CoreObserver, 'starting'>): void {
    const { cpu, machine, filter } = this;
    if (cpu === undefined || filter.to < machine.now) return;
    const first = this.start > machine.now ? cpu.clock.cycleAfter(this.start - machine.now) : 0;
    const last = filter.to === Infinity ? Infinity : cpu.clock.cycleAfter(filter.to - machine.now);
    const counts = (): boolean => cpu.cycle >= first && cpu.cycle <= last;
    this.subscriptions.add(
      cpu.probe.observe({
        completed: (instruction) => counts() && observer.completed?.(instruction),
        exception: (exception) => counts() && observer.exception?.(exception),
      }),
    );
  }

  /** The time of one of the core's recent cycles. */
  timeOfCycle(cycle: number): Duration {
    const { cpu, machine } = this;
    return machine.now + (cpu?.clock.running ? cpu.clock.untilCycle(cycle) : 0);
  }

  /** Stops listening, so that the rest of the run has its full speed. */
  close(): void {
    this.subscriptions.unsubscribe();
  }
}
