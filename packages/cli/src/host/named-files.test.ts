import { linkSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { HELLO } from '../run/programs.fixture.js';
import { coldsim, folderWith } from './host.fixture.js';

/** Runs a command line in which `%` stands for a folder. */
const typed = (line: string, folder: string) => coldsim(line.split(' ').map((word) => word.replace('%', `${folder}/`)));

test.each([
  ...['--stats ', '--save ', '--record ', '--coverage ', '--report ', '--can-log can0=', '--save-contents flash='].map(
    (option) => [`run %kept.js ${option}%kept.js`, 'the firmware'],
  ),
  ['run %kept.js@0x400 --profile %./kept.js', 'the firmware'],
  ['run %kept.js --trace %link.log', 'the firmware'],
  ['run app.elf --board %kept.js --stats %kept.js', '--board'],
  ['run app.elf --contents flash=%kept.js --stats %kept.js', '--contents'],
  ['run app.elf --can-replay can0=%kept.js,vcan0 --report %kept.js', '--can-replay'],
  ['run app.elf --save %new --stats %new', '--stats'],
  ['run app.elf --trace %new.log --profile %new.log', '--profile'],
  ['export --board %kept.js --header %kept.js', '--board'],
  ['export --svd %new --header %new', '--header'],
  ['sweep %kept.js --csv %link.log', 'the scenario'],
])('%s is refused, and nothing is written', async (line, other) => {
  const folder = folderWith({ 'kept.js': 'kept' });
  linkSync(join(folder, 'kept.js'), join(folder, 'link.log'));
  const { status, stderr } = await typed(line, folder);
  expect([status, stderr]).toEqual([2, expect.stringContaining(`which is also named for ${other}.`)]);
  expect([readFileSync(join(folder, 'kept.js'), 'utf8'), readdirSync(folder).length]).toEqual(['kept', 2]);
});

test('a run may save over the snapshot that it has restored, and results may share a device', async () => {
  const folder = folderWith({ 'app.elf': readFileSync(HELLO) });
  const rest = '--time-limit 1us --save %state --stats /dev/null --record /dev/null';
  expect((await typed(`run %app.elf ${rest}`, folder)).status).toBe(124);
  expect((await typed(`run --restore %state ${rest}`, folder)).status).toBe(124);
});
