import { expect, test } from 'vitest';
import { Memory } from '../state/memory.js';
import { AddressMap } from './address-map.js';
import { MemoryTarget } from './memory-target.js';
import { Pin } from './pin.js';
import { connect } from './port.js';
import { NumberInput, SignalInput, SignalOutput } from './signal.js';
import { InitiatorPort, TargetPort } from './tlm.js';
import { Transaction } from './transaction.js';

test('an output reaches all its inputs, on changes only', () => {
  const output = new SignalOutput(true);
  const seen: string[] = [];
  for (const name of 'ab') connect(output, new SignalInput((level) => seen.push(`${name} ${level}`)));
  output.set(true);
  output.set(false);
  expect(seen).toEqual(['a true', 'b true', 'a false', 'b false']);
});

test('wrong protocols and directions neither compile nor connect', () => {
  // @ts-expect-error two outputs
  expect(() => connect(new SignalOutput(), new SignalOutput())).toThrow('cannot be connected');
  // @ts-expect-error a signal is not a number
  expect(() => connect(new SignalOutput(), new NumberInput())).toThrow('cannot be connected');
  // @ts-expect-error a bus is not a pin
  expect(() => connect(new InitiatorPort(), new Pin())).toThrow('cannot be connected');
  // @ts-expect-error a map needs a window
  expect(() => connect(new AddressMap(), new TargetPort({ transport: () => 'ok' }))).toThrow('needs a window');
});

test('a net follows its strongest driver', () => {
  const levels: boolean[] = [];
  const [pull, first, second] = [new Pin(), new Pin(), new Pin((high) => levels.push(high))];
  connect(pull, first);
  connect(first, second);
  pull.drive('pull-down');
  first.drive('high');
  first.drive('float');
  pull.drive('pull-up');
  second.force('low');
  expect([levels, pull.net]).toEqual([[false, true, false, true, false], 'low']);
});

function mappedMemory() {
  const memory = new Memory(0x4000);
  const target = new TargetPort(new MemoryTarget(memory));
  const revoked = { count: 0 };
  const map = new AddressMap({ onRevokeDirect: () => revoked.count++ });
  connect(map, target, { base: 0xffff_f000, size: 0x1000, offset: 0x2000 });
  return { memory, target, map, revoked };
}

test('a map moves addresses into the window and back', () => {
  const { memory, map } = mappedMemory();
  const transaction = new Transaction().write(0xffff_fffc, 4, 0x1234_5678);
  expect([map.transport(transaction), transaction.address]).toEqual(['ok', 0xffff_fffc]);
  expect(memory.view.getUint32(0x2ffc)).toBe(0x1234_5678);
  expect(map.transport(transaction.read(0xffff_efff, 1))).toBe('unclaimed');
});

test('direct access is cut to the window, and revoked by an interceptor', () => {
  const { target, map, revoked } = mappedMemory();
  expect(map.direct(0xffff_f010)).toMatchObject({ start: 0xffff_f000, size: 0x1000, offset: 0x2000 });
  const undo = target.intercept(() => ({ transport: () => 'error' }));
  const read = () => map.transport(new Transaction().read(0xffff_f010, 4));
  expect([revoked.count, map.direct(0xffff_f010), read()]).toEqual([1, undefined, 'error']);
  undo();
  expect(read()).toBe('ok');
});

test('only writes to watched pages are announced', () => {
  const memory = new Memory(0x4000);
  const heard: number[] = [];
  memory.onWatchedWrite((offset) => heard.push(offset));
  memory.watched[0x800 >> Memory.WATCH_SHIFT] = 1;
  for (const offset of [0x7fc, 0x7fd, 0xbff, 0xc00]) memory.write(offset, new Uint8Array(4));
  expect(heard).toEqual([0x7fd, 0xbff]);
});

test('a memory saves only the pages that are not blank, and restores the rest to blank', () => {
  const memory = new Memory(3 * 4096 + 3, 0xff);
  memory.write(3 * 4096 + 2, Uint8Array.of(1));
  const saved = memory.save();
  memory.write(5, Uint8Array.of(2));
  memory.restore(saved);
  expect([[...saved.pages], memory.bytes[5], memory.bytes.at(-1)]).toEqual([[3], 0xff, 1]);
});

test.each([
  [0, 1, 2],
  [1, 0, 2],
  [2, 1, 0],
  [1, 1, 0],
])('undoing interceptors %i, %i and %i leaves the others in place', (...order) => {
  let passed: number[] = [];
  const port = new TargetPort({ transport: () => 'ok' });
  const undo = [0, 1, 2].map((layer) =>
    port.intercept((inner) => ({
      transport: (transaction) => {
        passed.push(layer);
        return inner.transport(transaction);
      },
    })),
  );
  let left = [2, 1, 0];
  for (const layer of order) {
    undo[layer]();
    left = left.filter((other) => other !== layer);
    passed = [];
    expect([port.transport(new Transaction()), passed]).toEqual(['ok', left]);
  }
});
