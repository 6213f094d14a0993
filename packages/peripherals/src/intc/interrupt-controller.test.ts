import { Transaction, us } from '@coldsim/core';
import { bench } from '@coldsim/core/testing';
import { expect, test } from 'vitest';
import { InterruptController, type InterruptEvent } from './interrupt-controller.js';

function unmasked() {
  const intc = bench(InterruptController);
  intc.regs.IMRL.write(0);
  intc.regs.IMRH.write(0);
  const raise = (source: number, IL: number, IP: number) => {
    intc.bus.write(0x40 + source, (IL << 3) | IP, 1);
    intc.device.sources[source].set(true);
  };
  const acknowledge = (level: number) => {
    const transaction = new Transaction().read(level, 1);
    intc.device.iack.transport(transaction);
    return transaction.value;
  };
  return { ...intc, raise, acknowledge };
}

test('a masked request is pending and does not reach the core', () => {
  const { device, regs } = bench(InterruptController);
  regs.ICR54.write({ IL: 5 });
  device.sources[54].set(true);
  expect([regs.IPRH.read(), regs.IRLR.read(), device.ipl.value]).toEqual([1 << 22, 0, 0]);
  regs.IMRH.modify({ INT_MASK54: 0 });
  expect([regs.IRLR.read(), device.ipl.value]).toEqual([1 << 5, 5]);
});

test('level 0 leaves a source disabled', () => {
  const { device, regs, raise } = unmasked();
  raise(35, 0, 7);
  expect([device.ipl.value, regs.SWIACK.read()]).toEqual([0, 0]);
});

test('ranks a level as priorities 7 to 4, the fixed source, then 3 to 0', () => {
  const { device, regs, raise, acknowledge } = unmasked();
  raise(63, 4, 3);
  raise(31, 4, 4);
  raise(10, 3, 7);
  device.sources[4].set(true);
  const order = [31, 4, 63].map((source) => {
    const seen = [acknowledge(4), regs.IACKLPR.read()];
    device.sources[source].set(false);
    return seen;
  });
  expect(order).toEqual([
    [95, 0x44],
    [68, 0x48],
    [127, 0x43],
  ]);
  expect(device.ipl.value).toBe(3);
});

test('software acknowledges by level or over all levels, and a debugger acknowledges nothing', () => {
  const { device, regs, raise } = unmasked();
  raise(40, 2, 1);
  raise(41, 6, 0);
  expect([regs.SWIACK.peek(), regs.L2IACK.peek(), regs.IACKLPR.read()]).toEqual([105, 104, 0]);
  expect([regs.L2IACK.read(), regs.IACKLPR.read(), regs.SWIACK.read(), regs.IACKLPR.read()]).toEqual([
    104, 0x21, 105, 0x60,
  ]);
  device.sources[40].set(false);
  device.sources[41].set(false);
  expect([regs.SWIACK.read(), regs.IACKLPR.read()]).toEqual([0, 0]);
});

test('an acknowledge with no request is spurious', () => {
  const { acknowledge, diagnostics } = unmasked();
  expect(acknowledge(3)).toBe(24);
  expect(diagnostics.withCode('spurious-interrupt')).toHaveLength(1);
});

test('a forced request ignores the mask', () => {
  const { device, regs } = bench(InterruptController);
  regs.ICR8.write({ IL: 2 });
  regs.INTFRCL.write({ INTFRC8: 1 });
  expect([device.ipl.value, regs.L2IACK.read()]).toEqual([2, 72]);
});

test('MASKALL sets every mask bit when written, and does not keep them set', () => {
  const { device, regs, raise } = unmasked();
  raise(54, 6, 6);
  regs.IMRL.write(1);
  expect([regs.IMRH.read(), regs.IMRL.read(), device.ipl.value]).toEqual([0xffffffff, 0xffffffff, 0]);
  regs.IMRH.modify({ INT_MASK54: 0 });
  expect(device.ipl.value).toBe(6);
});

test('reports two sources that share a level and priority once both are enabled', () => {
  const { regs, diagnostics } = bench(InterruptController);
  regs.ICR35.write({ IL: 3, IP: 1 });
  regs.ICR54.write({ IL: 3, IP: 1 });
  regs.IMRH.modify({ INT_MASK54: 0 });
  expect(diagnostics.all).toEqual([]);
  regs.IMRH.modify({ INT_MASK35: 0 });
  expect(diagnostics.withCode('shared-interrupt-priority')[0].message).toContain('sources 35 and 54');
});

test('measures from each request to its first acknowledge, and streams both', () => {
  const { device, raise, acknowledge, advance } = unmasked();
  const events: InterruptEvent[] = [];
  device.events$.subscribe((event) => events.push(event));
  for (const wait of [us(3), us(1)]) {
    raise(54, 5, 0);
    advance(wait);
    acknowledge(5);
    advance(us(10));
    acknowledge(5);
    device.sources[54].set(false);
  }
  expect(device.latency(54)).toEqual({ count: 2, last: us(1), min: us(1), mean: us(2), max: us(3) });
  expect(events.slice(0, 4).map(({ kind, time, latency }) => [kind, time, latency])).toEqual([
    ['request', 0, undefined],
    ['acknowledge', us(3), us(3)],
    ['acknowledge', us(13), undefined],
    ['clear', us(13), undefined],
  ]);
  expect(() => device.latency(118)).toThrow('numbered 1 to 63');
});

test('a reset masks everything and keeps showing a line that is still asserted', () => {
  const { device, regs, raise, reset } = unmasked();
  raise(9, 1, 0);
  reset();
  expect([device.ipl.value, regs.IPRL.read(), regs.ICR9.read()]).toEqual([0, 1 << 9, 0]);
});

test('a request that stays unmasked at level 0 is reported, unless it is soon given a level or withdrawn', () => {
  const { device, regs, raise, advance, diagnostics } = unmasked();
  regs.IMRH.modify({ INT_MASK53: 1 });
  raise(53, 0, 0);
  raise(9, 0, 0);
  raise(10, 0, 0);
  advance(us(10));
  regs.ICR9.write({ IL: 3 });
  device.sources[10].set(false);
  advance(us(500));
  expect(diagnostics.all).toEqual([]);
  raise(35, 0, 7);
  advance(us(500));
  expect(diagnostics.all).toMatchObject([{ code: 'no-interrupt-level', severity: 'warning', register: 'ICR35' }]);
});

test('level 0 is no mistake where a whole mask register is cleared', () => {
  const { raise, advance, diagnostics } = unmasked();
  raise(35, 0, 0);
  advance(us(500));
  expect(diagnostics.all).toMatchObject([{ code: 'no-interrupt-level', severity: 'info' }]);
});
