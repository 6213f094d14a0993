import { dirname, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ConfigurationError, SimulationError } from '@coldsim/core';
import { messageOf, printable } from '@coldsim/core/internal';

const OWN_FOLDER = dirname(fileURLToPath(import.meta.url));

/** What was thrown, for a user: no stack trace, but the line of their own code that it came from, if any. */
export function describeFailure(error: unknown): string {
  if (process.env.COLDSIM_DEBUG && error instanceof Error) return error.stack ?? error.message;
  const expected = error instanceof ConfigurationError || error instanceof SimulationError;
  const place = expected ? undefined : placeInUserCode(error);
  const text = place === undefined ? messageOf(error) : `${place}: ${messageOf(error)}`;
  return text.split('\n').map(printable).join('\n');
}

function placeInUserCode(error: unknown): string | undefined {
  const frames =
    error instanceof Error ? (error.stack ?? '').matchAll(/^ +at (?:async )?(?:.*? \()?(.+):(\d+):\d+\)?$/gm) : [];
  for (const [, source, line] of frames) {
    const file = source.startsWith('file:') ? fileURLToPath(source) : source;
    if (file.startsWith(OWN_FOLDER) || /^node:|node_modules|<anonymous>/.test(file)) continue;
    return `${shortPath(file)}:${line}`;
  }
  return undefined;
}

/** A path from the current folder if it is below that, and else from the root. */
export function shortPath(file: string): string {
  const path = relative('.', file);
  return path.startsWith('..') ? resolve(file) : path;
}
