import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { coldsim, folderWith } from '../../host/host.fixture.js';

const station = fileURLToPath(new URL('../../../../../examples/can-network/firmware/station.elf', import.meta.url));
const TWO_BUSES = '(5.000) vcan0 111#\n(5.002) vcan1 080#\n';

test('firmware answers a replayed frame, and both are logged', async () => {
  const folder = folderWith({ 'in.log': TWO_BUSES });
  const options = ['--can-replay', `can0=${folder}/in.log,vcan1`, '--can-log', `can0=${folder}/out.log`];
  expect((await coldsim(['run', station, '--time-limit', '5ms', ...options])).status).toBe(124);
  expect(readFileSync(join(folder, 'out.log'), 'utf8')).toMatch(
    /^\(1000000000.002000\) can0 080#\n\(1000000000.0021\d\d\) can0 181#0001\n$/,
  );
});

test('a log can go to standard output', async () => {
  const options = [
    '--can-replay',
    `can0=${folderWith({ 'in.log': TWO_BUSES })}/in.log,vcan0`,
    '--can-log',
    'can0=/dev/stdout',
  ];
  expect((await coldsim(['run', station, '--time-limit', '5ms', ...options])).stdout).toMatch(/^\S+ can0 111#\n$/);
});

test.each([
  [['--can-replay', 'can0=FILE'], 'has frames of vcan0, vcan1. Choose one'],
  [['--can-replay', 'can0=FILE,vcan0', '--can-log', 'can1=FILE'], 'also named for --can-replay'],
  [['--can-log', 'psc0=FILE'], "'psc0' has no CAN port"],
  [['--can-log', 'can0=FILE', '--chip', 'MCF5475'], "no block 'can0'"],
])('%j is refused, and the file is kept', async (options, cause) => {
  const file = join(folderWith({ 'in.log': TWO_BUSES }), 'in.log');
  const { status, stderr } = await coldsim(['run', station, ...options.map((option) => option.replace('FILE', file))]);
  expect([status, stderr, readFileSync(file, 'utf8')]).toEqual([2, expect.stringContaining(cause), TWO_BUSES]);
});
