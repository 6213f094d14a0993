import { readFileSync } from 'node:fs';
import { MHz, us } from '@coldsim/core';
import type { Observable } from 'rxjs';
import { describe, expect, test } from 'vitest';
import type { BuildOptions } from './board.js';
import { bare } from './boards/index.js';

const firmware = readFileSync(new URL('firmware/engines.elf', import.meta.url));
type Bare = ReturnType<typeof bare.build>;

/** Runs the firmware well into its polling, acts, and runs on. Both engines must give the same. */
function onBothEngines<Seen>(act: (machine: Bare) => Seen, options: BuildOptions = {}) {
  const [interpreted, translated] = (['interpreter', 'jit'] as const).map((engine) => {
    const machine = bare.build({ ...options, engine });
    machine.load(firmware);
    machine.run(us(600));
    const seen = act(machine);
    machine.run(us(200));
    const view = new DataView(machine.cpu.readMemory(machine.symbol('sums'), 8)!.buffer);
    const sums = [view.getUint32(0), view.getUint32(4)];
    return { sums, seen, figures: machine.get('xl').figures(), hash: machine.stateHash() };
  });
  expect(translated).toEqual(interpreted);
  return translated;
}

test('code that the DMA overwrites is translated again', () => {
  expect(onBothEngines(() => undefined).sums).toEqual([1000, 5000]);
});

describe('polling from translated code', () => {
  test('takes the same time at an awkward frequency', () => {
    onBothEngines(() => undefined, { clkin: MHz(33.33) });
  });

  test('follows a change of parking, of timing mode, and a stopped clock', () => {
    onBothEngines((machine) => machine.registers('xl').XARB_CFG.write({ PM: 2 }));
    onBothEngines((machine) => void (machine.simulation.timing = 'timed'));
    onBothEngines((machine) => machine.registers('pll').SPCR.write({ PSCEN: 0, PLLK: 1, COREN: 1, MEMEN: 1 }));
  });

  test.each([
    ['the core', (machine: Bare) => machine.cpu.master.transactions$],
    ['the XL bus', (machine: Bare) => machine.get('xl').tenures$],
    ['the slaves', (machine: Bare) => machine.get('xl').slaves.transactions$],
    ['the bridge', (machine: Bare) => machine.get('ipbus').targets.transactions$],
    ['the block', (machine: Bare) => machine.get('slt0').bus.transactions$],
    ['its registers', (machine: Bare) => machine.get('slt0').regs.bank.accesses$],
  ])('shows to an observer of %s that comes late', (_, streamOf) => {
    const { seen } = onBothEngines((machine) => {
      const counter = { count: 0 };
      (streamOf(machine) as Observable<unknown>).subscribe(() => counter.count++);
      return counter;
    });
    expect(seen.count).toBeGreaterThan(1000);
  });

  test('goes through an interceptor', () => {
    onBothEngines((machine) => {
      machine.get('ipbus').xl.intercept((inner) => ({
        ...inner,
        transport: (transaction) => ((transaction.delay += us(1)), inner.transport(transaction)),
      }));
    });
  });
});

describe('polling a register that only events change', () => {
  const NOP = 0x4e71;
  const READ_ISR = [0x7528, 0x0010];
  /** Counts in D1 the turns until PSC0 has sent all, sends the count, and starts again. */
  function sender(filler: number[]) {
    const turn = [0x5281, ...filler, 0x7190, 0x0800, 0x0003];
    const back = (words: number) => 0x100 - 2 * (words + 1);
    const words = [...turn, 0x6700 | back(turn.length), 0x1141, 0x0008, 0x6000 | back(turn.length + 3)];
    return Uint8Array.from(words.flatMap((word) => [word >> 8, word]));
  }

  test.each([
    ['a tight loop', [], {}],
    ['a loop one cycle longer', [0x5282], {}],
    ['a loop with a pipeline stall', [NOP], {}],
    ['a loop that reads two registers', READ_ISR, {}],
    ['a loop that reads it twice, in both phases of the bus clock', [0x7590, 0x7790, 0x5282], {}],
    ['a tight loop at an awkward frequency', [], { clkin: MHz(33.33) }],
  ])('gives the same turns, bus figures and state on both engines in %s', (_, filler, options) => {
    const { seen } = onBothEngines((machine) => {
      machine.cpu.writeMemory(0x20_0000, sender(filler));
      machine.cpu.writeRegister('A0', 0x1000_8604);
      machine.cpu.writeRegister('D1', 0);
      machine.cpu.writeRegister('PC', 0x20_0000);
      machine.run(us(1500));
      machine.registers('xl').XARB_CFG.write({ PM: 2 });
      machine.run(us(500));
      return { turns: machine.cpu.readRegister('D1'), sent: machine.console.text };
    }, options);
    expect(seen.turns).toBeGreaterThan(2000);
    expect(seen.sent.length).toBeGreaterThan(5);
  });
});
