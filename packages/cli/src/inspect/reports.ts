import type { Image, Machine } from '@coldsim/board';
import { formatFrequency, formatSize, hex, type Clock, type Component } from '@coldsim/core';
import { memoryMap } from './memory-map.js';
import { table } from '../table.js';

/** The same facts for scripts and for people. */
export interface Report {
  readonly data: object;
  readonly text: string;
}

export function reportBoard(machine: Machine, name: string): Report {
  const blocks = [...machine.blocks.values()].map((block) => ({
    name: block.name,
    class: block.constructor.name,
    clock: block.clock.name,
    reset: block.context.resetDomain.name,
  }));
  const clocks = machine.clocks.map(({ name, parent, frequency, running }) => ({
    name,
    parent: parent?.name,
    frequency,
    running,
  }));
  const map = memoryMap(machine);
  const sections = [
    `${name}: an ${machine.chip.name} that starts from ${machine.start === 'reset' ? 'reset' : 'the monitor'}\n`,
    table('Blocks (name, class, clock, reset)', blocks.map(Object.values)),
    table(
      'Clocks',
      machine.clocks.map((clock) => [
        indent(clock) + clock.name,
        formatFrequency(clock.frequency),
        clock.running ? '' : 'stopped',
      ]),
    ),
    table(
      'Memory map, as the firmware finds it',
      map.map(({ start, size, port, mbarOffset }) => [
        range(start, size),
        formatSize(size),
        port,
        mbarOffset === undefined ? '' : `MBAR + ${hex(mbarOffset, 5)}`,
      ]),
    ),
  ];
  return {
    data: { name, chip: machine.chip.name, start: machine.start, blocks, clocks, memoryMap: map },
    text: sections.join('\n'),
  };
}

export function reportBlock(block: Component): Report {
  const ports = [...block.context.ports].map(([name, { kind, links }]) => ({
    name,
    kind,
    links: links.map((link) => link.name),
  }));
  const registers = block.context.banks
    .flatMap((bank) => bank.inspect())
    .map(({ register: { name, offset, bytes }, value }) => ({ name, offset, bytes, value }));
  const sections = [
    `${block.name}: ${block.constructor.name}, on the clock ${block.clock.name}\n`,
    table(
      'Ports',
      ports.map(({ name, kind, links }) => [name, kind, links.join(', ')]),
    ),
    table(
      'Registers',
      registers.map(({ name, offset, bytes, value }) => [hex(offset, 4), name, hex(value, 2 * bytes)]),
    ),
  ];
  return { data: { name: block.name, class: block.constructor.name, ports, registers }, text: sections.join('\n') };
}

export function reportImage({ name, format, entry, segments, symbols }: Image): Report {
  const stored = segments
    .filter(({ bytes }) => bytes.length > 0)
    .map(({ address, bytes }) => ({ address, size: bytes.length }));
  const start = entry === undefined ? 'no entry point' : `entry ${hex(entry)} ${symbols.describe(entry) ?? ''}`.trim();
  const title = `${name}: ${format}, ${start}, ${symbols.all.length} symbols`;
  return {
    data: { name, format, entry, segments: stored, symbols: symbols.all.length },
    text: table(
      title,
      stored.map(({ address, size }) => [range(address, size), formatSize(size)]),
    ),
  };
}

function indent({ parent }: Clock): string {
  return parent === undefined ? '' : `  ${indent(parent)}`;
}

function range(start: number, size: number): string {
  return `${hex(start)}-${hex(start + size - 1)}`;
}
