import { defineRegisters, type Registers, type RegisterSpec } from '@coldsim/core';
import { numberedBits } from '../common/fields.js';

const ICR_FIELDS = { IL: [5, 3], IP: [2, 0] } as const;
const VECTOR = { width: 8, access: 'ro', fields: { VECTOR: [7, 0] } } as const;

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
export type IcrName = `ICR${Exclude<Digit, 0> | `${1 | 2 | 3 | 4 | 5}${Digit}` | 60 | 61 | 62 | 63}`;
type IcrSpec = RegisterSpec & { readonly fields: typeof ICR_FIELDS };

/** Sources 1 to this one come from the edge port, each fixed at the level of its number. */
export const LAST_FIXED_SOURCE = 7;

const ICRS = Object.fromEntries(
  Array.from({ length: 63 }, (_, index) => {
    const source = index + 1;
    const access = source <= LAST_FIXED_SOURCE ? 'ro' : 'rw';
    return [`ICR${source}`, { offset: 0x40 + source, width: 8, access, fields: ICR_FIELDS }];
  }),
) as Record<IcrName, IcrSpec>;

export const REGISTERS = defineRegisters({
  IPRH: { offset: 0x00, access: 'ro', fields: numberedBits('INT', 32, 63, 0) },
  IPRL: { offset: 0x04, access: 'ro', fields: numberedBits('INT', 1, 31) },
  IMRH: { offset: 0x08, reset: 0xffffffff, fields: numberedBits('INT_MASK', 32, 63, 0) },
  IMRL: {
    offset: 0x0c,
    reset: 0xffffffff,
    fields: { ...numberedBits('INT_MASK', 1, 31), MASKALL: 0 } as Record<`INT_MASK${number}` | 'MASKALL', number>,
  },
  INTFRCH: { offset: 0x10, fields: numberedBits('INTFRC', 32, 63, 0) },
  INTFRCL: { offset: 0x14, fields: numberedBits('INTFRC', 1, 31) },
  IRLR: { offset: 0x18, width: 8, access: 'ro', fields: { IRQ: [7, 1] } },
  IACKLPR: { offset: 0x19, width: 8, access: 'ro', fields: { LEVEL: [6, 4], PRI: [3, 0] } },
  ...ICRS,
  SWIACK: { offset: 0xe0, ...VECTOR },
  L1IACK: { offset: 0xe4, ...VECTOR },
  L2IACK: { offset: 0xe8, ...VECTOR },
  L3IACK: { offset: 0xec, ...VECTOR },
  L4IACK: { offset: 0xf0, ...VECTOR },
  L5IACK: { offset: 0xf4, ...VECTOR },
  L6IACK: { offset: 0xf8, ...VECTOR },
  L7IACK: { offset: 0xfc, ...VECTOR },
});

export type IntcRegisters = Registers<typeof REGISTERS.specs>;
