import { readFileSync } from 'node:fs';
import { KiB, ms, us } from '@coldsim/core';
import { Ram, Rtl8139 } from '@coldsim/peripherals';
import { expect, test } from 'vitest';
import { parseImage } from '../loaders/index.js';
import { boot } from '../testing/boot.js';
import { bare, m5484lite, m5485evb } from './index.js';

const firmware = readFileSync(new URL('firmware/resident.elf', import.meta.url));

test.each([
  ['m5484lite', 'fast', m5484lite],
  ['m5484lite', 'timed', m5484lite],
  ['m5485evb', 'fast', m5485evb],
] as const)('%s takes firmware that runs from its flash through every step (%s)', async (_name, timing, stock) => {
  const board = stock.extend((board) => void board.pci(17, board.add('card', Rtl8139)));
  const machine = await boot(board, { firmware, timing, fatal: ['warning', 'error'] });
  expect(machine.run(ms(100))).toMatchObject({ reason: 'exit', status: 0 });
  const [paging, entry, cards, pci, ticks] = machine.console.text.split('\n');
  expect([entry, cards, pci]).toEqual(['entry e0000008', 'SD ff, CompactFlash ffff', 'PCI 1']);
  // 30 entries are not locked, so at least 10 of the 40 pages miss a second time.
  expect(Number(/^sum 820, misses (\d+)$/.exec(paging)?.[1])).toBeGreaterThanOrEqual(50);
  expect(ticks).toMatch(/^ticks 100[0-2]\d us$/);
});

test('hit counts and interrupt latency agree with what the firmware sees', async () => {
  const machine = await boot(m5484lite, { firmware, timing: 'timed' });
  const { instructionTlb, dataTlb, instructionCache } = machine.cpu.measureMemory();
  machine.run(ms(100));
  expect(machine.console.text).toContain(`misses ${instructionTlb.misses + dataTlb.misses}\n`);
  expect(instructionTlb.misses).toBeGreaterThanOrEqual(10);
  expect(instructionCache.misses).toBeGreaterThanOrEqual(40);
  expect(instructionCache.hitRate).toBeGreaterThan(0.9);
  const { count, max } = machine.get('intc').latency(61);
  expect([count, max < us(1)]).toEqual([2, true]);
});

test("bare has memory where dBUG leaves a core SRAM for a program's first stack, unless a device is put there", () => {
  const STACK = 0x2000_1ffc;
  const plain = bare.build();
  plain.memory.write(STACK, 0x1234_5678);
  expect(plain.memory.read(STACK)).toBe(0x1234_5678);

  const place = { base: 0x2000_0000, size: KiB(64) };
  const fitted = bare.extend((board) => board.flexbus(1, board.add('nvram', Ram, { size: place.size }), place)).build();
  fitted.memory.write(STACK, 0x1234_5678);
  expect(fitted.get('nvram').memory.bytes[0x1fff]).toBe(0x78);
});

test('a double fault before the flash is mapped comes with its likely cause', async () => {
  const hintsAfter = async (firmware: Parameters<typeof boot>[1]['firmware']) => {
    const machine = await boot(m5485evb, { firmware });
    expect(machine.run(ms(1)).reason).toBe('fault');
    return machine.diagnostics.withCode('failed-boot').map(({ message }) => message);
  };
  const raw = (...words: number[]) =>
    parseImage(Uint8Array.from(words.flatMap((word) => [word >> 8, word])), { name: 'app.bin', loadAddress: 0 });

  const linkedForRam = readFileSync(new URL('../firmware/shell.elf', import.meta.url));
  expect(await hintsAfter(linkedForRam)).toEqual([expect.stringMatching(/no reset vectors.*linked for RAM.*bare/)]);
  expect(await hintsAfter(raw(0, 0x1000, 0, 0x401))).toEqual([expect.stringMatching(/0x00000401.*app\.bin/)]);
  expect(await hintsAfter([])).toEqual([]);
});
