import { connect, Stub, us, type Timing } from '@coldsim/core';
import { describe, expect, test } from 'vitest';
import { pattern } from '../common/pattern.fixture.js';
import { dmaBench, Flag, SRAM, TIMINGS } from './dma.fixture.js';
import type { DmaTaskSettings } from './driver.js';
import { assembleTask } from './microcode/assembler.js';
import { standardTask } from './standard-tasks.js';

const COPY = assembleTask(`
  var source, destination, length
  loop to = destination step 4, from = source step 4; done = 0 step 4 while < length {
    *to = *from [initiator 6, interrupt]
  }`);

function copying(timing: Timing = 'fast') {
  const rig = dmaBench(timing);
  rig.bytes.set(pattern(0x4000));
  const log: string[] = [];
  rig.dma.activity$.subscribe(({ task, kind }) => log.push(`${task} ${kind}`));
  const load = (task: number, settings: DmaTaskSettings = {}, length = 0x1000) =>
    rig.driver.load(task, COPY, { variables: { destination: 0x8000, length }, ...settings });
  const start: typeof load = (task, ...rest) => (load(task, ...rest), rig.driver.enable(task));
  const completed = () => (
    rig.advance(us(400)),
    log.filter((line) => line.endsWith('complete')).map((line) => parseInt(line))
  );
  return { ...rig, log, load, start, completed };
}

describe.each(TIMINGS)('scheduling in %s timing', (timing) => {
  test('the highest priority goes first, and among equals the highest task', () => {
    const { start, completed, request, advance } = copying(timing);
    [2, 5, 2, 7].forEach((priority, task) => start(task, { priority, initiator: 'usb0' }, 64));
    advance(us(20));
    request('usb0', true);
    expect(completed()).toEqual([3, 1, 2, 0]);
  });

  test('without PTD[15] the priorities belong to the initiators', () => {
    const { start, completed, request, advance, regs } = copying(timing);
    start(0, { initiator: 'usb1' }, 64);
    start(1, { initiator: 'usb0', priority: 7 }, 64);
    regs.PTD.write(0);
    regs.PRIOR[7].write(1);
    advance(us(20));
    request('usb0', true);
    request('usb1', true);
    expect(completed()).toEqual([0, 1]);
  });

  test.each([
    ['a higher priority displaces the running task', 3, 0, 0x8000, [5, 4]],
    ['an equal does not', 2, 0, 0x8000, [4, 5]],
    ['an equal does with PTD[13]', 2, 0, 0xa000, [5, 4]],
    ['nothing displaces a task with HLD', 3, 0x80, 0x8000, [4, 5]],
  ])('%s', (_, priority, hold, control, order) => {
    const { start, completed, request, advance, regs, bytes } = copying(timing);
    start(5, { priority, initiator: 'usb0' }, 64);
    start(4);
    regs.PRIOR[4].write(2 | hold);
    regs.PTD.write(control);
    advance(us(10));
    request('usb0', true);
    expect(completed()).toEqual(order);
    expect(Buffer.compare(bytes.subarray(0x8000, 0x9000), pattern(0x1000))).toBe(0);
  });

  test('a task that waits has its indices in its context save area, and its data in memory', () => {
    const { start, request, advance, words, read, bytes, regs } = copying(timing);
    request('usb0', true);
    start(1, { initiator: 'usb0' });
    advance(us(10));
    request('usb0', false);
    advance(us(10));
    const [to, from, done] = words(read(SRAM + 32 + 0x18) + 40, 3);
    expect([to, from, done > 0 && done < 0x1000]).toEqual([0x8000 + done, done, true]);
    expect([bytes[to - 1], bytes[to]]).toEqual([bytes[from - 1], 0]);
    expect([regs.CP.read(), regs.EP.read()]).toEqual([read(SRAM + 32) + 8, read(SRAM + 36)]);
  });

  test.each([
    [0, 0x1234],
    [0x20, 0],
  ])('an index that is not in use is saved only with the flag S (%i)', (flags, fourth) => {
    const { load, driver, advance, read, write } = copying(timing);
    load(1, { initiator: 'usb0', flags });
    const indices = read(SRAM + 32 + 0x18) + 40;
    write(indices + 12, 0x1234);
    driver.enable(1);
    advance(us(10));
    expect([read(indices), read(indices + 12)]).toEqual([0x8000, fourth]);
  });

  test('endless microcode lets time pass, and clearing EN ends it', () => {
    const { run, driver, system, dma } = copying(timing);
    run('loop a = 0 { nop }');
    expect(dma.counters[0].cycles).toBeGreaterThan(9990);
    driver.stop(0);
    expect(system.run().reason).toBe('idle');
  });
});

test('HIPRITSKEN lets a task parse up to its first routing descriptor ahead of its turn', () => {
  const { start, load, regs, advance } = copying();
  start(0, { priority: 7 }, 0x4000);
  advance(us(5));
  start(1);
  load(2);
  regs.TCR[2].write({ EN: 1, HLDINITNUM: 1 });
  advance(us(10));
  expect([0, 1, 2].map((task) => regs.TCR[task].read() >> 14)).toEqual([3, 3, 2]);
});

test('without HLDINITNUM a descriptor waits for the initiator that it names, which TCR and PTDDBG show', () => {
  const { start, regs, advance, request } = copying();
  start(3, { initiator: 'own' });
  advance(us(5));
  expect(regs.TCR[3].read()).toBe(0xc640);
  regs.PTDDBG.write(1);
  expect(regs.PTDDBG.read()).toBe(0);
  request('usb0', true);
  expect(regs.PTDDBG.read()).toBe(1 << 3);
  regs.PTDDBG.write(0);
  expect(regs.PTDDBG.read()).toBe(0x41);
  advance(us(50));
  expect(regs.TCR[3].read()).toBe(0x0640);
});

test('a held initiator does not gate a descriptor that names none', () => {
  const { run, regs } = copying();
  run('loop a = 0 once { nop [interrupt] }', { initiator: 'usb0' });
  expect(regs.DIPR.read()).toBe(1);
});

test('INITNUM can be written only with HLDINITNUM, and not while the task runs', () => {
  const { regs, start } = copying();
  regs.TCR[0].write({ INITNUM: 9 });
  expect(regs.TCR[0].read()).toBe(0);
  start(0, { initiator: 7 });
  regs.TCR[0].write(0xe920);
  expect(regs.TCR[0].read()).toBe(0x8720);
});

test('setting EN again does not restart a task, but after clearing it does', () => {
  const { start, driver, advance, dma } = copying();
  start(0);
  advance(us(10));
  driver.enable(0);
  advance(us(100));
  expect(dma.counters[0].bytes).toBe(0x1000);
  driver.enable(0);
  advance(us(10));
  driver.stop(0);
  const { bytes } = dma.counters[0];
  driver.enable(0);
  advance(us(100));
  expect(dma.counters[0].bytes).toBe(bytes + 0x1000);
});

test('auto-start enables the next task', () => {
  const { load, regs, completed } = copying();
  for (const task of [3, 9]) load(task, {}, 16);
  regs.TCR[3].write({ EN: 1, HLDINITNUM: 1, ASTRT: 1, ASTSKNUM: 9 });
  expect(completed()).toEqual([3, 9]);
});

test('a pending bit is set while masked, and the line follows DIPR and DIMR', () => {
  const { start, completed, regs, dma } = copying();
  start(4, {}, 4);
  completed();
  expect([regs.DIPR.read(), dma.irq.asserted]).toEqual([0x10, false]);
  regs.DIMR.write(0xffef);
  expect(dma.irq.asserted).toBe(true);
  regs.DIPR.write(0x10);
  expect(dma.irq.asserted).toBe(false);
});

test('a reset stops every task', () => {
  const { start, advance, reset, system, regs } = copying('timed');
  start(0);
  advance(us(7));
  reset();
  expect([system.run().reason, regs.TCR[0].read(), regs.DIPR.read()]).toEqual(['idle', 0, 0]);
});

test('a stopped clock holds a task up', () => {
  const { start, advance, clock, log } = copying();
  start(0);
  advance(us(5));
  clock.gate.set(false);
  advance(us(100));
  expect(log).not.toContain('0 complete');
  clock.gate.set(true);
  advance(us(100));
  expect(log).toEqual(['0 enabled', '0 run', '0 interrupt', '0 complete']);
});

test('a wild task table entry is reported', () => {
  const { start, write, advance, diagnostics, driver } = copying();
  start(0);
  write(SRAM + 4, 0);
  advance(us(5));
  expect([driver.running(0), diagnostics.all[0].message]).toEqual([false, expect.stringContaining('cannot start')]);
});

test("a write by the DMA reaches whoever watches the memory's pages", () => {
  const { start, completed, system } = copying();
  const { memory } = system.get('ram') as ReturnType<typeof dmaBench>['sram'];
  let heard = 0;
  memory.watched.fill(1);
  memory.onWatchedWrite((_, length) => (heard += length));
  start(0, {}, 1001);
  completed();
  expect(heard).toBe(1001);
});

describe('line buffers', () => {
  function traffic(flags: number, variables: Record<string, number>) {
    const { driver, dma, advance } = dmaBench('timed');
    const seen = { read: [] as string[], write: [] as string[] };
    dma.master.transactions$.subscribe(({ command, address, size }) =>
      seen[command].push(`${address.toString(16)}:${size}`),
    );
    driver.start(0, standardTask('single'), { flags, variables: { ...variables, flags: Flag.Interrupt } });
    advance(us(50));
    return [seen.read.join(' '), seen.write.join(' ')];
  }

  test('without RL and CW each access is its own transaction', () => {
    expect(traffic(0, { source: 0x100, destination: 0x202, length: 8 })).toEqual([
      '100:4 104:4',
      '202:2 204:2 206:2 208:2',
    ]);
  });

  test('RL reads whole lines, and CW writes the largest pieces', () => {
    const variables = { source: 0x104, destination: 0x214, length: 55 };
    expect(traffic(3, variables)).toEqual(['100:32 120:32', '214:4 218:8 220:32 240:8 248:2 24a:1']);
  });

  test('SP fetches the next line too', () => {
    expect(traffic(7, { source: 0x100, destination: 0x200, length: 4 })[0]).toBe('100:32 120:32');
  });
});

describe.each(TIMINGS)('bus errors in %s timing', (timing) => {
  function failing(variables: Record<string, number>, PCTL14 = 0) {
    const rig = copying(timing);
    const broken = rig.add('broken', Stub, { behaviour: () => 'error' });
    connect(rig.xl.slaves, broken.bus, { base: 0x100000, size: 0x100 });
    rig.regs.PTD.write({ PCTL14 });
    rig.start(0, { variables: { length: 64, ...variables } });
    rig.start(1, { initiator: 'usb0' }, 4);
    rig.advance(us(20));
    rig.request('usb0', true);
    return rig;
  }

  test.each(['source', 'destination'])('an error at the %s stops that task only', (side) => {
    const { completed, log, diagnostics } = failing({ [side]: 0x100000 });
    expect([completed(), log.includes('0 fault')]).toEqual([[1], true]);
    expect(diagnostics.withCode('dma-bus-error')[0].message).toContain('at 0x00100000 fails, which stops the task');
  });

  test('with PTD[14] the task goes on, with zeros', () => {
    const { completed, read } = failing({ source: 0x100000 }, 1);
    expect([completed(), read(60)]).toEqual([[0, 1], 0]);
  });

  test('a cycle that nobody acknowledges holds the whole engine until the watchdog ends it', () => {
    const { start, xl, system, advance, log, completed } = copying(timing);
    system.registers(xl).XARB_ADRTO.write(1000);
    start(1, { priority: 1, variables: { source: 0x100000, length: 4 } });
    start(0, {}, 4);
    advance(us(150));
    expect(log.filter((line) => /complete|fault/.test(line))).toEqual([]);
    system.restore(system.save());
    expect([completed(), log.includes('1 fault')]).toEqual([[0], true]);
  });
});

describe('the debug unit', () => {
  test("pauses and resumes one task as the vendor's library does, and the others go on", () => {
    const { start, advance, regs, completed, dma } = copying();
    start(2, { priority: 1 });
    start(1);
    advance(us(10));
    regs.DBGCOMP1.write(2);
    regs.DBGCTL.write(0xe002 | (1 << 18));
    expect(completed()).toEqual([1]);
    expect([regs.DBGSTAT.read(), regs.TCR[2].read() >> 15, dma.triggered.asserted]).toEqual([0x10004, 1, true]);
    regs.DBGCTL.write(0xa002);
    regs.DBGSTAT.write(regs.DBGSTAT.read());
    expect([completed(), dma.counters[2].bytes, dma.triggered.asserted]).toEqual([[1, 2], 0x1000, false]);
  });

  test.each([
    ['a write address', { COMPARATOR_TYPE_1: 1 }, 0x8010, 0, 0x10],
    ['a read address', { COMPARATOR_TYPE_2: 2 }, 0, 0x20, 0x20],
    ['the current pointer', { COMPARATOR_TYPE_1: 3 }, SRAM + 0x388, 0, 0],
    ['either of two', { COMPARATOR_TYPE_1: 1, COMPARATOR_TYPE_2: 2 }, 0x8010, 8, 8],
    ['both of two', { COMPARATOR_TYPE_1: 4, COMPARATOR_TYPE_2: 2, AND_OR: 1 }, 0, 0x18, 0x18],
    ['a count', { COMPARATOR_TYPE_1: 4, COMPARATOR_TYPE_2: 5 }, 0, 4, 12],
  ])('breaks on %s, once without AA', (_, control, first, second, moved) => {
    const { start, regs, completed, dma } = copying();
    regs.DBGCOMP1.write(first);
    regs.DBGCOMP2.write(second);
    regs.DBGCTL.write({ BLOCK_TASKS: 1, B: 1, I: 1, ...control });
    start(0, {}, 64);
    expect([completed(), dma.counters[0].bytes]).toEqual([[], moved]);
    regs.DBGSTAT.write(1);
    expect(completed()).toEqual([0]);
  });

  test('the external breakpoint blocks tasks when it is enabled', () => {
    const { start, regs, completed, dma } = copying();
    regs.DBGCTL.write({ BLOCK_TASKS: 1, E: 1, EB: 1 });
    start(0);
    dma.breakpoint.set(true);
    expect([completed(), regs.DBGSTAT.read()]).toEqual([[], 0x20001]);
  });
});

test('the driver refuses what a task or the chip does not have', () => {
  const { driver } = dmaBench();
  expect(() => driver.load(16, COPY)).toThrow('channel is a whole number from 0 to 15');
  expect(() => driver.load(0, COPY, { flags: 0x100 })).toThrow('flags is a whole number from 0 to 255');
  expect(() => driver.load(0, COPY, { variables: { length: NaN } })).toThrow('length is a whole number');
  expect(() => driver.load(0, COPY, { variables: { lenght: 1 } })).toThrow("Did you mean 'length'?");
  expect(() => driver.load(0, COPY, { initiator: 'fec0rx' as 'fec0Rx' })).toThrow("Did you mean 'fec0Rx'?");
});
