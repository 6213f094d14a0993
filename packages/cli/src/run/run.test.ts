import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { describe, expect, test, vi } from 'vitest';
import { Machine, parseImage } from '@coldsim/board';
import { coldsim, folderWith, TestHost } from '../host/host.fixture.js';
import { COUNTER_BOARD, HELLO, program } from './programs.fixture.js';

const GREETING = 'hello from ColdFire, -42 0x002a\n';
const counter = () => [program('counter'), '--board', join(folderWith({ 'board.ts': COUNTER_BOARD }), 'board.ts')];
const readJson = (file: string) => JSON.parse(readFileSync(file, 'utf8'));

describe('the end of a run', () => {
  test("is the guest's exit, with its status", async () => {
    expect(await coldsim(['run', HELLO])).toEqual({ status: 42, stdout: GREETING, stderr: '' });
  });

  test('is the text of --until, at once', async () => {
    expect(await coldsim(['run', HELLO, '--until', 'from'])).toEqual({ status: 0, stdout: 'hello from', stderr: '' });
  });

  test('is said to have come before the text of --until, even in a quiet run', async () => {
    const stderr = "coldsim: The guest has exited without showing 'NEVER' (--until).\n";
    expect(await coldsim(['run', HELLO, '--until', 'NEVER', '-q'])).toEqual({ status: 42, stdout: GREETING, stderr });
  });

  test('is the time limit, exactly', async () => {
    const stats = join(folderWith(), 'stats.json');
    const { status, stdout } = await coldsim(['run', HELLO, '--time-limit', '0.5ms', '--stats', stats]);
    // A character takes 86 us.
    expect([status, stdout]).toEqual([124, 'hello']);
    expect(readJson(stats)).toMatchObject({ simulatedSeconds: 0.0005, coreCycles: 100_000, ending: 'time-limit' });
  });

  test('is a board that nothing can wake', async () => {
    const { status, stdout, stderr } = await coldsim(['run', program('echo')], new TestHost('no stop'));
    expect([status, stdout]).toEqual([70, 'no stop']);
    expect(stderr).toMatch(/idle .* nothing is left that could wake it/);
  });

  test('is a double fault', async () => {
    // movea.l #0x80040000,%sp; illegal
    const file = join(folderWith({ raw: Buffer.from('2e7c800400014afc', 'hex') }), 'raw');
    const board = `import { bare, stubs, Stub } from 'coldsim';
      export default bare.extend((b) => b.map(b.add('bad', Stub, { behaviour: stubs.failing() }).bus, { base: 0x80000000, size: 1 << 20 }));`;
    const { status, stderr } = await coldsim([
      'run',
      `${file}@0x400`,
      '--board',
      join(folderWith({ 'b.js': board }), 'b.js'),
    ]);
    expect([status, stderr.match(/double fault/g)]).toEqual([70, ['double fault']]);
  });

  test('is Ctrl-C, and results are still written', async () => {
    const stats = join(folderWith(), 'stats.json');
    const host = new TestHost();
    const running = coldsim(['run', ...counter(), '--stats', stats], host);
    await vi.waitUntil(() => host.stdout.text === 'run 1\n', { timeout: 30_000, interval: 5 });
    host.interrupt?.(130);
    expect([(await running).status, readJson(stats).ending]).toEqual([130, 'interrupted']);
  });

  test('is a closed pipe, quietly', async () => {
    const host = new TestHost(new PassThrough());
    host.stdout.failure = Object.assign(new Error('broken pipe'), { code: 'EPIPE' });
    expect(await coldsim(['run', program('echo')], host)).toMatchObject({ status: 141, stderr: '' });
  });
});

describe('standard input', () => {
  const bytes = Buffer.from([
    ...Array.from({ length: 1500 }, (_, index) => index & 0xff).filter((byte) => byte !== 0x2e),
    0x2e,
  ]);

  test('reaches a late reader of the console byte for byte, beyond the size of its FIFO', async () => {
    const host = new TestHost(bytes);
    expect((await coldsim(['run', program('echo')], host)).status).toBe(7);
    expect(host.stdout.bytes).toEqual(bytes);
  });

  test('reaches a guest that reads it by semihosting, to its end', async () => {
    const input = new PassThrough();
    const host = new TestHost(input);
    input.write(bytes);
    const running = coldsim(['run', program('cat'), '--quiet'], host);
    await vi.waitUntil(() => host.stdout.bytes.length === bytes.length, { timeout: 30_000, interval: 5 });
    input.end('more');
    expect(await running).toMatchObject({ status: 0, stderr: 'copied\n' });
    expect(host.stdout.bytes).toEqual(Buffer.concat([bytes, Buffer.from('more')]));
  });

  test('is waited for by an idle guest, without running', async () => {
    const input = new PassThrough();
    const host = new TestHost(input);
    input.write('a');
    const running = coldsim(['run', program('echo')], host);
    await vi.waitUntil(() => host.stdout.text === 'a', { timeout: 30_000, interval: 5 });
    const slices = vi.spyOn(Machine.prototype, 'run');
    await new Promise((resolve) => setTimeout(resolve, 50));
    expect(slices.mock.calls.length).toBeLessThan(5);
    slices.mockRestore();
    input.write('b.');
    expect(await running).toMatchObject({ status: 7, stdout: 'ab.' });
  });

  test('is raw at a terminal until Ctrl-A x', async () => {
    const terminal = Object.assign(new PassThrough(), { isTTY: true, setRawMode: vi.fn() });
    const host = new TestHost(terminal);
    terminal.write('\x03\x01\x01\x01b\x01');
    const running = coldsim(['run', program('echo')], host);
    await vi.waitUntil(() => host.stdout.text === '\x03\x01\x01b', { timeout: 30_000, interval: 5 });
    terminal.write('x');
    expect((await running).status).toBe(0);
    expect(terminal.setRawMode.mock.calls).toEqual([[true], [false]]);
  });
});

test('--host-dir gives the guest its files', async () => {
  const folder = folderWith({ 'in.txt': 'from a file' });
  expect((await coldsim(['run', program('cat'), '--host-dir', folder], new TestHost('typed'))).stdout).toBe(
    'from a file',
  );
});

test('--stats gives the same figures however the run is sliced, and with either engine', async () => {
  const file = join(folderWith(), 'stats.json');
  const figures = async (...options: string[]) => {
    await coldsim(['run', HELLO, '--stats', file, ...options]);
    return readJson(file);
  };
  const plain = await figures();
  expect(plain).toMatchObject({ exitStatus: 42, stateHash: expect.stringMatching(/^[\da-f]{16,}$/) });
  expect(await figures('--engine', 'interpreter', '--time-limit', '1h', '--pace', 'real')).toEqual(plain);
  expect((await figures('--clkin', '25 mhz')).stateHash).not.toBe(plain.stateHash);
});

test('a diagnostic is printed once, counted, and can be silenced or made fatal', async () => {
  const args = ['run', ...counter(), '--time-limit', '2ms'];
  const { stderr } = await coldsim(args);
  expect(stderr).toMatch(
    /^coldsim: warning at .*\(main\+0x\w+\): ipbus: .*\n.*\[absent-block\] occurred 3 times\.\n.*limit/,
  );
  expect((await coldsim([...args, '--quiet'])).stderr).toBe('');
  const fatal = await coldsim([...args, '--fatal', 'warning']);
  expect([fatal.status, fatal.stderr.match(/\[absent-block\]/g)?.length]).toEqual([70, 1]);
});

test('a raw binary and a second image load together', async () => {
  const { segments, symbols } = parseImage(readFileSync(HELLO));
  const [code, data] = segments.filter(({ bytes }) => bytes.length > 0);
  const folder = folderWith({
    code: code.bytes.slice(0, symbols.get('answer')!.address - code.address),
    data: Uint8Array.of(0, 0, 0, 9),
  });
  const answer = (data ?? symbols.get('answer')).address;
  const args = [join(folder, 'code'), `${join(folder, 'data')}@0x${answer.toString(16)}`, '--load-address', '0x400'];
  expect((await coldsim(['run', ...args])).status).toBe(9);
});

test.each([
  [[], /Name the firmware/],
  [[HELLO.replace('hello', 'helo')], /no such file or directory\. Did you mean 'hello.elf'\?/],
  [[import.meta.dirname], /it is a folder/],
  [[import.meta.filename], /not ELF.*--board/],
  [[HELLO.replace(/elf$/, 'c')], /not ELF.*--load-address/],
  [[join(import.meta.dirname, '../../../../test/busy-board/format-1.snap')], /a snapshot.*--restore/],
  [[`${import.meta.filename}@0x70000000`], /offset 0x0: .*no memory at 0x70000000/],
  [[HELLO, '--stub', 'ubs'], /Did you mean 'usb'/],
  [[HELLO, '--entry', 'mian'], /Did you mean 'main'/],
  [[HELLO, '--fatal', 'warnings'], /Did you mean 'warning'/],
  [[HELLO, HELLO], /at 0x00000400 overlaps/],
  [[HELLO, '--load-address', '0x400'], /is for a raw binary/],
  [[HELLO, '--entry', 'mian'], /no symbol 'mian'/],
  [[HELLO, '--command-line', 'quiet'], /no place for a command line/],
  [[HELLO, '--time-limt', '1s'], /Did you mean --time-limit\?/],
  [[HELLO, '--time-limit'], /argument missing/],
  [[HELLO, '--time-limit', '2'], /ambiguous/],
  [[HELLO, '--timing', 'timd'], /Did you mean 'timed'\?/],
  [[HELLO, '--board', 'bear'], /--board: 'bear' is not known/],
  [[HELLO, '--board', 'missing.ts'], /Cannot read .*missing.ts/],
  [[HELLO, '--chip', 'MCF5486'], /Did you mean 'MCF548\d'\?/],
  [[HELLO, '--stub', 'pcs1'], /no block 'pcs1' to stub/],
  [[HELLO, '--until', ''], /needs some text/],
  [[HELLO, '--host-dir', HELLO], /not a folder/],
  [[HELLO, '--stats', join(HELLO, 'x')], /Cannot write/],
  [[HELLO, '--serial', 'slt0=0'], /'slt0' has no serial port/],
  [[HELLO, '--contents', 'slt0=x'], /no memory 'slt0'/],
])('bad input %# gives status 2 and one message', async (args, message) => {
  const { status, stdout, stderr } = await coldsim(['run', ...args]);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(message);
  expect(stderr).toMatch(/^coldsim: .*\n( {2}- .*\n)*$/);
});
