import type { Board, BuildOptions } from '../board.js';
import type { Image } from '../loaders/index.js';
import type { Machine } from '../machine.js';
import { checkBootArguments } from './boot-arguments.js';

/** What to boot a board with, and how to run it. */
export interface BootOptions<Firmware = Image | Uint8Array> extends BuildOptions {
  /** One image or several. The first that has an entry point is entered. */
  readonly firmware: Firmware | readonly Firmware[];
  /** Diagnostics that fail the test, by code or by severity. A severity includes the graver ones. */
  readonly fatal?: readonly string[];
}

/**
 * Builds a board and loads firmware. The machine stands before its first instruction until it is run.
 *
 * @example
 * ```ts
 * const machine = await boot(myBoard, { firmware, fatal: ['warning'] });
 * await machine.console.expect('ready', { within: ms(200) });
 * ```
 */
export async function boot<Blocks extends object>(
  board: Board<Blocks>,
  options: BootOptions,
): Promise<Machine<Blocks>> {
  checkBootArguments(board, options);
  const { firmware, fatal = [], ...buildOptions } = options;
  const machine = board.build(buildOptions);
  try {
    machine.diagnostics.makeFatal(...[fatal].flat());
    for (const image of [firmware].flat()) machine.load(image);
  } catch (error) {
    machine.close();
    throw error;
  }
  return machine;
}
