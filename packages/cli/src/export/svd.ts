import { hex, type Access } from '@coldsim/core';
import { escapeXml } from '../host/xml.js';
import { identifier } from '../identifiers.js';
import type { ExportTitle, MappedBlock, MappedRegister } from './register-map.js';

const ACCESSES: Record<Access, string> = {
  rw: 'read-write',
  ro: 'read-only',
  wo: 'write-only',
  w1c: 'read-write',
  pulse: 'write-only',
};

/** CMSIS-SVD 1.3, whose schema fixes the order of the elements. */
export function toSvd({ board, chip, mbar }: ExportTitle, blocks: readonly MappedBlock[]): string {
  const device = [
    ...values({ name: chip, version: '1.0', description: `The registers of ${board}, with MBAR at ${hex(mbar)}` }),
    ...element(
      'cpu',
      values({
        name: 'other',
        revision: 'r0p0',
        endian: 'big',
        mpuPresent: false,
        fpuPresent: true,
        nvicPrioBits: 3,
        vendorSystickConfig: true,
      }),
    ),
    ...values({ addressUnitBits: 8, width: 32 }),
    ...element(
      'peripherals',
      blocks.flatMap((block) => peripheral(block, mbar)),
    ),
  ];
  return ['<?xml version="1.0" encoding="UTF-8"?>', ...element('device', device, ' schemaVersion="1.3"'), ''].join(
    '\n',
  );
}

function peripheral({ name, base, followsMbar, registers, interrupts }: MappedBlock, mbar: number): string[] {
  const size = registers.reduce((end, { offset, layout }) => Math.max(end, offset + layout.bytes), 0);
  // Registers are in the order of their offsets, so an overlap is with the last one that was no alternate.
  let first: MappedRegister | undefined;
  const described = registers.flatMap((each) => {
    if (first === undefined || each.offset >= first.offset + first.layout.bytes) first = each;
    return register(each, first === each ? undefined : first.name);
  });
  return element('peripheral', [
    ...values({ name, baseAddress: hex(base + (followsMbar ? mbar : 0)) }),
    ...element('addressBlock', values({ offset: 0, size: hex(size, 1), usage: 'registers' })),
    ...interrupts.flatMap(({ name, source }) => element('interrupt', values({ name, value: source }))),
    ...element('registers', described),
  ]);
}

function register({ name, offset, reset, layout }: MappedRegister, alternateRegister: string | undefined): string[] {
  const { bytes, spec, fields } = layout;
  const { access = 'rw' } = spec;
  const described = fields.flatMap(({ name, high, low, access }) =>
    element(
      'field',
      values({
        name: identifier(name),
        bitOffset: low,
        bitWidth: high - low + 1,
        access: ACCESSES[access],
        modifiedWriteValues: access === 'w1c' ? 'oneToClear' : undefined,
      }),
    ),
  );
  return element('register', [
    ...values({
      name,
      alternateRegister,
      addressOffset: hex(offset, 1),
      size: 8 * bytes,
      access: ACCESSES[access],
      resetValue: hex(reset, 2 * bytes),
      resetMask: hex(2 ** (8 * bytes) - 1, 2 * bytes),
      modifiedWriteValues: access === 'w1c' && fields.length === 0 ? 'oneToClear' : undefined,
    }),
    ...(fields.length === 0 ? [] : element('fields', described)),
  ]);
}

function element(tag: string, lines: readonly string[], attributes = ''): string[] {
  return [`<${tag}${attributes}>`, ...lines.map((line) => `  ${line}`), `</${tag}>`];
}

function values(byTag: Record<string, string | number | boolean | undefined>): string[] {
  return Object.entries(byTag).flatMap(([tag, value]) =>
    value === undefined ? [] : `<${tag}>${escapeXml(`${value}`)}</${tag}>`,
  );
}
