import { deepStrictEqual, match, ok, strictEqual } from 'node:assert/strict';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { pathToFileURL } from 'node:url';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import { need, output, ROOT, run, scratchFolder, type Suite } from '../support.js';

const INSTALL = ['install', '--prefer-offline', '--no-audit', '--no-fund'];
const TEMPERATURE = 'It is 21 degrees.\n';

/** A board that builds only if its RxJS and its Inversify are those of the command, or the library, that runs it. */
const SHARING_BOARD = `
import { bare, Component, SignalOutput } from 'coldsim';
import { Container } from 'inversify';
import { Observable } from 'rxjs';

const get = Container.prototype.get;
let resolved = 0;
Container.prototype.get = function (...args) { resolved++; return get.apply(this, args); };

class Probe extends Component {
  constructor(context) {
    super(context);
    if (!(new SignalOutput().changes$ instanceof Observable)) throw new Error('There are two copies of RxJS.');
    if (resolved === 0) throw new Error('There are two copies of Inversify.');
  }
}
export default bare.extend((board) => board.add('probe', Probe));
`;

const LIBRARY_USER = `
import { boot } from 'coldsim/testing';
import board from './sharing.mjs';
const machine = await boot(board, { firmware: 'hello.elf' });
process.exit(machine.run().status);
`;

/** The packages as a stranger gets them, outside the checkout. */
const suite: Suite = async () => {
  need('git', 'gcc-m68k-linux-gnu');
  const scratch = scratchFolder();
  const tarballs = await packAll(scratch);

  const fromTarball = await install(join(scratch, 'from-tarball'), tarballs[0]);
  const starter = join(fromTarball, 'my board');
  await npx(fromTarball, 'coldsim', 'init', starter);
  await testStarter(starter);
  await npx(starter, 'tsc', '--skipLibCheck', 'false');
  await npm(starter, 'run', 'firmware');
  strictEqual(await npm(starter, 'start', '--silent'), TEMPERATURE);

  const fromGit = await install(join(scratch, 'from-git'), `git+${pathToFileURL(await repository(scratch)).href}`);
  await npx(fromGit, 'coldsim', 'init', '--javascript');
  await testStarter(fromGit);

  const parts = project(join(scratch, 'parts'));
  await npm(parts, ...INSTALL, ...tarballs.slice(1));
  const main = `import { main } from '@coldsim/cli'; process.exit(await main(['run', 'hello.elf', '--board', 'sharing.mjs']))`;
  strictEqual((await run(process.execPath, ['--input-type=module', '-e', main], { cwd: parts })).status, 42);
  return `${tarballs.length} packages pass publint; tarball and git installs run firmware and both starter projects`;
};

export default suite;

function npm(cwd: string, ...args: string[]): Promise<string> {
  return output('npm', args, { cwd, timeoutSeconds: 900 });
}

function npx(cwd: string, program: string, ...args: string[]): Promise<string> {
  return output(join(cwd, 'node_modules/.bin', program), args, { cwd });
}

/** Packs and checks every package, and gives the tarballs with the root package's first. */
async function packAll(scratch: string): Promise<string[]> {
  const tarballs: string[] = [];
  for (const scope of [[], ['--workspaces']]) {
    const packed = await npm(ROOT, 'pack', '--json', '--pack-destination', scratch, ...scope);
    for (const { filename, files } of JSON.parse(packed) as { filename: string; files: { path: string }[] }[]) {
      const tarball = join(scratch, filename);
      const bytes = new Uint8Array(readFileSync(tarball));
      const { messages, pkg } = await publint({ pack: { tarball: bytes.buffer }, level: 'warning' });
      deepStrictEqual(
        messages.map((message) => formatMessage(message, pkg)),
        [],
        filename,
      );
      const folder = scope.length === 0 ? ROOT : join(ROOT, 'packages', posix.basename(pkg.name));
      checkContents(folder, new Set(files.map(({ path }) => path)));
      tarballs.push(tarball);
    }
  }
  strictEqual(tarballs.length, 1 + readdirSync(join(ROOT, 'packages')).length);
  return tarballs;
}

function checkContents(folder: string, files: ReadonlySet<string>): void {
  // The starter project, the examples and the report's script are shipped as they were written.
  const built = [...files].filter((file) => !/^examples\/|starter\/|(^|dist\/)report\/report\.js$/.test(file));
  deepStrictEqual(
    built.filter((file) => /\.(test|fixture)\.|\.tsbuildinfo$|\.cache$/.test(file)),
    [],
  );
  ok(
    built.some((file) => file.endsWith('index.d.ts')),
    `${folder} has no types`,
  );
  for (const file of built.filter((name) => /^dist\/.*\.c?js$/.test(name))) {
    ok(files.has(`${file}.map`), `${file} has no source map`);
    const map = JSON.parse(readFileSync(join(folder, `${file}.map`), 'utf8')) as {
      sources: string[];
      sourcesContent?: string[];
    };
    const hasSource = (source: string): boolean => files.has(posix.join(posix.dirname(file), source));
    ok(map.sourcesContent !== undefined || map.sources.every(hasSource), `${file} has no sources`);
  }
}

/** A git repository of the checkout's files as they are now. */
async function repository(scratch: string): Promise<string> {
  const cwd = join(scratch, 'repository');
  const files = await output('git', ['ls-files', '-coz', '--exclude-standard'], { cwd: ROOT });
  for (const file of files.split('\0').filter((name) => name !== '' && existsSync(join(ROOT, name)))) {
    mkdirSync(dirname(join(cwd, file)), { recursive: true });
    cpSync(join(ROOT, file), join(cwd, file));
  }
  const identity = ['-c', 'user.name=conformance', '-c', 'user.email=conformance@example.invalid'];
  for (const args of [
    ['init', '-q'],
    ['add', '.'],
    [...identity, 'commit', '-qm', 'Copy'],
  ])
    await output('git', args, { cwd });
  return cwd;
}

function project(folder: string): string {
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{}\n');
  writeFileSync(join(folder, 'sharing.mjs'), SHARING_BOARD);
  writeFileSync(join(folder, 'library.mjs'), LIBRARY_USER);
  cpSync(join(ROOT, 'firmware/hello.elf'), join(folder, 'hello.elf'));
  return folder;
}

/** Installs the root package in a new project, and tries the command and the library. */
async function install(folder: string, specifier: string): Promise<string> {
  const cwd = project(folder);
  await npm(cwd, ...INSTALL, specifier);
  const command = join(cwd, 'node_modules/.bin/coldsim');
  // The second run uses the compiled code that the first has kept.
  for (let runs = 0; runs < 2; runs++) {
    const outcome = await run(command, ['run', 'hello.elf', '--board', 'sharing.mjs'], { cwd });
    deepStrictEqual(outcome, { status: 42, stdout: 'hello from ColdFire, -42 0x002a\n', stderr: '' });
  }
  deepStrictEqual(await run(process.execPath, ['library.mjs'], { cwd }), { status: 42, stdout: '', stderr: '' });
  for (const path of ['dist/types/index.d.ts', 'docs/getting-started.md']) {
    ok(existsSync(join(cwd, 'node_modules/coldsim', path)), `The package has no ${path}.`);
  }
  return cwd;
}

async function testStarter(folder: string): Promise<void> {
  await npm(folder, ...INSTALL);
  match(await npm(folder, 'test', '--', '--no-color'), /Tests +4 passed \(4\)/);
  strictEqual(await npm(folder, 'start', '--silent'), TEMPERATURE);
  for (const name of ['rxjs', 'inversify']) {
    const copies = (await npm(folder, 'ls', '--all', '--parseable', name)).trim().split('\n');
    deepStrictEqual(copies, [join(folder, 'node_modules', name)]);
  }
}
