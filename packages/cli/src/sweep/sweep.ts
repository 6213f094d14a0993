import { ConfigurationError, seconds } from '@coldsim/core';
import { ExitStatus } from '../exit-status.js';
import { shortPath } from '../failure.js';
import { writeAtomically } from '../host/files.js';
import type { Host } from '../host/host.js';
import { NamedFiles } from '../host/named-files.js';
import { notesOn } from '../host/notes.js';
import { parseDuration } from '../quantities.js';
import { CasePool, localExecutor } from './case-pool.js';
import type { Executor, Sweep } from './cases.js';
import { planSweep, type GridOptions } from './grid.js';
import { Journal } from './journal.js';
import { jobsOf, type SharedOptions } from './options.js';
import { connectQueue } from './queue/connection.js';
import { pathInCheckout } from './queue/jobs.js';
import { queueExecutor } from './queue/submit.js';
import { plotAcross, toPlot } from './reports/plot.js';
import { resultsOf } from './reports/results.js';
import { toCsv, toJson, toJunit, toTable } from './reports/text.js';

const WRITERS = { csv: toCsv, json: toJson, junit: toJunit, plot: toPlot };
const PROGRESS_MILLISECONDS = 10_000;

export interface SweepOptions extends GridOptions, SharedOptions, Partial<Record<keyof typeof WRITERS, string>> {
  readonly timeout?: string;
  readonly fresh?: boolean;
  readonly plotX?: string;
  readonly plotY?: string;
}

/** Runs a sweep to its end or to an interrupt, and gives the exit status. */
export async function runSweep(file: string, options: SweepOptions, host: Host): Promise<number> {
  const outputs = outputsOf(file, options);
  const note = notesOn(host, options);
  const pool = new CasePool();
  const abort = new AbortController();
  let interrupt: number | undefined;
  const stop = (): void => {
    abort.abort();
    pool.close();
  };
  const stopListening = host.onInterrupt((status) => {
    interrupt = status;
    stop();
  });
  try {
    const jobs = jobsOf(options);
    const sweep = await plan(file, options, pool);
    const server = options.queue === undefined ? undefined : await connectQueue(options.queue, note);
    if (server !== undefined) pool.close();
    const journal = new Journal(sweep, options.fresh ?? false, note);
    const executor = server ? queueExecutor(sweep, journal.id, server, note) : localExecutor(sweep, pool, jobs);
    await execute(sweep, executor, journal, abort.signal, note);
    abort.signal.throwIfAborted();

    const timeout = options.timeout === undefined ? [] : ['--timeout', options.timeout];
    const results = resultsOf(sweep, journal.outcomes, timeout);
    host.stdout.write(toTable(shortPath(file), results));
    for (const [write, path] of outputs) writeAtomically(path, write(shortPath(file), results, sweep));
    journal.remove();
    return results.some(({ failure }) => failure !== undefined) ? ExitStatus.caseFailed : ExitStatus.success;
  } catch (error) {
    if (interrupt === undefined) throw error;
    note('interrupted; the same command resumes the sweep');
    return interrupt;
  } finally {
    stop();
    stopListening();
  }
}

function outputsOf(file: string, options: SweepOptions): [write: typeof toPlot, path: string][] {
  if (options.plot !== undefined && /\.(png|pdf|jpe?g|gif)$/i.test(options.plot)) {
    throw new ConfigurationError('--plot draws SVG: give a name that ends in .svg.');
  }
  const files = new NamedFiles();
  files.reads('the scenario', file);
  return (Object.keys(WRITERS) as (keyof typeof WRITERS)[]).flatMap((name) => {
    const path = options[name];
    if (path === undefined) return [];
    files.writes(`--${name}`, path);
    return [[WRITERS[name], path]];
  });
}

async function plan(file: string, options: SweepOptions, pool: CasePool): Promise<Sweep> {
  const timeout = options.timeout === undefined ? undefined : parseDuration(options.timeout, '--timeout') / seconds(1);
  if (timeout === 0) throw new ConfigurationError('--timeout must be above zero.');
  if (options.queue !== undefined) pathInCheckout(file);
  const description = await pool.describe(file);
  const plot = { x: options.plotX ?? description.plot.x, y: options.plotY ?? description.plot.y };
  const sweep = planSweep(
    file,
    { ...description, plot, timeoutSeconds: timeout ?? description.timeoutSeconds },
    options,
  );
  plotAcross(sweep);
  return sweep;
}

async function execute(
  { cases }: Sweep,
  executor: Executor,
  journal: Journal,
  signal: AbortSignal,
  note: (message: string) => void,
): Promise<void> {
  const pending = new Set([...cases.keys()].filter((index) => !journal.outcomes.has(index)));
  const progress = setInterval(
    () => note(`${journal.outcomes.size} of ${cases.length} cases done`),
    PROGRESS_MILLISECONDS,
  );
  try {
    await executor(pending, (index, outcome) => journal.add(index, outcome), signal);
  } finally {
    clearInterval(progress);
  }
}
