import { defineRegisters, type Registers } from '@coldsim/core';
import { numberedBits } from '../common/fields.js';

/** Each port's place in a group of port registers, and its lowest and highest bit. */
const PORTS = {
  FBCTL: { index: 0x0, low: 0, high: 7 },
  FBCS: { index: 0x1, low: 1, high: 5 },
  DMA: { index: 0x2, low: 0, high: 3 },
  FEC0H: { index: 0x4, low: 0, high: 7 },
  FEC0L: { index: 0x5, low: 0, high: 7 },
  FEC1H: { index: 0x6, low: 0, high: 7 },
  FEC1L: { index: 0x7, low: 0, high: 7 },
  FECI2C: { index: 0x8, low: 0, high: 3 },
  PCIBG: { index: 0x9, low: 0, high: 4 },
  PCIBR: { index: 0xa, low: 0, high: 4 },
  PSC3PSC2: { index: 0xc, low: 0, high: 7 },
  PSC1PSC0: { index: 0xd, low: 0, high: 7 },
  DSPI: { index: 0xe, low: 0, high: 6 },
} as const;

export type PortName = keyof typeof PORTS;
export const PORT_NAMES = Object.keys(PORTS) as PortName[];

/** The bits that a port has. */
export function portMask(port: PortName): number {
  const { low, high } = PORTS[port];
  return (2 << high) - (1 << low);
}

type PortRegisters<Group extends string> = {
  readonly [Port in PortName as `${Group}_${Port}`]: {
    readonly offset: number;
    readonly fields: Record<`${Group}_${Port}${number}`, number>;
  };
};

function portRegisters<Group extends 'PODR' | 'PDDR' | 'PPDSDR' | 'PCLRR'>(
  group: Group,
  base: number,
): PortRegisters<Group> {
  const entries = PORT_NAMES.map((port) => {
    const { index, low, high } = PORTS[port];
    const name = `${group}_${port}`;
    // PCLRR is written with ones wherever nothing is to happen, so none of its bits counts as reserved.
    const fields = group === 'PCLRR' ? numberedBits(name, 0, 7) : numberedBits(name, low, high);
    const access = group === 'PODR' || group === 'PDDR' ? 'rw' : 'ro';
    return [name, { offset: base + index, width: 8, access, reset: group === 'PODR' ? portMask(port) : 0, fields }];
  });
  return Object.fromEntries(entries) as PortRegisters<Group>;
}

const ASSIGNMENT_REGISTERS = {
  PAR_FBCTL: {
    offset: 0x40,
    width: 16,
    reset: 0x5577,
    fields: {
      PAR_BWE3: 14,
      PAR_BWE2: 12,
      PAR_BWE1: 10,
      PAR_BWE0: 8,
      PAR_OE: 6,
      PAR_RWB: [5, 4],
      PAR_TA: 2,
      PAR_ALE: [1, 0],
    },
  },
  PAR_FBCS: {
    offset: 0x42,
    width: 8,
    reset: 0x3e,
    fields: { PAR_CS5: 5, PAR_CS4: 4, PAR_CS3: 3, PAR_CS2: 2, PAR_CS1: 1 },
  },
  PAR_DMA: {
    offset: 0x43,
    width: 8,
    fields: { PAR_DACK1: [7, 6], PAR_DACK0: [5, 4], PAR_DREQ1: [3, 2], PAR_DREQ0: [1, 0] },
  },
  PAR_FECI2CIRQ: {
    offset: 0x44,
    width: 16,
    reset: 0x03c3,
    fields: {
      PAR_E07: 15,
      PAR_E0MII: 14,
      PAR_E0MDIO: 13,
      PAR_E0MDC: 12,
      PAR_E17: 11,
      PAR_E1MII: 10,
      PAR_E1MDIO: [9, 8],
      PAR_E1MDC: [7, 6],
      PAR_SDA: 3,
      PAR_SCL: 2,
      PAR_IRQ6: 1,
      PAR_IRQ5: 0,
    },
  },
  PAR_PCIBG: {
    offset: 0x48,
    width: 16,
    fields: { PAR_PCIBG4: [9, 8], PAR_PCIBG3: [7, 6], PAR_PCIBG2: [5, 4], PAR_PCIBG1: [3, 2], PAR_PCIBG0: [1, 0] },
  },
  PAR_PCIBR: {
    offset: 0x4a,
    width: 16,
    fields: { PAR_PCIBR4: [9, 8], PAR_PCIBR3: [7, 6], PAR_PCIBR2: [5, 4], PAR_PCIBR1: [3, 2], PAR_PCIBR0: [1, 0] },
  },
  PAR_PSC3: { offset: 0x4c, width: 8, fields: { PAR_CTS3: [7, 6], PAR_RTS3: [5, 4], PAR_RXD3: 3, PAR_TXD3: 2 } },
  PAR_PSC2: { offset: 0x4d, width: 8, fields: { PAR_CTS2: [7, 6], PAR_RTS2: [5, 4], PAR_RXD2: 3, PAR_TXD2: 2 } },
  PAR_PSC1: { offset: 0x4e, width: 8, fields: { PAR_CTS1: [7, 6], PAR_RTS1: [5, 4], PAR_RXD1: 3, PAR_TXD1: 2 } },
  PAR_PSC0: { offset: 0x4f, width: 8, fields: { PAR_CTS0: [7, 6], PAR_RTS0: [5, 4], PAR_RXD0: 3, PAR_TXD0: 2 } },
  PAR_DSPI: {
    offset: 0x50,
    width: 16,
    fields: {
      PAR_CS5: 12,
      PAR_CS3: [11, 10],
      PAR_CS2: [9, 8],
      PAR_CS0: [7, 6],
      PAR_SCK: [5, 4],
      PAR_SIN: [3, 2],
      PAR_SOUT: [1, 0],
    },
  },
  PAR_TIMER: {
    offset: 0x52,
    width: 8,
    reset: 0x3f,
    fields: { PAR_TIN3: [5, 4], PAR_TOUT3: 3, PAR_TIN2: [2, 1], PAR_TOUT2: 0 },
  },
} as const;

export type AssignmentRegister = keyof typeof ASSIGNMENT_REGISTERS;
export const ASSIGNMENT_REGISTER_NAMES = Object.keys(ASSIGNMENT_REGISTERS) as AssignmentRegister[];

/** A field of a pin assignment register. */
export type AssignmentField = {
  [Name in AssignmentRegister]: readonly [Name, keyof (typeof ASSIGNMENT_REGISTERS)[Name]['fields']];
}[AssignmentRegister];

export const REGISTERS = defineRegisters({
  ...portRegisters('PODR', 0x00),
  ...portRegisters('PDDR', 0x10),
  ...portRegisters('PPDSDR', 0x20),
  ...portRegisters('PCLRR', 0x30),
  ...ASSIGNMENT_REGISTERS,
});

export type GpioRegisters = Registers<typeof REGISTERS.specs>;
