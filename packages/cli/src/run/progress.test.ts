import { readFileSync } from 'node:fs';
import { bare } from '@coldsim/board';
import { ms } from '@coldsim/core';
import { expect, test } from 'vitest';
import { TestHost } from '../host/host.fixture.js';
import { StatusLine } from '../host/status-line.js';
import type { RunPlan } from './feature.js';
import { program } from './programs.fixture.js';
import { showProgress } from './progress.js';
import { Run } from './run.js';

function watched(columns: number | undefined, restoredAt = 0) {
  const host = new TestHost();
  const machine = bare.build();
  machine.load(readFileSync(program('measured')));
  const run = new Run(machine, {} as RunPlan, host, { timeLimit: ms(4), quiet: false });
  const line = new StatusLine(host.stderr, () => columns);
  let now = 0;
  const hooks = showProgress(line, () => now);
  hooks.start!(run);
  machine.run(restoredAt);
  hooks.beforeSlice!(run);
  machine.run(ms(1));
  /** What the terminal gets when so many milliseconds have passed on the host. */
  const at = (time: number, action = (): unknown => hooks.beforeSlice!(run)) => {
    const { length } = host.stderr.text;
    now = time;
    action();
    return host.stderr.text.slice(length);
  };
  return { run, at, guest: line.around(host.stderr) };
}

test('progress shows after two seconds, fits the terminal, and is erased before other output', () => {
  const { at, guest } = watched(40);
  expect([at(1999), at(2000), at(2100)]).toEqual(['', '\r\x1b[Kcoldsim: 0.001 s simulated (25 %), 0.0 ', '']);
  expect([at(2200, () => guest.write('ok\n')), at(2250)]).toEqual(['\r\x1b[Kok\n', '']);
  expect(at(2500)).toContain('\r\x1b[Kcoldsim: ');
});

test('the part of the time limit counts from where a restored run begins', () => {
  expect(watched(80, ms(1)).at(2000)).toContain('0.002 s simulated (25 %)');
});

test('an unfinished line of the guest is left alone', () => {
  const { at, guest } = watched(10);
  at(0, () => guest.write('working'));
  const below = (text: string) => `\x1bD\x1b[A\x1b7\x1b[B\r\x1b[K${text}\x1b8`;
  expect([at(2000), at(2250), at(2300, () => guest.write('.'))]).toEqual(['', below('coldsim: '), `${below('')}.`]);
});

test('there is none off a terminal, in a paced run, or while someone types', () => {
  const [piped, paced, typing] = [watched(undefined), watched(80), watched(80)];
  paced.run.pacers.push(() => true);
  typing.run.inputs.open('stdin', { receive() {} });
  typing.run.inputs.deliver('stdin', Uint8Array.of(13));
  expect([piped.at(3000), paced.at(3000), typing.at(3000)]).toEqual(['', '', '']);
});
