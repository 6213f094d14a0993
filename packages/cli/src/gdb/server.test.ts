import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { parseImage } from '@coldsim/board';
import { expect, test, vi } from 'vitest';
import { coldsim, folderWith, TestHost } from '../host/host.fixture.js';
import { program } from '../run/programs.fixture.js';
import { Client, debug, PATIENTLY } from './client.fixture.js';

const OVERRUN = join(import.meta.dirname, 'firmware/overrun.elf');
const BEGINNING = 'T05replaylog:begin;';
const addressIn = (file: string, name: string, offset = 0) =>
  ((parseImage(readFileSync(file), { name: file }).symbols.get(name)?.address ?? NaN) + offset).toString(16);
const at = (name: string, offset = 0) => addressIn(OVERRUN, name, offset);
const LIMIT = at('history', 32);
const hashIn = (file: string) => JSON.parse(readFileSync(file, 'utf8')).stateHash;

test.each([
  ['jit', 'fast'],
  ['interpreter', 'timed'],
])('steps back through a sleep and an interrupt, and leaves no trace in the run (%s, %s)', async (engine, timing) => {
  const [plain, debugged] = ['plain', 'debugged'].map((name) => join(folderWith(), name));
  const options = [OVERRUN, '--engine', engine, '--timing', timing, '--time-limit', '1.7ms', '--stats'];
  const { stdout } = await coldsim(['run', ...options, plain]);
  const { gdb, ended } = await debug([...options, debugged]);
  await gdb.ask(`Z0,${at('on_tick')},2`, 'c', 'c', `z0,${at('on_tick')},2`, 'bs', 'bs');
  const hash = await gdb.monitor('hash');
  const trail = [];
  for (let step = 0; step < 5; step++) {
    trail.push(await gdb.ask('m10000900,10', 'g'));
    await gdb.ask('s');
  }
  for (const registers of trail.toReversed()) expect(await gdb.ask('bs', 'g')).toBe(registers);
  expect([new Set(trail).size, await gdb.monitor('hash')]).toEqual([5, hash]);
  expect(await gdb.ask('c')).toBe('W7c');
  gdb.socket.end();
  expect(await ended).toMatchObject({ status: 124, stdout });
  expect(hashIn(debugged)).toBe(hashIn(plain));
});

test('what is run again in the past shows once in a trace', async () => {
  const [plain, debugged] = ['plain.log', 'debugged.log'].map((name) => join(folderWith(), name));
  const options = [OVERRUN, '--time-limit', '0.6ms', '--trace-block', 'slt0', '--trace'];
  await coldsim(['run', ...options, plain]);
  const { gdb, ended } = await debug([...options, debugged]);
  expect(await gdb.ask(`Z0,${at('on_tick')},2`, 'c', 'bc')).toBe(BEGINNING);
  await gdb.ask('c', 'D');
  await ended;
  expect(readFileSync(plain, 'utf8')).toContain('write STCNT');
  expect(readFileSync(debugged, 'utf8')).toBe(readFileSync(plain, 'utf8'));
});

test('a watchpoint stops after the store going forwards, and before it going backwards', async () => {
  const { gdb } = await debug([OVERRUN]);
  await gdb.ask(`Z0,${at('check')},2`, 'c', `Z2,${LIMIT},4`);
  const limit = () => gdb.ask(`m${LIMIT},4`);
  for (const [request, value] of [
    ['bc', '000003e8'],
    ['s', 'fffffb2e'],
    ['bs', '000003e8'],
    ['c', 'fffffb2e'],
  ]) {
    expect([await gdb.ask(request), await limit()]).toEqual([`T05watch:${LIMIT};`, value]);
  }
  expect([await gdb.ask('c'), await gdb.pc()]).toEqual(['T05', parseInt(at('check'), 16)]);
  expect(await gdb.ask(`z2,${LIMIT},4`, `Z3,${LIMIT},4`, 'c')).toBe(`T05rwatch:${LIMIT};`);
  expect([await gdb.ask(`z3,${LIMIT},4`, `z0,${at('check')},2`, 'bc'), await gdb.ask('bs')]).toEqual([
    BEGINNING,
    BEGINNING,
  ]);
});

test("the debugger's writes are part of the history, and are refused in the past", async () => {
  const { gdb, ended } = await debug([OVERRUN]);
  await gdb.ask(`Z0,${at('check')},2`, 'c');
  expect([await gdb.ask(`X${LIMIT},4:\0\0\x03\xe8`), await gdb.ask('P7=00c0ffee')]).toEqual(['OK', 'OK']);
  const seen = async () => [await gdb.ask(`m${LIMIT},4`), await gdb.ask('p7')];
  await gdb.ask('s', 'bs');
  expect(await seen()).toEqual(['000003e8', '00c0ffee']);
  await gdb.ask('bs');
  expect(await seen()).toEqual(['fffffb2e', '00000000']);
  for (const write of [`M${LIMIT},1:00`, 'P7=00000001']) expect(await gdb.ask(write)).toMatch(/^E\.The past/);
  expect(await gdb.ask('D')).toBe('OK');
  expect(await ended).toMatchObject({ status: 0, stdout: 'logging\nlimit 1000\n' });
});

test('typed input comes again in the past, and a sleeping core can be interrupted', async () => {
  const keys = new PassThrough();
  const { gdb, host, ended } = await debug([program('echo')], new TestHost(keys));
  const putchar = addressIn(program('echo'), 'putchar');
  gdb.send('c');
  for (const key of 'ab') {
    keys.write(key);
    await vi.waitUntil(() => host.stdout.text.endsWith(key), PATIENTLY);
  }
  gdb.socket.write('\x03');
  expect(await gdb.reply()).toBe('T02');
  const argument = async () => gdb.ask(`m${(parseInt(await gdb.ask('pf'), 16) + 7).toString(16)},1`);
  await gdb.ask(`Z0,${putchar},2`);
  for (const byte of ['62', '61']) expect([await gdb.ask('bc'), await argument()]).toEqual(['T05', byte]);
  expect(await gdb.ask('bc')).toBe(BEGINNING);
  gdb.send('k');
  expect(await ended).toMatchObject({ status: 0, stdout: 'ab' });
});

test("a socket's input reaches a part that an option has added, in the past too", async () => {
  const path = join(folderWith(), 'psc1');
  const { gdb } = await debug([program('second-port'), '--serial', `psc1=unix:${path}`]);
  await gdb.ask(`Z0,${addressIn(program('second-port'), 'exit')},2`);
  gdb.send('c');
  new Client(path).socket.write('hello.');
  await gdb.reply();
  const hash = await gdb.monitor('hash');
  await gdb.ask('s', 'bs');
  expect([await gdb.monitor('hash'), await gdb.monitor('time')]).toEqual([hash, expect.stringContaining('the past')]);
});

test.each([[{ 'in.txt': 'a file' }], [{}]])('semihosting is answered as it was, and prints once: %j', async (files) => {
  const options = [program('cat'), '--host-dir', folderWith(files)];
  const { gdb, ended } = await debug(options, new TestHost('a pipe'));
  await gdb.ask(`Z0,${addressIn(program('cat'), 'exit')},2`, 'c');
  const hash = await gdb.monitor('hash');
  await gdb.ask('s', 'bs');
  expect(await gdb.monitor('hash')).toBe(hash);
  await gdb.ask('D');
  expect((await ended).stdout).toBe('in.txt' in files ? 'a file' : 'a pipe');
});

test('a double fault stops for the debugger, which can go back from it, and then ends the run', async () => {
  const { gdb, ended } = await debug([]);
  // nop; illegal, with an odd address for its handler
  await gdb.ask('M400,4:4e714afc', 'M8,c:000000010000000100000001');
  expect([await gdb.ask('c400'), gdb.console]).toEqual(['T0a', expect.stringMatching(/double fault/i)]);
  expect([await gdb.ask('bs'), await gdb.pc(), await gdb.ask('bs'), await gdb.pc()]).toEqual([
    'T05',
    0x402,
    'T05',
    0x400,
  ]);
  expect([await gdb.ask('c'), await gdb.ask('c')]).toEqual(['T0a', 'W46']);
  gdb.socket.end();
  expect((await ended).status).toBe(70);
});

test('HALT stops for the debugger, which can resume it, and so does a board that nothing can wake', async () => {
  const { gdb } = await debug([]);
  // halt; moveq #5,d0; stop #0x2700
  await gdb.ask('M400,8:4ac870054e722700');
  expect([await gdb.ask('c400'), await gdb.pc()]).toEqual(['T05', 0x402]);
  expect([await gdb.ask('c'), await gdb.ask('p0'), gdb.console]).toEqual([
    'T0a',
    '00000005',
    expect.stringContaining('idle'),
  ]);
  expect([await gdb.ask('bs', 'bs'), await gdb.pc(), await gdb.ask('bs'), await gdb.pc()]).toEqual([
    'T05',
    0x402,
    'T05',
    0x400,
  ]);
});

test('one debugger is served at a time, and another can attach to the running board once it has gone', async () => {
  const { gdb, path } = await debug([program('echo')], new TestHost(new PassThrough()));
  await gdb.ask('?');
  await once(new Client(path).socket, 'close');
  gdb.send('c');
  await once(gdb.socket.end(), 'close');
  expect(await new Client(path).ask('?')).toBe('T05');
});

test('monitor commands show registers by field, and a write to a register acts', async () => {
  const { gdb } = await debug([OVERRUN]);
  await gdb.ask('M10000900,4:00001234', 'M10000904,4:05000000');
  expect(await gdb.monitor('regs slt0 scr SCNT')).toMatch(/SCR +0x05000000 +RUN=1 IEN=0 TEN=1\n.*CNT=0x1234\n$/);
  expect(await gdb.monitor('regs slt0 SRC')).toMatch(/no register 'SRC'.*SCR/);
  expect(await gdb.monitor('regs')).toContain('psc3');
  expect(await gdb.monitor('rest')).toMatch(/no monitor command 'rest'.*reset/);
  await gdb.ask('s', 's');
  await gdb.monitor('reset');
  expect([await gdb.ask('m10000904,4'), await gdb.pc(), await gdb.ask('bs')]).toEqual(['00000000', 0x400, BEGINNING]);
});

test('bad requests get errors, and reading stops where memory does', async () => {
  const { gdb } = await debug([OVERRUN, '--gdb-history', '0']);
  gdb.socket.write('noise$g#00');
  await vi.waitUntil(() => gdb.received === '-', PATIENTLY);
  const bad = ['mzz,4', 'm100000000,4', 'M0,4:00', 'X0,2:a', 'pff', 'P0=1', 'G00', 'Z2,0,0', 'Z0', 'cxyz', 'qRcmd,f'];
  for (const request of bad) expect([request, await gdb.ask(request)]).toEqual([request, 'E16']);
  for (const request of ['m50000000,4', 'M50000000,1:00']) expect(await gdb.ask(request)).toBe('E0e');
  expect([await gdb.ask('m3fffffd,ffffffff'), await gdb.ask('qUnknown')]).toEqual(['000000', '']);
  expect([await gdb.ask('s', 'bs'), gdb.console]).toEqual([BEGINNING, expect.stringContaining('--gdb-history is 0')]);
});

test('a small history forgets the oldest past, and still serves the latest', async () => {
  const { gdb } = await debug([OVERRUN, '--gdb-history', '16K']);
  for (let lap = 0; lap < 12; lap++) await gdb.ask(`P7=0000010${lap.toString(16)}`, 's');
  expect(await gdb.ask('bs', 'p7')).toBe('0000010b');
  expect([await gdb.ask('bc'), await gdb.pc()]).toEqual([BEGINNING, expect.toSatisfy((pc) => pc !== 0x400)]);
});

test('a search of the past can be interrupted', async () => {
  const { gdb } = await debug([OVERRUN]);
  await gdb.ask(`Z0,${at('record')},2`, 'c');
  gdb.socket.write('$bc#c5\x03');
  expect([await gdb.reply(), await gdb.ask('c'), await gdb.pc()]).toEqual(['T02', 'T05', parseInt(at('record'), 16)]);
});

const BROKEN_BOARD = `
  import { bare, Component, defineRegisters } from 'coldsim';
  class Broken extends Component {
    regs = this.registers(defineRegisters({ DATA: { offset: 0 } }), { DATA: { read() { throw new Error('a bug'); } } });
    bus = this.regs.bus;
  }
  export default bare.extend((board) => board.peripheral('broken', Broken, { offset: 0x3000, size: 4 }));
`;

test.each([
  ['a fatal diagnostic', () => ['--fatal', 'absent-block']],
  ['a model that throws', () => ['--board', join(folderWith({ 'board.js': BROKEN_BOARD }), 'board.js')]],
])('a step back from %s finds the instruction that caused it', async (_, options) => {
  const { gdb, ended } = await debug(options());
  // nop; nop; tst.l 0x10003000; nop; bra.s .
  await gdb.ask('M400,e:4e714e714ab9100030004e7160fe');
  expect([await gdb.ask('c400'), await gdb.ask('bs'), await gdb.pc()]).toEqual(['T0a', 'T05', 0x404]);
  gdb.send('k');
  expect((await ended).status).toBe(70);
});

test('a run that was recorded under the debugger replays to the same state', async () => {
  const [keys, first, second] = ['keys', 'first', 'second'].map((name) => join(folderWith(), name));
  const input = new PassThrough();
  const { gdb, ended } = await debug([program('echo'), '--record', keys, '--stats', first], new TestHost(input));
  await gdb.ask('s');
  input.write('typed at a pause.');
  expect(await gdb.ask('s', 's', 'c')).toBe('W07');
  gdb.socket.end();
  const { stdout } = await ended;
  expect(await coldsim(['run', program('echo'), '--replay', keys, '--stats', second])).toMatchObject({ stdout });
  expect(hashIn(second)).toBe(hashIn(first));
});
