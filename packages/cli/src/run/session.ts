import { ConfigurationError } from '@coldsim/core';
import { buildMachine, isStockBoard, loadBoard } from '../boards/board-plan.js';
import { ExitStatus } from '../exit-status.js';
import { describeFailure } from '../failure.js';
import type { Host } from '../host/host.js';
import { NamedFiles } from '../host/named-files.js';
import { HostConsole, type ConsoleOptions } from './console.js';
import { printDiagnostics, type DiagnosticOptions } from './diagnostics.js';
import type { Ending, RunHooks, RunPlan } from './feature.js';
import type { FeatureEntry } from './features.js';
import { loadFirmware, splitLoadAddress } from './firmware.js';
import { showProgress } from './progress.js';
import { Run, type RunSettings } from './run.js';

export interface Session {
  readonly plan: RunPlan;
  readonly settings: RunSettings;
  readonly options: ConsoleOptions & DiagnosticOptions;
  /** Those that the options ask for. */
  readonly features: readonly FeatureEntry[];
}

/** Takes a run from its plan to its exit status, calling the features' hooks on the way. */
export async function runSession({ plan, settings, options, features }: Session, host: Host): Promise<number> {
  const hooks: RunHooks[] = [];
  const cleanUps: (() => unknown)[] = [];
  try {
    if (host.statusLine !== undefined && !settings.quiet) hooks.push(showProgress(host.statusLine));
    const files = new NamedFiles();
    for (const file of plan.files) files.reads('the firmware', splitLoadAddress(file)[0]);
    if (plan.board !== undefined && !isStockBoard(plan.board)) files.reads('--board', plan.board);
    for (const { load } of features) {
      const { default: setUp } = await load();
      hooks.push(...[await setUp(options as never, plan, files)].flat());
    }
    hooks.push(printDiagnostics(options), new HostConsole(options));
    if (plan.needsFirmware && plan.files.length === 0) {
      throw new ConfigurationError('Name the firmware to run: coldsim run FILE. See coldsim run --help.');
    }
    let board = await loadBoard(plan);
    for (const hook of hooks) board = (await hook.board?.(board)) ?? board;
    const machine = buildMachine(board, plan);
    cleanUps.push(() => machine.close());
    for (const hook of hooks) await hook.built?.(machine);
    loadFirmware(machine, plan);

    const run = new Run(machine, plan, host, settings);
    // Until now, and while a feature is still starting, there is nothing that Ctrl-C could lose.
    for (const hook of hooks) await hook.start?.(run);
    cleanUps.push(host.onInterrupt((status) => run.end({ reason: 'interrupted', status })));
    return await finish(run, await run.execute(hooks), hooks);
  } finally {
    for (const hook of hooks.toReversed()) await hook.close?.();
    for (const cleanUp of cleanUps) cleanUp();
  }
}

/** Calls every `end` hook, even after one has failed, so that no result is lost over another. */
async function finish(run: Run, ending: Ending, hooks: readonly RunHooks[]): Promise<number> {
  let failedStatus: number | undefined;
  const { message, status } = (ending.reason === 'fault' ? undefined : run.checkOutput()) ?? ending;
  for (const hook of hooks) {
    try {
      await hook.end?.({ ...ending, status }, run);
    } catch (error) {
      run.writeError(`coldsim: ${describeFailure(error)}\n`);
      failedStatus ??= error instanceof ConfigurationError ? ExitStatus.badInput : ExitStatus.fault;
    }
  }
  if (message !== undefined && !run.hasJustNoted(message)) {
    if (status === ExitStatus.fault) run.writeError(`coldsim: ${message}\n`);
    else run.note(message);
  }
  return failedStatus ?? status;
}
