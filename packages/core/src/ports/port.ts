import { ConfigurationError } from '../errors.js';
import type { Simulation } from '../simulation.js';
import type { Duration } from '../units.js';

/** What the type checker knows of a port, or of a reference to one. */
export interface Connectable<Kind extends string = string, Mate extends string = string, Wire = unknown> {
  /** The protocol and direction. */
  readonly kind: Kind;
  /** The kind that it connects to. */
  readonly mate: Mate;
  /** The type of what each connection must be told, such as an address window. It has no value. */
  readonly wire: Wire;
}

/** The argument that follows the two ports of a connection, if the first port needs one. */
export type WireArgument<Wire> = undefined extends Wire ? [wire?: Wire] : [wire: Wire];

/** The options that every port takes. */
export interface PortOptions {
  /** Leaving it open is a build error. */
  readonly required?: boolean;
}

/**
 * A typed connection point. A block's ports are its public members, alone or in arrays and records, and are named
 * after them.
 */
export abstract class Port<
  Kind extends string = string,
  Mate extends string = string,
  Wire = undefined,
> implements Connectable<Kind, Mate, Wire> {
  // The fields are assigned, not defined, which V8 does much faster in code that so many classes share.
  declare readonly kind: Kind;
  declare readonly mate: Mate;
  declare readonly wire: Wire;
  /** `block.member`, once the block is built. */
  declare name: string;
  /** The ports that it is connected to. */
  declare readonly links: AnyPort[];
  /** The owning block's simulation, once the block is built. */
  declare simulation: Simulation | undefined;
  declare readonly required: boolean;

  constructor(kind: Kind, mate: Mate, options: PortOptions = {}) {
    this.kind = kind;
    this.mate = mate;
    this.name = 'an unbound port';
    this.links = [];
    this.simulation = undefined;
    this.required = options.required ?? false;
  }

  get connected(): boolean {
    return this.links.length > 0;
  }

  /** Whether it takes more than one connection. */
  get manyLinks(): boolean {
    return false;
  }

  /** Takes up a connection whose kinds have been checked. May throw a `ConfigurationError`. */
  abstract attach(other: AnyPort, wire: Wire): void;

  /** The port's simulated state, if it has any. */
  save?(): unknown;
  restore?(saved: unknown): void;

  /** The simulated time, for what the port emits. */
  protected get now(): Duration {
    return this.simulation?.scheduler.now() ?? 0;
  }
}

/** A port of any protocol. */
export type AnyPort = Port<string, string, unknown>;

/**
 * Joins the ports of blocks that already exist, as on a bench. Boards use `board.connect`, which waits for the build.
 *
 * @example
 * ```ts
 * connect(timer.irq, controller.sources[54]);
 * ```
 */
export function connect<Kind extends string, Mate extends string, Wire>(
  from: Connectable<Kind, Mate, Wire> & AnyPort,
  to: Connectable<NoInfer<Mate>, NoInfer<Kind>, undefined> & AnyPort,
  ...[wire]: WireArgument<NoInfer<Wire>>
): void {
  link(from, to, wire);
}

/** {@link connect}, checked only at run time. */
export function link(from: AnyPort, to: AnyPort, wire: unknown): void {
  if (from.mate !== to.kind || to.mate !== from.kind) {
    throw new ConfigurationError(`${from.name} (${from.kind}) cannot be connected to ${to.name} (${to.kind})`);
  }
  if (from === to) throw new ConfigurationError(`${from.name} cannot be connected to itself`);
  for (const [port, other] of [
    [from, to],
    [to, from],
  ]) {
    if (port.connected && !port.manyLinks) {
      throw new ConfigurationError(`${port.name} cannot be connected to both ${port.links[0].name} and ${other.name}`);
    }
  }
  from.links.push(to);
  to.links.push(from);
  from.attach(to, wire);
  to.attach(from, undefined);
}
