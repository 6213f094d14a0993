import type { SvdPeripheral } from '@coldsim/board';
import { defineRegisters, formatSize, hex } from '@coldsim/core';
import { table } from '../table.js';
import type { Report } from './reports.js';

/** The registers that a stub of each peripheral would have. */
export function reportSvd(found: readonly SvdPeripheral[]): Report {
  const peripherals = found.map(({ name, base, size, registers, omitted }) => ({
    name,
    base,
    size,
    registers: defineRegisters(registers).registers.map(({ name, offset, bytes, reset, spec, fields }) => ({
      name,
      offset,
      bytes,
      access: spec.access ?? 'rw',
      reset,
      fields: fields.map(({ name, high, low, access }) => ({ name, high, low, access })),
    })),
    omitted,
  }));
  const sections = peripherals.map(({ name, base, size, registers, omitted }) => {
    const rows = registers.map(({ name, offset, bytes, access, reset, fields }) => [
      hex(offset, 4),
      name,
      access,
      hex(reset, 2 * bytes),
      fields.map(({ name, high, low }) => `${name}[${high === low ? low : `${high}:${low}`}]`).join(' '),
    ]);
    const others = omitted.length === 0 ? '' : table('Left out, as they overlap or do not fit', [[omitted.join(' ')]]);
    return table(`${name}: ${formatSize(size)} at ${hex(base)}`, rows) + others;
  });
  return { data: { peripherals }, text: sections.join('\n') };
}
