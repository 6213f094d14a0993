import { hex } from '@coldsim/core';
import { claim, identifier } from '../identifiers.js';
import type { ExportTitle, MappedBlock, MappedRegister } from './register-map.js';

type Macro = readonly [name: string, body: string, parameter?: string];

/** A header of macros alone, for C and C++. */
export function toCHeader({ board, chip, mbar }: ExportTitle, blocks: readonly MappedBlock[]): string {
  const guard = `COLDSIM_${identifier(board).toUpperCase()}_H`;
  const taken = new Set([guard, 'MBAR']);
  const define = ([name, body, parameter = '']: Macro): string => `#define ${claim(name, taken)}${parameter} ${body}`;
  return [
    `/* The registers of ${board.replace(/[^\w .-]/g, '_')}, an ${chip}. Written by coldsim export. */`,
    `#ifndef ${guard}`,
    `#define ${guard}`,
    '',
    '#include <stdint.h>',
    '',
    '#ifndef MBAR',
    `#define MBAR ${hex(mbar)}u`,
    '#endif',
    ...blocks.flatMap((block) => ['', ...macrosOf(block).map(define)]),
    '',
    '#endif',
    '',
  ].join('\n');
}

function macrosOf({ name: block, base, followsMbar, registers, interrupts }: MappedBlock): Macro[] {
  const cell = ({ offset, layout }: MappedRegister, step = ''): string =>
    `(*(volatile uint${8 * layout.bytes}_t *)(${block}_BASE + ${hex(offset, 2)}${step}))`;
  const extras = registers.flatMap((register): Macro[] => {
    const { key, index, bytes, spec, fields } = register.layout;
    if (index > 0) return [];
    const name = `${block}_${identifier(key)}`;
    const array: Macro[] =
      spec.count === undefined ? [] : [[name, cell(register, ` + ${spec.stride ?? bytes} * (n)`), '(n)']];
    const bits = fields.flatMap((field): Macro[] => [
      [`${name}_${identifier(field.name)}_MASK`, `${hex(field.mask, 2 * bytes)}u`],
      [`${name}_${identifier(field.name)}_SHIFT`, `${field.low}`],
    ]);
    return [...array, ...bits];
  });
  // Where names clash, the registers come first and keep theirs.
  return [
    [`${block}_BASE`, followsMbar ? `((MBAR) + ${hex(base, 4)})` : `${hex(base)}u`],
    ...registers.map((register): Macro => [`${block}_${register.name}`, cell(register)]),
    ...interrupts.map(({ name, source }): Macro => [`${name}_SOURCE`, `${source}`]),
    ...extras,
  ];
}
