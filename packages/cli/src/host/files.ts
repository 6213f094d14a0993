import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fchmodSync,
  fstatSync,
  fsyncSync,
  openSync,
  readdirSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { ConfigurationError, formatSize } from '@coldsim/core';
import { closeMatch, messageOf, printable } from '@coldsim/core/internal';

const CHUNK_SIZE = 1024 * 1024;

/** The cause of a failed system call in plain words, such as `permission denied`. */
export function systemReason(error: unknown): string {
  const { errno, code } = error as NodeJS.ErrnoException;
  if (code === 'EISDIR') return 'it is a folder';
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? messageOf(error);
}

/**
 * Reads a file that the user named, which may also be a pipe or a device.
 *
 * @throws ConfigurationError if it cannot be read or has more than `limit` bytes.
 */
export function readUserFile(path: string, limit: number): Buffer {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    const { size } = fstatSync(descriptor);
    const chunks: Buffer[] = [];
    for (let total = 0; size <= limit && total <= limit;) {
      const chunk = Buffer.allocUnsafe(total < size ? size - total : CHUNK_SIZE);
      const length = readSync(descriptor, chunk);
      if (length === 0) return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
      chunks.push(length === chunk.length ? chunk : Buffer.from(chunk.subarray(0, length)));
      total += length;
    }
    throw new Error(`it is larger than the limit of ${formatSize(limit)}`);
  } catch (error) {
    throw new ConfigurationError(printable(`Cannot read ${path}: ${systemReason(error)}.${similarFile(path)}`));
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Refuses an output file before a run rather than after it. It changes nothing. */
export function checkWritable(path: string): void {
  writing(path, () => {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory() || /(^|[\\/])$/.test(path)) throw new Error('it is a folder');
    if (existing !== undefined) accessSync(path, constants.W_OK);
    if (existing?.isFile() !== false) accessSync(dirname(existing ? realpathSync(path) : path), constants.W_OK);
  });
}

/** Replaces a file in one step, so that a crash leaves either the old content or the new. */
export function writeAtomically(path: string, data: string | Uint8Array): void {
  writing(path, () => {
    if (isStream(path)) return writeFileSync(path, data, { flag: 'a' });
    const existing = statSync(path, { throwIfNoEntry: false });
    const target = existing ? realpathSync(path) : path;
    const temporary = join(dirname(target), `.coldsim-${process.pid}-${Math.random().toString(36).slice(2)}`);
    const descriptor = openSync(temporary, 'wx');
    try {
      try {
        if (existing) fchmodSync(descriptor, existing.mode);
        writeFileSync(descriptor, data);
        fsyncSync(descriptor);
      } finally {
        closeSync(descriptor);
      }
      renameSync(temporary, target);
    } finally {
      rmSync(temporary, { force: true });
    }
  });
}

/** Whether output is added to it, and replaces nothing: a pipe, a device, or a standard stream wherever that goes. */
export function isStream(path: string): boolean {
  return /^\/dev\/(std|fd\/)/.test(path) || statSync(path, { throwIfNoEntry: false })?.isFile() === false;
}

/** The same for every name of one file, and nothing if there is no such file. */
export function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path);
    return `${dev}:${ino}`;
  } catch {
    return undefined;
  }
}

/** Turns the failure of an action on an output file into a message for the user. */
export function writing<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw new ConfigurationError(printable(`Cannot write ${path}: ${systemReason(error)}.`));
  }
}

function similarFile(path: string): string {
  try {
    return existsSync(path) ? '' : closeMatch(basename(path), readdirSync(dirname(path)));
  } catch {
    return '';
  }
}
