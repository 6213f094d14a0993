import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SimulationError } from '@coldsim/core';
import { describe, expect, test, vi } from 'vitest';
import { folderWith } from '../host/host.fixture.js';
import { program } from '../run/programs.fixture.js';
import { benchWith, peerCommand, startColdsim } from './external.fixture.js';
import { ExternalModel } from './index.js';

/** A board with the model `adc` at the memory that the program `counter` uses. */
function boardWith(options: object) {
  const code = `import { bare } from 'coldsim'; import { ExternalModel } from 'coldsim/external';
    const options = ${JSON.stringify({ timeoutSeconds: 50, ...options })};
    export default bare.extend((board) => board.map(board.add('adc', ExternalModel, options).bus, { base: 0x20000000, size: 16 }));`;
  return join(folderWith({ 'board.ts': code }), 'board.ts');
}

/** What an access to such a model throws. */
function failureOf(options: object) {
  const { bus } = benchWith(ExternalModel, '', options);
  try {
    bus.read(0, 1);
  } catch (error) {
    expect(error).toBeInstanceOf(SimulationError);
    return (error as Error).message;
  }
  return expect.unreachable();
}

/** A shell is quick to start, which a short time-out needs. It says hello, and then runs `rest`. */
const HELLO = String.raw`printf '\0\0\0\1\0\0\0\4\0\0\0\0\0\0\0\0\0\0\0\0\0\4\0\3'`;
const shell = (rest: string) => ['sh', '-c', `echo last words >&2; ${rest}`];
const onRead = (code: string) => peerCommand(`console.error('last words'); peer.read = () => { ${code} };`);

test.each([
  ['exits at once', shell('exit 3'), 'exited with status 3'],
  ['dies in an access', onRead("process.kill(process.pid, 'SIGKILL')"), 'was killed by SIGKILL'],
  ['has the wrong version', peerCommand("console.error('last words'); peer.major = 5"), 'speaks remote-port 5.3'],
  ['prints to the channel', shell('echo Starting up; cat >/dev/null'), "it is the text 'Starting up'"],
  ['sends an unknown command', onRead("raw('00000063' + '0'.repeat(32))"), 'malformed packet: its command, 99'],
  ['sends too little data', onRead('return { data: [] }'), 'malformed packet: it has 58 bytes'],
  ['answers what was not asked', onRead("raw('00000006 00000008 00000063 00000002' + '0'.repeat(24))"), 'id 99'],
  ['sends an oversized packet', onRead("raw('00000003 fffffff0' + '0'.repeat(24))"), 'oversized packet'],
])('a peer that %s fails the access, with its last words', (_, command, cause) => {
  const message = failureOf({ command });
  expect(message).toContain(cause);
  expect(message).toMatch(/Its standard error ended with:\n {2}last words$/);
});

test('a program or a folder that is not there is named', () => {
  expect(failureOf({ command: ['./no-such-model'] })).toMatch(/status 127.*\n.*no-such-model/);
  expect(failureOf({ command: ['true'], cwd: '/no/such/folder' })).toContain('there is no folder /no/such/folder');
});

test('only the end of a long standard error is shown, and as plain text', () => {
  const message = failureOf({ command: shell(String.raw`seq 30000 >&2; printf '\033[2J' >&2`) });
  expect(message.split('\n').length).toBe(21);
  expect(message).toMatch(/\n {2}30000\n {2}\\u\{1b\}\[2J$/);
});

test('a peer that dies while the firmware leaves it alone is noticed', async () => {
  const command = shell(`${HELLO}; exit 4`);
  const { ended } = startColdsim('run', program('echo'), '--board', boardWith({ command }));
  expect(await ended).toMatchObject({
    status: 70,
    stderr: "coldsim: The external model 'adc' exited with status 4. Its standard error ended with:\n  last words\n",
  });
});

test.each([
  ['never says hello', shell('sleep 60')],
  ['stalls in an access', shell(`${HELLO}; sleep 60`)],
  ['stalls in the middle of a packet', shell(String.raw`${HELLO}; printf '\0\0\0'; sleep 60`)],
  ['sends nothing but nops', shell(`${HELLO}; cat /dev/zero`)],
])('a peer that %s is given up', (_, command) => {
  expect(failureOf({ command, timeoutSeconds: 0.3 })).toContain('did not answer within the time-out of 0.3 s');
});

test('a peer that never listens, or never connects, is given up', () => {
  const socket = `unix:${join(folderWith(), 'socket')}`;
  const start = `did not start on ${socket} within the time-out of 0.1 s`;
  expect(failureOf({ command: undefined, connect: socket, timeoutSeconds: 0.1 })).toContain(start);
  expect(failureOf({ command: undefined, listen: socket, timeoutSeconds: 0.1 })).toContain(start);
  expect(existsSync(socket.slice(5))).toBe(false);
});

describe('no process outlives the command, though the model ignores signals and has a child', () => {
  /** A dead process that nobody has reaped can still be signalled, so Linux is asked. */
  function isRunning(pid: number) {
    try {
      process.kill(pid, 0);
      return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'latin1'));
    } catch {
      return false;
    }
  }

  async function expectNoneLeftAfter(cause: 'SIGKILL' | 'a stall') {
    const list = join(folderWith({ pids: '' }), 'pids');
    const command = shell(`trap '' TERM HUP INT; sleep 60 & echo $$ $! >${list}; ${HELLO}; wait`);
    const board = boardWith({ command, timeoutSeconds: cause === 'SIGKILL' ? 50 : 1 });
    const { child, ended } = startColdsim('run', program('counter'), '--board', board);
    const patience = { timeout: 50_000 };
    await vi.waitFor(() => expect(readFileSync(list, 'utf8')).toMatch(/^\d+ \d+\n/), patience);
    const pids = readFileSync(list, 'utf8').split(' ').map(Number);
    if (cause === 'SIGKILL') child.kill('SIGKILL');
    expect((await ended).status).toBe(cause === 'SIGKILL' ? null : 70);
    await vi.waitFor(() => expect(pids.filter(isRunning)).toEqual([]), { timeout: 20_000 });
  }

  test('after SIGKILL or a stall', () => Promise.all([expectNoneLeftAfter('SIGKILL'), expectNoneLeftAfter('a stall')]));
});
