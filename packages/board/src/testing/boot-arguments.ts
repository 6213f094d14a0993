import { ConfigurationError } from '@coldsim/core';
import { checkKeys } from '@coldsim/core/internal';
import type { Board, BuildOptions } from '../board.js';
import { BUILD_OPTIONS } from '../setting-names.js';

const USAGE = "boot(board, { firmware: 'app.elf' })";

/** Refuses a call of `boot` that types would have refused. */
export function checkBootArguments(board: Board, options: BuildOptions & { firmware: unknown; fatal?: unknown }): void {
  if (typeof board?.build !== 'function') throw new ConfigurationError(`boot() takes a board first: ${USAGE}`);
  const isRecord = Object.prototype.toString.call(options) === '[object Object]';
  if (isRecord) checkKeys('boot()', options, ['firmware', 'fatal', ...BUILD_OPTIONS]);
  if (!isRecord || options.firmware === undefined) {
    throw new ConfigurationError(`boot() takes its firmware as an option: ${USAGE}`);
  }
}
