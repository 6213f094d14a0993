import { shortPath } from '../../failure.js';
import { quoteForShell } from '../../host/shell.js';
import type { Case, Outcome, Sweep, Value } from '../cases.js';

/** A case that has been run. */
export interface Result extends Case, Outcome {
  /** For a failure, the command that runs just this case. */
  readonly reproduce?: string;
}

/** A cell is null where a case has not given that metric. */
export interface Columns {
  readonly titles: readonly string[];
  readonly rows: readonly (readonly (Value | null)[])[];
}

/** `extraArguments` are those that a case may depend on. */
export function resultsOf(
  sweep: Sweep,
  outcomes: ReadonlyMap<number, Outcome>,
  extraArguments: readonly string[],
): Result[] {
  const file = shortPath(sweep.file).replace(/^(?=-)/, './');
  return sweep.cases.map(({ parameters, seed }, index) => {
    const { metrics, failure, seconds } = outcomes.get(index) as Outcome;
    if (failure === undefined) return { parameters, seed, metrics, seconds };
    const settings = Object.entries(parameters).flatMap(([name, value]) => ['--set', `${name}=${value}`]);
    const words = ['coldsim', 'sweep', file, ...settings, '--seed', `${seed}`, ...extraArguments];
    return { parameters, seed, metrics, seconds, failure, reproduce: words.map(quoteForShell).join(' ') };
  });
}

/** The metrics that any case has given, in the order in which they first appear. */
export function metricNamesOf(results: readonly Result[]): string[] {
  return [...new Set(results.flatMap(({ metrics }) => Object.keys(metrics)))];
}

export function metricOf({ metrics }: Result, name: string): Value | null {
  return Object.hasOwn(metrics, name) ? metrics[name] : null;
}

/** The parameters, the seed, the result and the metrics. */
export function columnsOf(results: readonly Result[]): Columns {
  const fixed = [...Object.keys(results[0].parameters), 'seed', 'result'];
  const names = metricNamesOf(results);
  const taken = [...fixed, 'failure', 'reproduce'];
  return {
    titles: [...fixed, ...names.map((name) => (taken.includes(name) ? `${name} (metric)` : name))],
    rows: results.map((result) => [
      ...Object.values(result.parameters),
      result.seed,
      result.failure === undefined ? 'pass' : 'FAIL',
      ...names.map((name) => metricOf(result, name)),
    ]),
  };
}

/** A number for people. Whole ones stay exact. */
export function formatValue(value: Value | null): string {
  return typeof value === 'number' && !Number.isInteger(value) ? `${Number(value.toPrecision(6))}` : `${value ?? ''}`;
}
