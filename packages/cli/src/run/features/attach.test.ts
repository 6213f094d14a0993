import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { dialInPeer, listeningPeer, startColdsim } from '../../external/external.fixture.js';
import { coldsim, folderWith } from '../../host/host.fixture.js';
import { HELLO, program } from '../programs.fixture.js';

const FIRMWARE = program('chip-select');

test('a peer sees offsets from the base, over either kind of socket, and its delays leave the state alone', async () => {
  const folder = folderWith();
  const script = 'peer.write = ({ address, data }) => { data.reverse().copy(memory, address); setLine(0, 1); };';
  const sockets = [
    await listeningPeer(script, join(folder, 'a,b')),
    await listeningPeer(`${script} peer.jitter = true;`),
  ];
  const hashOver = async (socket: string) => {
    const stats = join(folderWith(), 'stats.json');
    const attach = `flexbus1=${socket},interrupt=8,timeout=50s`;
    const { ended } = startColdsim('run', FIRMWARE, '--attach', attach, '--stats', stats);
    expect(await ended).toEqual({ status: 0, stdout: '44332211, requested 1\n', stderr: '' });
    return JSON.parse(readFileSync(stats, 'utf8')).stateHash;
  };
  const hashes = await Promise.all(sockets.map(hashOver));
  expect(hashes[1]).toBe(hashes[0]);
});

async function expectEndAfterGreeting(conduct: 'hangs up' | 'says nothing', firmware: string, cause: string) {
  const path = join(folderWith(), 'socket');
  const hello = Buffer.from('000000010000000c000000000000000000000000000400030000002000000000', 'hex');
  const server = createServer((socket) => {
    socket.on('error', () => undefined).write(hello);
    if (conduct === 'hangs up') socket.end();
    socket.resume();
  });
  onTestFinished(() => void server.close());
  await once(server.listen(path), 'listening');
  const timeout = conduct === 'hangs up' ? '50s' : '1s';
  const { ended } = startColdsim('run', firmware, '--attach', `flexbus1=unix:${path},timeout=${timeout}`);
  expect(await ended).toMatchObject({ status: 70, stderr: `coldsim: The external model 'flexbus1' ${cause}.\n` });
}

test('a peer that greets and then hangs up, or says nothing, ends the run', () =>
  Promise.all([
    expectEndAfterGreeting('hangs up', FIRMWARE, 'closed the connection'),
    expectEndAfterGreeting('hangs up', program('echo'), 'closed the connection'),
    expectEndAfterGreeting('says nothing', FIRMWARE, 'did not answer within the time-out of 1 s'),
  ]));

test.each([
  [['flexbus6=unix:a'], 'flexbus6'],
  [['flexbus1'], 'flexbus1=unix:PATH'],
  [['flexbus1=model.sock'], 'is not tcp:PORT'],
  [['flexbus1=unix:a,sink=1us'], 'sync'],
  [['flexbus1=unix:a,timeout=0s'], 'timeout'],
  [['flexbus1=unix:a', '--attach', 'flexbus1=unix:b'], 'given twice'],
  [['flexbus0=unix:a', '--save', 'never.snapshot'], 'flexbus0 is a model in another process'],
])('--attach %s is refused', async (args, cause) => {
  expect(await coldsim(['run', HELLO, '--attach', ...args])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(cause),
  });
});

test('coldsim serve listens on loopback, and gives a PSC with its serial line to a bench', async () => {
  const { text, ended } = startColdsim('serve', 'psc1', 'tcp:0');
  const port = await vi.waitUntil(() => /on 127\.0\.0\.1:(\d+)/.exec(text.stderr)?.[1], { timeout: 50_000 });
  // 8N1 at 115200 baud, and both directions on.
  const script = `let heard; peer.write = ({ data }) => void (heard = data[0]);
    peer.start = () => {
      for (const [offset, byte] of [[0, 0x13], [0, 7], [4, 0xdd], [0x1c, 27], [8, 5], [0xc, 0x41]]) busWrite(offset, [byte]);
      busWrite(0, [0x42], { device: 2 });
      syncTo(200000);
      process.exit(heard === 0x41 && busRead(0xc, 1).data[0] === 0x42 ? 0 : 1);
    };`;
  expect(await dialInPeer(script, Number(port))).toBe(0);
  expect(await ended).toMatchObject({ status: 0, stderr: expect.stringContaining('0 irq') });
});
