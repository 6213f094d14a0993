import { Subject, type Observable } from 'rxjs';
import { ConfigurationError, SimulationError } from './errors.js';
import { formatDuration, hex, printable } from './format.js';
import { closeMatch } from './suggest.js';
import type { Scheduler } from './time/scheduler.js';
import type { Duration } from './units.js';

/** `info` is harmless on silicon, `warning` is probably a fault in the firmware or board, `error` certainly is. */
export type Severity = 'info' | 'warning' | 'error';

/** What a block says when it reports something. */
export interface Finding {
  /** A stable name for the kind of finding, such as `reserved-address`. */
  readonly code: string;
  readonly message: string;
  /** `warning` unless given. */
  readonly severity?: Severity;
  readonly register?: string;
}

/** Where the firmware is. */
export interface Location {
  readonly pc?: number;
  readonly symbol?: string;
}

/** A finding with the place and time of its first occurrence. */
export interface Diagnostic extends Finding, Location {
  readonly severity: Severity;
  readonly block: string;
  readonly time: Duration;
  /** How often it has occurred so far. */
  count: number;
}

/** Wild firmware could report from endless places; past this many, the last one counts for all. */
const MOST_PLACES_PER_FINDING = 8;

/** Collects what blocks report about the firmware and the board. Repeats are counted, not emitted. */
export class Diagnostics {
  /** Set by the core, so that every diagnostic names the instruction that was running. @internal */
  programCounter: () => number | undefined = () => undefined;
  /** Set by whoever loads the firmware. @internal */
  symbolAt: (address: number) => string | undefined = () => undefined;

  private readonly entries: Diagnostic[] = [];
  private readonly places = new Map<string, Diagnostic[]>();
  private readonly fatalCodes = new Set<string>();
  private readonly subject = new Subject<Diagnostic>();

  /** @internal */
  constructor(private readonly scheduler: Scheduler) {}

  /** Every distinct diagnostic so far. */
  get all(): readonly Diagnostic[] {
    return this.entries;
  }

  /** Those of severity `warning` or `error`. */
  get warnings(): readonly Diagnostic[] {
    return this.entries.filter(({ severity }) => severity !== 'info');
  }

  /** Emits each diagnostic when it first occurs. */
  get reported$(): Observable<Diagnostic> {
    return this.subject;
  }

  /** The diagnostics with this code. */
  withCode(code: string): Diagnostic[] {
    return this.entries.filter((entry) => entry.code === code);
  }

  /** Makes diagnostics fail the run. Each name is a code, or a severity for all that have it or a graver one. */
  makeFatal(...names: readonly string[]): void {
    for (const name of fatalNames('fatal', names)) this.fatalCodes.add(name);
  }

  report(block: string, finding: Finding): void {
    const pc = this.programCounter();
    const key = `${block} ${finding.code} ${finding.register ?? ''}`;
    let places = this.places.get(key);
    if (places === undefined) this.places.set(key, (places = []));
    let entry = places.find((place) => place.pc === pc && place.message === finding.message);
    entry ??= places.at(MOST_PLACES_PER_FINDING - 1);
    if (entry === undefined) {
      const symbol = pc === undefined ? undefined : this.symbolAt(pc);
      const severity = finding.severity ?? 'warning';
      entry = { ...finding, severity, block, time: this.scheduler.now(), pc, symbol, count: 1 };
      places.push(entry);
      this.entries.push(entry);
      this.subject.next(entry);
    } else {
      entry.count++;
    }
    if (this.fatalCodes.has(entry.code) || this.fatalCodes.has(entry.severity)) {
      this.scheduler.fail(new SimulationError(formatDiagnostic(entry)));
    }
  }
}

/** The codes and severities that `names` make fatal. */
export function fatalNames(what: string, names: readonly string[]): string[] {
  const severities = ['info', 'warning', 'error'];
  return names.flatMap((name) => {
    if (typeof name !== 'string') throw new ConfigurationError(`${what}: ${name} is not a code or a severity.`);
    if (severities.includes(name)) return severities.slice(severities.indexOf(name));
    // Any block may have codes of its own, so only a mistyped severity can be told.
    const hint = closeMatch(name, severities);
    if (hint !== '') throw new ConfigurationError(`${what}: '${printable(name)}' is not known.${hint}`);
    return [name];
  });
}

/** One line: `warning at 1.5 ms, pc 0x00000400 (main+0x8): slt0.SCNT: ... [read-only]`. */
export function formatDiagnostic({ severity, time, pc, symbol, block, register, message, code }: Diagnostic): string {
  const place = (pc === undefined ? '' : `, pc ${hex(pc)}`) + (symbol === undefined ? '' : ` (${symbol})`);
  const source = register === undefined ? block : `${block}.${register}`;
  return printable(`${severity} at ${formatDuration(time)}${place}: ${source}: ${message} [${code}]`);
}
