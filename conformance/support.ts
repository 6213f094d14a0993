import { execFile, execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, homedir, tmpdir } from 'node:os';
import { join } from 'node:path';

/** A file in `suites/` exports one of these as its default. It fails by throwing, and returns a line of figures. */
export type Suite = (options: { readonly full: boolean }) => Promise<string>;

export const ROOT = join(import.meta.dirname, '..');

/** Where the guest recipes build, outside the checkout. */
export const CACHE =
  process.env.COLDSIM_CACHE ?? join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'coldsim');

/** The built command. */
export const COLDSIM = join(ROOT, 'bin', 'coldsim.js');

/** Installs the Debian packages that are missing. */
export function need(...packages: string[]): void {
  const script = 'source "$0" "$1"; shift; need "$@"';
  execFileSync('bash', ['-ec', script, join(ROOT, 'conformance/guests/common.sh'), CACHE, ...packages], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });
}

/** Runs a recipe in `guests/`, which skips what is already built. */
export function buildGuests(
  recipe: 'toolchain' | 'bench' | 'torture' | 'linux' | 'vendor-dma' | 'u-boot',
  ...targets: string[]
): void {
  // Recipes share their sources, so suites take turns.
  const lock = join(cacheFolder('build'), 'recipes.lock');
  execFileSync('flock', [lock, join(ROOT, 'conformance/guests', `build-${recipe}`), CACHE, ...targets], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });
}

const scratchFolders: string[] = [];
process.on('exit', () => scratchFolders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A new folder that is removed when this process ends. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'coldsim-'));
  scratchFolders.push(folder);
  return folder;
}

/** A folder in the cache, for what is slow to build. */
export function cacheFolder(name: string): string {
  const folder = join(CACHE, name);
  mkdirSync(folder, { recursive: true });
  return folder;
}

export interface Outcome {
  readonly status: number;
  readonly stdout: string;
  readonly stderr: string;
}

export interface RunOptions {
  readonly input?: string;
  readonly cwd?: string;
  readonly timeoutSeconds?: number;
}

/** Runs a program to its end. It rejects if the program cannot start, is killed or takes too long. */
export function run(program: string, args: readonly string[], options: RunOptions = {}): Promise<Outcome> {
  const { input = '', cwd, timeoutSeconds = 300 } = options;
  return new Promise((resolve, reject) => {
    const settings = { cwd, timeout: timeoutSeconds * 1000, killSignal: 'SIGKILL', maxBuffer: 2 ** 28 } as const;
    const child = execFile(program, args, settings, (error, stdout, stderr) => {
      const status = error === null ? 0 : error.code;
      if (typeof status === 'number') resolve({ status, stdout, stderr });
      else reject(error);
    });
    // A program need not read its input.
    child.stdin?.on('error', () => undefined).end(input);
  });
}

/** Runs a program that must succeed, and returns its output. */
export async function output(program: string, args: readonly string[], options?: RunOptions): Promise<string> {
  const { status, stdout, stderr } = await run(program, args, options);
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} exited with ${status}:\n${stderr}${stdout}`);
  return stdout;
}

/** Runs the built command. */
export function coldsim(args: readonly string[], options?: RunOptions): Promise<Outcome> {
  return run(process.execPath, [COLDSIM, ...args], options);
}

/** Maps over items with one job running on each processor. */
export async function inParallel<Item, Result>(
  items: readonly Item[],
  job: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  let next = 0;
  const worker = async (): Promise<void> => {
    for (let index = next++; index < items.length; index = next++) results[index] = await job(items[index]);
  };
  await Promise.all(Array.from({ length: availableParallelism() }, worker));
  return results;
}
