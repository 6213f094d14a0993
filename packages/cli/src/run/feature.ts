import type { Board, Machine } from '@coldsim/board';
import type { Duration, Stop } from '@coldsim/core';
import type { BoardPlan } from '../boards/board-plan.js';
import type { NamedFiles } from '../host/named-files.js';
import type { FirmwarePlan } from './firmware.js';
import type { Run } from './run.js';

/** What a run is to be, as plain data. Features may change it before the board is loaded. */
export interface RunPlan extends BoardPlan, FirmwarePlan {
  /** Clear this in a feature that can do without a firmware file. */
  needsFirmware: boolean;
}

type Awaitable<Value> = Value | Promise<Value>;

/** How a feature takes part in a run, in the order of calling. A ConfigurationError gives status 2, any other 70. */
export interface RunHooks {
  /** Changes the board before it is built, as `board.extend(...)` does. */
  board?(board: Board): Awaitable<Board>;
  /** The machine is built and powered on, and has no firmware yet. */
  built?(machine: Machine): Awaitable<void>;
  /** The machine is built and loaded, and no time has passed. Open `run.inputs` channels here. */
  start?(run: Run): Awaitable<void>;
  /** Simulated time stands still until a returned promise settles. This is called often: return none unless waiting. */
  beforeSlice?(run: Run): Awaitable<void>;
  /** The longest that the next slice may be, for a feature that must act at a certain time. */
  longestSlice?(run: Run): Duration;
  /** A slice has run to its end. */
  afterSlice?(run: Run): void;
  /** Something has stopped the simulation. Return true to go on with the same slice, as after a breakpoint. */
  stopped?(stop: Stop, run: Run): Awaitable<boolean>;
  /** The run is over, for whatever reason, Ctrl-C and faults included. Write results here. */
  end?(ending: Ending, run: Run): Awaitable<void>;
  /** Releases what the feature holds on the host. It is called even if the run never started. */
  close?(): Awaitable<void>;
}

/** Why a run is over, with the command's exit status. */
export interface Ending extends Stop {
  readonly status: number;
}

/**
 * The default export of a feature's file. It gets the values of all options as typed, under Commander's names
 * (`hostDir` for `--host-dir`), and checks its own. It gives one set of hooks, or one for each thing that it joins.
 */
export type RunFeature<Options> = (
  options: Options,
  plan: RunPlan,
  files: NamedFiles,
) => Awaitable<RunHooks | RunHooks[]>;
