// Cases run in processes of the built command, so these tests need `npm run bundle`, as `npm test` does.
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { coldsim, folderWith } from '../host/host.fixture.js';

const ROOT = join(import.meta.dirname, '../../../..');

function start(cwd: string, args: string[], root = ROOT) {
  let finish: (outcome: { status: number | null; stdout: string; stderr: string }) => void;
  const done = new Promise<Parameters<typeof finish>[0]>((resolve) => (finish = resolve));
  const child = execFile(process.execPath, [join(root, 'bin/coldsim.js'), ...args], { cwd }, (_error, stdout, stderr) =>
    finish({ status: child.exitCode, stdout, stderr }),
  );
  return { child, done };
}

const casesIn = (folder: string) => JSON.parse(readFileSync(join(folder, 'out.json'), 'utf8')).cases;

test('a case that throws, exits, is killed or hangs is a failure, and the others go on', async () => {
  const folder = folderWith({
    'a.sweep.js': `
      const how = {
        spins() { for (;;); },
        throws() { throw new Error('wrong'); },
        exits() { process.exit(0); },
        killed() { process.kill(process.pid, 'SIGKILL'); },
        strays() { Promise.reject(new Error('stray')); },
        passes: (seed) => ({ seed: seed, ratio: 0 / 0 }),
      };
      export default { parameters: { how }, seeds: [7], run: ({ how }, { seed }) => how(seed) };`,
  });
  const { status, stdout } = await start(folder, [
    'sweep',
    'a.sweep.js',
    '-j2',
    '--timeout',
    '2s',
    '--json',
    'out.json',
  ]).done;
  expect(
    casesIn(folder).map(({ failure, metrics }: { failure?: string; metrics: object }) => failure ?? metrics),
  ).toEqual([
    'It hangs: there is no end after 2 s of host time.',
    'a.sweep.js:4: wrong',
    'Its process exited with status 0.',
    'Its process was killed by SIGKILL.',
    'a.sweep.js:7: stray',
    { seed: 7, ratio: null },
  ]);
  expect(stdout).toContain('To run it again: coldsim sweep a.sweep.js --set how=spins --seed 7 --timeout 2s\n');
  expect(status).toBe(1);
  expect(readdirSync(folder).sort()).toEqual(['a.sweep.js', 'out.json']);
}, 120_000);

test('an interrupted sweep resumes without repeating a case, unless its inputs have changed', async () => {
  const folder = folderWith({
    'table.txt': 'one',
    'a.sweep.js': `
      import { appendFileSync, existsSync, writeFileSync } from 'node:fs';
      export default { seeds: 4, inputs: ['table.txt'], async run(_, { seed }) {
        appendFileSync('ran', String(seed));
        if (seed === 2 && !existsSync('go')) await new Promise(() => writeFileSync('held', ''));
        return { square: seed * seed };
      } };`,
  });
  const args = ['sweep', 'a.sweep.js', '-j1', '--json', 'out.json'];
  const interrupt = async (signal: NodeJS.Signals) => {
    rmSync(join(folder, 'held'), { force: true });
    const { child, done } = start(folder, args);
    await vi.waitUntil(() => existsSync(join(folder, 'held')), { timeout: 50_000 });
    child.kill(signal);
    return done;
  };
  expect(await interrupt('SIGINT')).toMatchObject({ status: 130, stdout: '' });
  writeFileSync(join(folder, 'table.txt'), 'two');
  // The case's process shares standard error, so that ends only once it has noticed that it is an orphan.
  expect((await interrupt('SIGKILL')).stderr).toContain('the scenario has changed');
  const [journal] = readdirSync(folder).filter((name) => name.startsWith('.coldsim-sweep-'));
  appendFileSync(join(folder, journal), '{"index":2,"outc');
  writeFileSync(join(folder, 'go'), '');

  expect(await start(folder, args).done).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('2 of 4 cases done'),
  });
  expect(readFileSync(join(folder, 'ran'), 'utf8')).toBe('012' + '012' + '23');
  expect(casesIn(folder).map(({ metrics }: { metrics: { square: number } }) => metrics.square)).toEqual([0, 1, 4, 9]);
}, 120_000);

test('a bad scenario is refused before any case runs', async () => {
  const folder = folderWith({ 'a.sweep.js': 'export default { parameter: {}, run() {} };' });
  expect(await start(folder, ['sweep', 'a.sweep.js']).done).toMatchObject({
    status: 2,
    stderr: "coldsim: a.sweep.js: a scenario has no 'parameter'. Did you mean 'parameters'?\n",
  });
});

test('where BullMQ is not installed, --queue says how to get it', async () => {
  const folder = folderWith();
  for (const part of ['bin', 'dist/command/command.cjs'])
    cpSync(join(ROOT, part), join(folder, part), { recursive: true });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(join(ROOT, 'node_modules/esbuild'), join(folder, 'node_modules/esbuild'));
  const server = createServer((socket) => socket.destroy());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `redis://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const { status, stderr } = await start(folder, ['worker', '--queue', url], folder).done;
  server.close();
  expect([status, stderr]).toEqual([2, expect.stringContaining('npm install bullmq')]);
});

test.each([
  [['worker'], 'A worker needs its queue'],
  [['worker', '--queue', 'secret'], '--queue takes redis://'],
  [['sweep', 'package.json', '--queue', 'secret'], 'its name must end in .sweep.ts'],
  [['sweep', 'a.ts', '--csv', 'a.ts'], 'also named for the scenario'],
  [['sweep', 'a.ts', '--plot', 'a.png'], '--plot draws SVG'],
])('%j is refused', async (args, message) => {
  expect(await coldsim(args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
