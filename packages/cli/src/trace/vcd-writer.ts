import type { Duration } from '@coldsim/core';
import { entryOf } from '../entry-of.js';
import type { Output } from '../host/output.js';
import { claim, identifier } from '../identifiers.js';
import { VERSION } from '../version.js';
import { TimeOrder } from './time-order.js';

/** Values are as the file spells them, up to the code: `1`, `b101 ` or `r1.5 `. */
export interface Variable {
  /** Such as `wire 1`. */
  readonly type: string;
  readonly code: string;
  value: string;
  /** How many pulses are under way. */
  pulses: number;
}

/** A new value, or a pulse that begins (1) or ends (-1). */
interface Change {
  readonly time: Duration;
  readonly variable: Variable;
  readonly value: string | 1 | -1;
}

/** By the names as given, which may differ only in characters that the file cannot have. */
interface Scope {
  readonly scopes: Map<string, Scope>;
  readonly variables: [name: string, variable: Variable][];
}

export function bits(value: number): string {
  return `b${value.toString(2)} `;
}

export function real(value: number): string {
  return `r${value} `;
}

/** Writes a value change dump (IEEE 1364, section 18) of a span of time, in picoseconds. */
export class VcdWriter {
  private readonly variables: Variable[] = [];
  private readonly top: Scope = { scopes: new Map(), variables: [] };
  private readonly order = new TimeOrder<Change>((change) => this.apply(change));
  /** The latest time in the file, once it has one. */
  private written: Duration | undefined;

  constructor(
    private readonly file: Output,
    private readonly start: Duration,
    private readonly limit: Duration,
  ) {}

  variable(type: string, value: string): Variable {
    const variable = { type, code: `!${this.variables.length.toString(36)}`, value, pulses: 0 };
    this.variables.push(variable);
    return variable;
  }

  /** Gives a variable a place in the hierarchy. It may have several. */
  name(variable: Variable, path: readonly string[]): Variable {
    let scope = this.top;
    for (const name of path.slice(0, -1))
      scope = entryOf(scope.scopes, name, () => ({ scopes: new Map(), variables: [] }));
    scope.variables.push([path[path.length - 1], variable]);
    return variable;
  }

  writeHeader(): void {
    this.file.write(`$version Coldsim ${VERSION} $end\n$timescale 1ps $end\n`);
    this.writeScope('board', this.top);
    this.file.write('$enddefinitions $end\n');
  }

  change(variable: Variable, time: Duration, value: string): void {
    this.order.add({ time, variable, value });
  }

  /** Makes a wire high for a while. Pulses may overlap. */
  pulse(variable: Variable, start: Duration, end: Duration): void {
    this.order.add({ time: start, variable, value: 1 });
    this.order.add({ time: end, variable, value: -1 });
  }

  /** Writes the changes up to a time. One that comes later for an earlier time is moved there. */
  release(time: Duration): void {
    this.order.release(time);
  }

  finish(end: Duration): void {
    this.order.release(end);
    this.moveTo(end);
  }

  private writeScope(name: string, { scopes, variables }: Scope): void {
    const taken = new Set<string>();
    const nameOf = (text: string): string => claim(identifier(text), taken);
    this.file.write(`$scope module ${name} $end\n`);
    for (const [text, { type, code }] of variables) this.file.write(`$var ${type} ${code} ${nameOf(text)} $end\n`);
    for (const [text, scope] of scopes) this.writeScope(nameOf(text), scope);
    this.file.write('$upscope $end\n');
  }

  private apply({ time, variable, value }: Change): void {
    if (typeof value === 'number') value = (variable.pulses += value) > 0 ? '1' : '0';
    if (value === variable.value || time > this.limit) return;
    if (time >= this.start || this.written !== undefined) {
      this.moveTo(time);
      this.file.write(`${value}${variable.code}\n`);
    }
    variable.value = value;
  }

  private moveTo(time: Duration): void {
    if (this.written === undefined) {
      const values = this.variables.map(({ value, code }) => `${value}${code}\n`).join('');
      this.file.write(`#${this.start.toFixed(0)}\n$dumpvars\n${values}$end\n`);
      this.written = this.start;
    }
    if (time <= this.written) return;
    this.file.write(`#${time.toFixed(0)}\n`);
    this.written = time;
  }
}
