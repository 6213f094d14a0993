import { readFileSync } from 'node:fs';
import { MiB, ms, us } from '@coldsim/core';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { putToSleep } from './asleep.fixture.js';
import { defineBoard } from './board.js';
import { MCF5485 } from './chip/parts.js';
import { bare, m5485evb } from './boards/index.js';
import { parseImage } from './loaders/index.js';
import { boot } from './testing/boot.js';

const firmware = readFileSync(new URL('firmware/shell.elf', import.meta.url));

describe('the console', () => {
  test('expect stops at the match, at the real baud rate', async () => {
    const machine = await boot(bare, { firmware, fatal: ['warning'] });
    await machine.console.expect('ready');
    // Five characters of ten bits, with a divider of 27.
    const wire = 5 * 10 * 32 * 27 * 10_000;
    expect(machine.console.text).toBe('ready');
    expect(Math.abs(machine.now - wire)).toBeLessThan(us(50));
  });

  test('each expect begins where the last ended, and gives its groups', async () => {
    const machine = await boot(bare, { firmware });
    machine.console.send('cc');
    machine.run(ms(10));
    const next = async () => (await machine.console.expect(/counter (\d+)\n/g, { within: ms(1) }))[1];
    expect([await next(), await next()]).toEqual(['6', '7']);
    await expect(next()).rejects.toThrow(/1 ms of simulated time have passed[^]*\| counter 7/);
  });

  test('text is matched literally, and as UTF-8', async () => {
    const machine = await boot(bare, { firmware });
    machine.console.send('a.b (é+)');
    expect((await machine.console.expect('(é+)'))[0]).toBe('(é+)');
  });

  test('a failure says that the firmware exited, and keeps its escapes as text', async () => {
    const machine = await boot(bare, { firmware });
    machine.console.send('\x1b[2Jx');
    await expect(machine.console.expect('never')).rejects.toThrow(/exited with status 7[^]*\\u\{1b\}\[2J/);
  });
});

test('a failed expect says where the core is, and what was reported first', async () => {
  const machine = await boot(bare, { firmware });
  for (const code of 'abcdefg') machine.diagnostics.report('cpu', { code, message: 'odd' });
  machine.diagnostics.report('xl', { code: 'stuck', severity: 'error', message: 'bad' });
  await expect(machine.console.expect('never', { within: ms(1) })).rejects.toThrow(
    /The core is at pc 0x\w+ \(\w+\+0x\w+\), running\.\n[^]*\[a\][^]*\[e\]\n.*\[stuck\]\n {2}and 2 more/,
  );
});

test('a fatal severity includes the graver ones only', async () => {
  const machine = await boot(bare, { firmware, fatal: ['warning'] });
  machine.diagnostics.report('xl', { code: 'harmless', severity: 'info', message: '' });
  machine.run(us(1));
  machine.diagnostics.report('xl', { code: 'grave', severity: 'error', message: '' });
  expect(() => machine.run(us(1))).toThrow('[grave]');
});

test('a test reaches variables by name', async () => {
  const machine = await boot(bare, { firmware });
  await machine.console.expect('ready');
  machine.memory.write('counter', 41);
  machine.console.send('c');
  await machine.console.expect('counter 42');
  expect(machine.memory.read('counter')).toBe(42);
  expect(() => machine.memory.read('countr')).toThrow("no symbol 'countr'");
  expect(() => machine.memory.read(0x7000_0000)).toThrow('Cannot read 4 bytes at 0x70000000');
});

test('a diagnostic names the function, and can fail the test', async () => {
  const machine = await boot(bare, { firmware, fatal: ['absent-block'] });
  machine.console.send('r');
  expect(() => machine.run(ms(10))).toThrow(/\(main\+0x\w+\).*absent-block/);
});

test('after a watchdog reset the monitor enters the firmware again', async () => {
  const machine = await boot(bare, { firmware });
  await machine.console.expect('ready 1\n');
  machine.console.send('w');
  await machine.console.expect('ready 3\n');
});

test('an image that does not fit leaves memory as it was', () => {
  const machine = bare.build();
  const image = parseImage(new Uint8Array(4096).fill(0x80), { name: 'big.bin', loadAddress: MiB(64) - 2048 });
  expect(() => machine.load(image)).toThrow(
    'big.bin, offset 0x0: the board has no memory at 0x04000000, 0x800 bytes on',
  );
  expect([machine.memory.read(MiB(64) - 2048), machine.images]).toEqual([0, []]);
});

describe.each(['fast', 'timed'] as const)('in %s mode', (timing) => {
  const small = defineBoard({ chip: MCF5485 }, (board) => board.sdram(0, MiB(1)));
  const started = () => {
    const machine = small.build({ timing });
    machine.load(firmware);
    machine.console.send('c');
    return machine;
  };

  test('a run is the same however it is sliced, saved and restored', () => {
    const whole = started();
    whole.run(ms(1));
    const expected = whole.stateHash();
    fc.assert(
      fc.property(fc.array(fc.nat(us(90)), { maxLength: 10 }), (slices) => {
        const first = started();
        for (const slice of slices) first.run(slice);
        const second = small.build();
        second.restore(first.save());
        second.run(ms(1) - second.now);
        expect(second.stateHash()).toBe(expected);
      }),
      { numRuns: 4 },
    );
  });
});

test('memory refuses a value, size or address that it would have to cut', () => {
  const { memory } = bare.build();
  memory.write(0, -1, 2);
  expect(() => memory.write(0, 256, 1)).toThrow('value is a whole number from -128 to 255, not 256');
  expect(() => memory.write(0, 1, 8 as never)).toThrow('size is 1, 2 or 4, not 8');
  for (const address of [undefined as never, NaN, 2 ** 32])
    expect(() => memory.write(address, 1)).toThrow('an address');
  expect(memory.read(0)).toBe(0xffff_0000);
});

test('the console can be moved to another PSC', () => {
  const machine = bare.extend((board) => board.consoleOn(board.blocks.psc1.serial)).build();
  putToSleep(machine);
  machine.registers('gpio').PAR_PSC1.write(0x0c);
  const psc = machine.registers('psc1');
  psc.MR1.write(0x13);
  psc.CSR.write(0xdd);
  psc.CTLR.write(27);
  psc.CR.write(0x05);
  psc.TB.write(0x4f4b0d0a);
  machine.registers('psc0').TB.write(0x58585858);
  machine.run(ms(1));
  expect(machine.console.text).toBe('OK\r\n');
});

test('what needs a block that is stubbed or left out says so', () => {
  const without = (verb: 'stub' | 'omit', name: string) => bare.extend((board) => board[verb](name)).build();
  for (const board of [bare, m5485evb]) {
    const machine = board.extend((board) => board.stub('cpu')).build();
    expect(() => machine.load(firmware)).toThrow("cannot load firmware: its 'cpu' is stubbed");
  }
  expect(() => without('omit', 'cpu').memory.read(0)).toThrow("its 'cpu' is left out");
  expect(() => without('stub', 'console').console.send('a')).toThrow("console input: its 'console' is stubbed");
});
