import type { Board, Machine } from '@coldsim/board';
import type { BootOptions } from '@coldsim/board/testing';
import type { Firmware } from './boot.js';

/** A parameter's values: a list of numbers, texts or switches, or values of any kind by their labels. */
export type ParameterValues = readonly (number | string | boolean)[] | Readonly<Record<string, unknown>>;

/** One value for each parameter. A number may also be one that the command line gives. */
export type CaseOf<Parameters> = {
  [Name in keyof Parameters]: Parameters[Name] extends readonly (infer Value)[]
    ? Value extends number
      ? number
      : Value
    : Parameters[Name][keyof Parameters[Name]];
};

/** What a case is given beside its parameters. */
export interface CaseContext {
  readonly seed: number;
  /** Boots a board with the case's seed and the scenario's firmware, unless told otherwise, and closes it afterwards. */
  boot<Blocks extends object>(board: Board<Blocks>, options?: Partial<BootOptions<Firmware>>): Promise<Machine<Blocks>>;
}

/** What `coldsim sweep` runs. Paths count from the scenario's folder. */
export interface Scenario<Parameters extends Record<string, ParameterValues> = Record<string, ParameterValues>> {
  /** Every combination of these is run with every seed. */
  readonly parameters?: Parameters;
  /** The seeds, or how many of them from 0 up; just 0 unless given. */
  readonly seeds?: number | readonly number[];
  readonly firmware?: string | URL | readonly (string | URL)[];
  /** Other files that the results depend on. A change to one, as to the firmware, makes it another scenario. */
  readonly inputs?: readonly (string | URL)[];
  /** The host time after which a case is taken to hang; 600 unless given. */
  readonly timeoutSeconds?: number;
  /** What `--plot` draws: a parameter or `seed` across, and a metric or `failures` up. */
  readonly plot?: { readonly x?: (NoInfer<keyof Parameters> & string) | 'seed'; readonly y?: string };
  /** Runs one case, which fails by throwing. It may return its metrics: numbers, texts and switches by name. */
  run(parameters: CaseOf<Parameters>, context: CaseContext): unknown;
}

/**
 * Describes a sweep. Make it the default export of a file named `NAME.sweep.ts`.
 *
 * @example
 * ```ts
 * export default defineScenario({
 *   firmware: 'app.elf',
 *   parameters: { clkin: [MHz(33), MHz(50)] },
 *   seeds: 10,
 *   async run({ clkin }, { boot }) {
 *     const machine = await boot(myBoard, { clkin });
 *     await machine.console.expect('ready');
 *     return { microseconds: machine.now / us(1) };
 *   },
 * });
 * ```
 */
export function defineScenario<const Parameters extends Record<string, ParameterValues>>(
  scenario: Scenario<Parameters>,
): Scenario<Parameters> {
  return scenario;
}
