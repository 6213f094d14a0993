import { BuildError, Component, MHz, MiB, SignalOutput } from '@coldsim/core';
import { Ram, SliceTimer } from '@coldsim/peripherals';
import { expect, expectTypeOf, test } from 'vitest';
import { defineBoard } from './board.js';
import { bare } from './boards/bare.js';
import type { Machine } from './machine.js';
import { CHIPS, MCF5475, MCF5483, MCF5484 } from './chip/parts.js';

test('bare runs at 50, 100 and 200 MHz', () => {
  const machine = bare.build();
  expect(['clkin', 'xl', 'core'].map((name) => machine.clock(name).frequency)).toEqual([MHz(50), MHz(100), MHz(200)]);
  expect(machine.diagnostics.all).toEqual([]);
});

test('each part has its identifier', () => {
  const identifiers = CHIPS.map((chip) => defineBoard({ chip }).build().registers('siu').JTAGID.read());
  expect(identifiers).toEqual(Array.from({ length: 12 }, (_, index) => 0x0800c01d + 0x1000 * index));
});

test('a part gets a clock that it is rated for, and says so when given a faster one', () => {
  const overclocked = (machine: Machine) => machine.diagnostics.withCode('overclocked').length > 0;
  expect(overclocked(defineBoard({ chip: MCF5483 }).build())).toBe(false);
  expect(overclocked(bare.build({ chip: MCF5483 }))).toBe(true);
  expect(overclocked(bare.build({ chip: MCF5475, clkin: MHz(66.5) }))).toBe(false);
});

test('blocks are typed by name: those of the chip, and those that the definition returns', () => {
  class Lazy extends SliceTimer {
    readonly excuse = 'tired';
  }
  const board = defineBoard({ chip: MCF5484 }, (board) => [
    board.add('scratch', Ram, { size: 16 }),
    board.replace('slt1', Lazy),
  ]);
  const machine = board.build();
  expectTypeOf(machine.get('slt0')).toEqualTypeOf<SliceTimer>();
  expect([machine.get('scratch').memory.size, machine.get('slt1').excuse]).toEqual([16, 'tired']);
  expect(() => machine.get('slt0', Ram)).toThrow("'slt0' is a SliceTimer, not a Ram");
  expect(() => machine.get('scrach')).toThrow("Did you mean 'scratch'?");
});

test('extending a board leaves it as it was', () => {
  const without = bare.extend((board) => board.omit('slt1'));
  expect([without.build().blocks.has('slt1'), bare.build().blocks.has('slt1')]).toEqual([false, true]);
});

test('all that is wrong with a board is reported together', () => {
  class Alarming extends Component {
    readonly irq = new SignalOutput();
  }
  const board = bare.extend((board) => {
    board.peripheral('extra', SliceTimer, { offset: 0x908, size: 0x10, interrupt: 54 });
    board.interrupt(board.add('alarming', Alarming).irq, 64);
    board.add('empty', Ram, { size: MiB(0) });
    board.stub('slt2');
  });
  expect(() => board.build()).toThrow(BuildError);
  for (const part of ['overlaps slt0.bus', 'slt0.irq and extra.irq', 'alarming.irq needs', 'empty: ', "'slt2'"]) {
    expect(() => board.build()).toThrow(part);
  }
});

test('bad settings are refused by name', () => {
  expect(() => bare.build({ clkin: 50 })).toThrow('such as MHz(50), not 50');
  expect(() => bare.build({ seed: NaN })).toThrow('The seed is a whole number, not NaN');
  // @ts-expect-error a part is an object
  expect(() => bare.build({ chip: 'MCF5485' })).toThrow('chip must be one of the parts');
});

test('bad options of the buses are refused together', () => {
  const board = bare.extend((board) => {
    board.configure('ipbus', { latency: -1 });
    board.configure('flexbus', { bootWidth: 0 as never });
    board.configure('pcibus', { chipDevice: 3 });
  });
  expect(() => board.build()).toThrow(
    /ipbus: latency is .* not -1\n.*flexbus: bootWidth is 8, 16 or 32, not 0\n.*pcibus: chipDevice is .* 10 to 30, not 3$/,
  );
});

test('every block of the chip can be stubbed or left out', () => {
  const essential = ['cpu', 'xl'];
  for (const name of [...bare.build().blocks.keys()].filter((name) => !essential.includes(name))) {
    expect(
      bare
        .extend((board) => board.stub(name))
        .build()
        .get(name).constructor.name,
    ).toBe('Stub');
    expect(
      bare
        .extend((board) => board.omit(name))
        .build()
        .blocks.has(name),
    ).toBe(false);
  }
});
