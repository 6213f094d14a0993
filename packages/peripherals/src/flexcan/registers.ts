import { defineRegisters, type Registers } from '@coldsim/core';

const BUFFER_COUNT = 16;

const MASK = { reset: 0x1fffffff, fields: { MI: [28, 0] } } as const;
/** The message buffers are RAM. */
const BUFFER_WORD = { count: BUFFER_COUNT, stride: 16, survivesReset: true } as const;

type BufferNumber = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 10 | 11 | 12 | 13 | 14 | 15;

function bufferBits<Suffix extends string>(suffix: Suffix): Record<`BUF${BufferNumber}${Suffix}`, number> {
  const bits = Array.from({ length: BUFFER_COUNT }, (_, bit) => [`BUF${bit}${suffix}`, bit]);
  return Object.fromEntries(bits.reverse()) as Record<`BUF${BufferNumber}${Suffix}`, number>;
}

export const REGISTERS = defineRegisters({
  CANMCR: {
    offset: 0x00,
    reset: 0xd890000f,
    fields: {
      MDIS: 31,
      FRZ: 30,
      HALT: 28,
      NOTRDY: { bits: 27, access: 'ro' },
      SOFTRST: { bits: 25, access: 'pulse' },
      FRZACK: { bits: 24, access: 'ro' },
      SUPV: 23,
      LPMACK: { bits: 20, access: 'ro' },
      MAXMB: [3, 0],
    },
  },
  CANCTRL: {
    offset: 0x04,
    fields: {
      PRESDIV: [31, 24],
      RJW: [23, 22],
      PSEG1: [21, 19],
      PSEG2: [18, 16],
      BOFFMSK: 15,
      ERRMSK: 14,
      CLKSRC: 13,
      LPB: 12,
      SAMP: 7,
      BOFFREC: 6,
      TSYNC: 5,
      LBUF: 4,
      LOM: 3,
      PROPSEG: [2, 0],
    },
  },
  TIMER: { offset: 0x08, fields: { TIMER: [15, 0] } },
  RXGMASK: { offset: 0x10, ...MASK },
  RX14MASK: { offset: 0x14, ...MASK },
  RX15MASK: { offset: 0x18, ...MASK },
  ERRCNT: { offset: 0x1c, fields: { RXECTR: [15, 8], TXECTR: [7, 0] } },
  ERRSTAT: {
    offset: 0x20,
    access: 'ro',
    fields: {
      BITERR: [15, 14],
      ACKERR: 13,
      CRCERR: 12,
      FRMERR: 11,
      STFERR: 10,
      TXWRN: 9,
      RXWRN: 8,
      IDLE: 7,
      TXRX: 6,
      FLTCONF: [5, 4],
      BOFFINT: { bits: 2, access: 'w1c' },
      ERRINT: { bits: 1, access: 'w1c' },
      WAKINT: 0,
    },
  },
  IMASK: { offset: 0x2a, width: 16, fields: bufferBits('M') },
  IFLAG: { offset: 0x32, width: 16, access: 'w1c', fields: bufferBits('I') },
  MB_CS: {
    offset: 0x80,
    ...BUFFER_WORD,
    fields: { CODE: [27, 24], SRR: 22, IDE: 21, RTR: 20, LENGTH: [19, 16], TIMESTAMP: [15, 0] },
  },
  MB_ID: { offset: 0x84, ...BUFFER_WORD, fields: { STANDARD: [28, 18], EXTENSION: [17, 0] } },
  MB_DATA_HIGH: { offset: 0x88, ...BUFFER_WORD },
  MB_DATA_LOW: { offset: 0x8c, ...BUFFER_WORD },
});

export type FlexCanRegisters = Registers<typeof REGISTERS.specs>;
