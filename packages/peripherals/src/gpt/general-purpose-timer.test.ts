import { seconds } from '@coldsim/core';
import { bench } from '@coldsim/core/testing';
import { describe, expect, test } from 'vitest';
import { GeneralPurposeTimer } from './general-purpose-timer.js';

/** A timer with a period of 10 x 20 clocks, and the cycles at which its output changes. */
function started(mode: Record<string, number>, pwm: Record<string, number> = {}) {
  const timer = bench(GeneralPurposeTimer);
  const edges: [number, string][] = [];
  timer.device.output.net$.subscribe((net) => edges.push([timer.clock.cycles, net]));
  timer.regs.GCIR.write({ PRE: 10, CNT: 20 });
  timer.regs.GPWM.write(pwm);
  timer.regs.GMS.write({ IEN: 1, ...mode });
  const expectRequestAfter = (cycles: number, signal = timer.device.irq) => {
    timer.clock.advance(cycles - 1);
    expect(signal.asserted).toBe(false);
    timer.clock.advance(1);
    expect(signal.asserted).toBe(true);
  };
  const inputAfter = (cycles: number, level: 'low' | 'high') => {
    timer.clock.advance(cycles);
    timer.device.input.force(level);
  };
  return { ...timer, trace: () => edges.map((edge) => edge.join(' ')).join(', '), expectRequestAfter, inputAfter };
}

describe('internal timer', () => {
  test('expires once after PRE x CNT clocks', () => {
    const { regs, clock, expectRequestAfter } = started({ TMS: 4, CE: 1 });
    expectRequestAfter(200);
    regs.GSR.write({ TEXP: 1 });
    clock.advance(1000);
    expect(regs.GSR.fields().TEXP).toBe(0);
  });

  test('repeats in phase, with no event while its flag stays set', () => {
    const { regs, clock, advance, system, expectRequestAfter } = started({ TMS: 7, CE: 1, SC: 1 });
    advance(seconds(3600));
    expect(system.scheduler.untilNextEvent).toBe(Infinity);
    clock.advance(30);
    regs.GSR.write({ TEXP: 1 });
    expectRequestAfter(170);
  });

  test('CE = 0 holds the counter in reset', () => {
    const { regs, clock, expectRequestAfter } = started({ TMS: 4, CE: 1 });
    clock.advance(150);
    regs.GMS.modify({ CE: 0 });
    clock.advance(500);
    regs.GMS.modify({ CE: 1 });
    expectRequestAfter(200);
  });

  test('a prescaler of 0 divides by 65536', () => {
    const { regs, expectRequestAfter } = started({ TMS: 4, CE: 1 });
    regs.GCIR.write({ CNT: 2 });
    expectRequestAfter(131072);
  });

  test('the pin is GPIO meanwhile, and can be open drain', () => {
    const { regs, device, trace, expectRequestAfter } = started({ TMS: 4, CE: 1, GPIO: 2 });
    for (const fields of [{ GPIO: 3 }, { OD: 1 }, { GPIO: 2 }, { GPIO: 1 }]) regs.GMS.modify(fields);
    expect(trace()).toBe('0 low, 0 high, 0 float, 0 low, 0 float');
    device.input.force('low');
    expect(regs.GSR.fields().PIN).toBe(0);
    expectRequestAfter(200);
  });

  test('IEN gates the request, and TMS = 0 clears the flag', () => {
    const { regs, device, clock } = started({ TMS: 4, CE: 1, IEN: 0 });
    clock.advance(200);
    expect([regs.GSR.fields().TEXP, device.irq.asserted]).toEqual([1, false]);
    regs.GMS.modify({ TMS: 0 });
    expect(regs.GSR.fields().TEXP).toBe(0);
  });
});

describe('watchdog', () => {
  const WATCHDOG = { TMS: 4, CE: 1, WDEN: 1, IEN: 0 };

  test('0xA5 in OCPW restarts it, as a byte or in a longword, and another value does not', () => {
    const { device, regs, bus, clock, diagnostics, expectRequestAfter } = started(WATCHDOG);
    clock.advance(199);
    bus.write(0, 0xa5, 1);
    clock.advance(199);
    regs.GMS.modify({ OCPW: 0xa5 });
    clock.advance(100);
    bus.write(0, 0x5a, 1);
    expectRequestAfter(100, device.watchdogReset);
    expect(diagnostics.withCode('watchdog-reset')[0].message).toContain('2 us');
  });

  test('can be stopped', () => {
    const { device, regs, clock } = started(WATCHDOG);
    regs.GMS.modify({ WDEN: 0, CE: 0 });
    clock.advance(1000);
    expect(device.watchdogReset.asserted).toBe(false);
  });

  test('a timer without one says so', () => {
    const { device, regs, clock, diagnostics } = bench(GeneralPurposeTimer, { options: { watchdog: false } });
    regs.GCIR.write({ PRE: 1, CNT: 1 });
    regs.GMS.write(WATCHDOG);
    clock.advance(10);
    expect([device.watchdogReset.asserted, diagnostics.all[0].code]).toEqual([false, 'no-watchdog']);
  });
});

describe('output compare', () => {
  test.each([
    [{ OCT: 0, SC: 1 }, '0 low'],
    [{ OCT: 1, SC: 1 }, '0 low, 200 high, 207 low, 400 high, 407 low'],
    [{ OCT: 2, SC: 0 }, '0 high, 200 low, 207 high'],
    [{ OCT: 3, SC: 1 }, '0 low, 200 high, 400 low'],
  ])('%o gives %s', (fields, expected) => {
    const { regs, clock, trace, expectRequestAfter } = started({ TMS: 2, OCPW: 7, ...fields });
    expectRequestAfter(200);
    clock.advance(300);
    expect([trace(), regs.GSR.fields().COMP]).toEqual([expected, 1]);
  });
});

describe('PWM', () => {
  test.each([
    [{ WIDTH: 5 }, '0 high, 50 low, 200 high, 250 low'],
    [{ WIDTH: 5, PWMOP: 1 }, '0 low, 50 high, 200 low, 250 high'],
    [{ WIDTH: 0 }, '0 low'],
    [{ WIDTH: 20 }, '0 high'],
  ])('%o gives %s', (pwm, expected) => {
    const { regs, clock, trace, expectRequestAfter } = started({ TMS: 3 }, pwm);
    expectRequestAfter(200);
    clock.advance(199);
    expect([trace(), regs.GSR.fields().PWMP]).toEqual([expected, 1]);
  });

  test.each([
    [0, '0 high, 50 low, 200 high, 220 low'],
    [1, '0 high, 50 low, 70 high, 90 low, 170 high, 190 low'],
  ])('new values with LOAD = %i give %s', (LOAD, expected) => {
    const { regs, clock, trace } = started({ TMS: 3 }, { WIDTH: 5 });
    clock.advance(70);
    regs.GCIR.modify({ CNT: 10 });
    regs.GPWM.write({ WIDTH: 2, LOAD });
    clock.advance(180);
    expect([trace(), regs.GPWM.fields().LOAD]).toEqual([expected, 0]);
  });

  test('carries on from saved state in the middle of a pulse', () => {
    const first = started({ TMS: 3 }, { WIDTH: 5 });
    first.clock.advance(230);
    const { device, clock, system } = bench(GeneralPurposeTimer);
    system.restore(first.system.save());
    clock.advance(19);
    expect(device.output.high).toBe(true);
    clock.advance(1);
    expect(device.output.high).toBe(false);
  });
});

describe('input capture', () => {
  test.each([
    [{ ICT: 0, SC: 1 }, [9, 30, 70]],
    [{ ICT: 0, SC: 0 }, [9, 20, 40]],
    [{ ICT: 1, SC: 1 }, [0, 30, 30]],
    [{ ICT: 2, SC: 0 }, [9, 9, 60]],
    [{ ICT: 3, SC: 1 }, [0, 20, 20]],
  ])('%o captures %o', (fields, expected) => {
    const { regs, device, inputAfter } = started({ TMS: 1, ...fields });
    const captures = [99, 201, 400].map((cycles, index) => {
      inputAfter(cycles, index === 1 ? 'high' : 'low');
      return regs.GSR.fields().CAPTURE;
    });
    expect([captures, device.irq.asserted]).toEqual([expected, true]);
  });

  test('OVF counts the wraps until a flag is cleared', () => {
    const { regs, clock, inputAfter } = started({ TMS: 1 });
    clock.advance(655_359);
    expect(regs.GSR.fields().OVF).toBe(0);
    clock.advance(1);
    expect(regs.GSR.fields().OVF).toBe(1);
    inputAfter(655_360 + 50, 'low');
    expect(regs.GSR.fields()).toMatchObject({ OVF: 2, CAPTURE: 5, CAPT: 1 });
    regs.GSR.write({ CAPT: 1 });
    expect(regs.GSR.fields()).toMatchObject({ OVF: 0, CAPT: 0 });
  });
});

test.each([
  [1, true, false],
  [2, false, true],
  [3, false, true],
  [4, false, false],
])('with TMS %i it shows which of its pins it uses, until it is turned off', (TMS, listening, driving) => {
  const { device, regs, clock } = started({ TMS }, { WIDTH: 5 });
  const used = () => [device.listening.asserted, device.driving.asserted];
  expect(used()).toEqual([listening, driving]);
  clock.advance(1000);
  regs.GMS.write(0);
  expect(used()).toEqual([false, false]);
});
