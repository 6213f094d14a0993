import { readFileSync } from 'node:fs';
import { Component, ConfigurationError, MHz, MiB, ms, type BlockContext } from '@coldsim/core';
import fc from 'fast-check';
import { timer } from 'rxjs';
import { expect, test } from 'vitest';
import { defineBoard } from '../board.js';
import { bare } from '../boards/bare.js';
import { MCF5484 } from '../chip/parts.js';
import { defineNetwork } from '../network/network.js';
import { readContainer, writeContainer } from './container.js';
import { pack, unpack } from './packing.js';
import { Snapshot } from './snapshot.js';

const firmware = readFileSync(new URL('../firmware/shell.elf', import.meta.url));
const withRam = (size: number) => defineBoard({ chip: MCF5484 }, (board) => board.sdram(0, size));
const small = withRam(MiB(1));

function started() {
  const machine = small.build();
  machine.load(firmware);
  machine.run(ms(1));
  return machine;
}

test('packing keeps every kind of plain data', () => {
  const leaves = [fc.double(), fc.bigInt(), fc.string({ unit: 'binary' }), fc.constantFrom(undefined, null, true, -0)];
  const arrays = [fc.uint8Array(), fc.int16Array(), fc.float64Array(), fc.constant(['bigint', '1'])];
  const data = fc.anything({ values: [...leaves, ...arrays], key: fc.stringMatching(/^[a-z ]*$/) });
  fc.assert(
    fc.property(data, (value) => void expect(unpack(pack(value).slice())).toEqual(value)),
    { seed: 1 },
  );
});

test('every case can fork from one snapshot, symbols included', () => {
  const original = started();
  const snapshot = Snapshot.fromBytes(Snapshot.of(original).toBytes());
  const [same, other] = [snapshot.restoreInto(small.build()), snapshot.restoreInto(small.build())];
  other.console.send('x');
  for (const machine of [original, other, same]) machine.run(ms(2));
  expect(same.stateHash()).toBe(original.stateHash());
  expect(other.stateHash()).not.toBe(original.stateHash());
  expect(same.symbol('main')).toBe(original.symbol('main'));
});

test('a network is saved whole, and only into the same network', () => {
  const pair = defineNetwork({ left: small, right: small }, () => undefined);
  const original = pair.build();
  original.boards.left.load(firmware);
  original.boards.right.load(firmware);
  original.run(ms(1));
  const snapshot = Snapshot.fromBytes(Snapshot.of(original).toBytes());
  const copy = snapshot.restoreInto(pair.build());
  for (const network of [original, copy]) network.run(ms(1));
  expect(copy.stateHash()).toBe(original.stateHash());
  expect(() => snapshot.restoreInto(small.build())).toThrow('is of the network of left, right, not of one board');
  expect(() => Snapshot.of(original.boards.left)).toThrow('use its network');
});

test.each([
  ['its chip is an MCF5484, not an MCF5485', bare],
  ['its CLKIN is 50 MHz, not 25 MHz', small.extend(() => undefined, { clkin: MHz(25) })],
  ["its 'sdram0' has size 1048576, not 2097152", withRam(MiB(2))],
  ["it has no block 'sdram1'", small.extend((board) => board.sdram(1, MiB(1)))],
  ["its 'slt0' is another kind of block", small.extend((board) => board.stub('slt0'))],
])('another board is refused, unchanged: %s', (cause, board) => {
  const machine = board.build();
  const before = machine.stateHash();
  expect(() => Snapshot.of(started()).restoreInto(machine)).toThrow(cause);
  expect(machine.stateHash()).toBe(before);
});

test('a file that is cut or has any bit flipped is refused', () => {
  const file = Snapshot.of(started()).toBytes();
  expect(() => Snapshot.fromBytes(firmware, 'app.elf')).toThrow('app.elf is not a snapshot');
  expect(() => Snapshot.fromBytes(file.subarray(0, -1))).toThrow('is truncated');
  expect(() => Snapshot.fromBytes(file.with(8, 2))).toThrow('has format version 2');
  expect(() => Snapshot.fromBytes(file.with(-1, ~file[file.length - 1]))).toThrow('checksum does not match');
  for (let bit = 0; bit < 8 * file.length; bit += bit < 256 ? 1 : 997) {
    const damaged = file.with(bit >> 3, file[bit >> 3] ^ (1 << (bit & 7)));
    expect(() => Snapshot.fromBytes(damaged)).toThrow(ConfigurationError);
  }
});

test('nonsense under a good checksum is refused, and leaves the machine as it was', () => {
  const content = readContainer(Snapshot.of(started()).toBytes(), '') as { states: { '': { blocks: object } } };
  Object.assign(content.states[''].blocks, { slt1: null });
  const machine = small.build();
  const before = machine.stateHash();
  expect(() => Snapshot.fromBytes(writeContainer(content)).restoreInto(machine)).toThrow(ConfigurationError);
  expect(machine.stateHash()).toBe(before);
  expect(() => Snapshot.fromBytes(writeContainer({ boards: 1 }))).toThrow("does not hold a board's state");
});

test.each([
  { busRatio: { toString: 0 } },
  { name: {} },
  { blocks: { sdram0: { parts: [], options: { size: { toString: 0 } } } } },
])('a description with %j is refused', (damage) => {
  const content = readContainer(Snapshot.of(small.build()).toBytes(), '') as { boards: { '': object } };
  Object.assign(content.boards[''], damage);
  expect(() => Snapshot.fromBytes(writeContainer(content))).toThrow("does not hold a board's state");
});

test('what a later release has added starts from reset, but a block that the board left out is missed', () => {
  const original = started();
  const content = readContainer(Snapshot.of(original).toBytes(), '') as Record<string, { '': Record<string, never> }>;
  const [board, state] = [content.boards[''], content.states['']];
  for (const list of [board.blocks, state.blocks, state.clocks]) Reflect.deleteProperty(list, 'can1');
  const restored = () => Snapshot.fromBytes(writeContainer(content)).restoreInto(small.build());
  expect(restored).toThrow("it has no block 'can1'");

  Object.assign(board, { builtIn: original.builtIn.filter((name) => name !== 'can1') });
  const { cpu, slt0, gpt0 } = state.blocks as Record<string, { state: Record<string, object> }>;
  Reflect.deleteProperty(cpu.state.processor, 'VBR');
  Reflect.deleteProperty(slt0.state.registers, 'STCNT');
  Reflect.deleteProperty(gpt0.state, 'registers');
  const copy = restored();
  for (const machine of [original, copy]) {
    machine.console.send('help\r');
    machine.run(ms(3));
  }
  expect(copy.cpu.instructions).toBe(original.cpu.instructions);
  expect(copy.registers('can1').CANMCR.read()).toBe(original.registers('can1').CANMCR.read());
});

test('a pending RxJS operator is named', () => {
  class Waiter extends Component {
    constructor(context: BlockContext) {
      super(context);
      this.subscribe(timer(ms(5), this.scheduler), () => undefined);
    }
  }
  const machine = small.extend((board) => board.add('waiter', Waiter)).build();
  expect(() => Snapshot.of(machine)).toThrow('waiter has an RxJS operator pending');
});

test('a label that would make the file unreadable is refused when the snapshot is taken', () => {
  expect(() => Snapshot.of(bare.build(), { run: 3 as never })).toThrow("label 'run' must be text");
});
