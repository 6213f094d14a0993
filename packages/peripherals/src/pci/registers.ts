import { defineRegisters, type Registers } from '@coldsim/core';
import { ro, w1c } from '../common/fields.js';

const BAR_TYPE = { PREF: ro(3), RANGE: ro([2, 1]), IOM: ro(0) } as const;

/** The chip's configuration header, and the XL bus side's control registers. */
export const REGISTERS = defineRegisters({
  PCIIDR: { offset: 0x00, access: 'ro', reset: 0x58061057, fields: { DEVICEID: [31, 16], VENDORID: [15, 0] } },
  PCISCR: {
    offset: 0x04,
    reset: 0x02a00000,
    fields: {
      // Only a configuration write clears the sticky bits.
      ...{ PE: ro(31), SE: ro(30), MA: ro(29), TR: ro(28), TS: ro(27), DP: ro(24) },
      ...{ DT: ro([26, 25]), FC: ro(23), R: ro(22), '66M': ro(21), C: ro(20) },
      ...{ F: 9, S: 8, ST: ro(7), PER: 6, V: ro(5), MW: 4, SP: ro(3), B: 2, M: 1, IO: ro(0) },
    },
  },
  PCICCRIR: { offset: 0x08, access: 'ro', reset: 0x06800000, fields: { CLASSCODE: [31, 8], REVISIONID: [7, 0] } },
  PCICR1: {
    offset: 0x0c,
    fields: { BIST: ro([31, 24]), HEADERTYPE: ro([23, 16]), LATTIMER: [15, 8], CACHELINESIZE: [7, 0] },
  },
  PCIBAR0: { offset: 0x10, fields: { BAR0: [31, 18], ...BAR_TYPE } },
  PCIBAR1: { offset: 0x14, reset: 8, fields: { BAR1: [31, 30], ...BAR_TYPE } },
  PCICCPR: { offset: 0x28, fields: { PCICCP: [31, 0] } },
  PCISID: { offset: 0x2c, fields: { SUBSYSTEMID: [31, 16], VENDORID: [15, 0] } },
  PCIERBAR: { offset: 0x30, access: 'ro' },
  PCICPR: { offset: 0x34, access: 'ro' },
  PCICR2: { offset: 0x3c, fields: { MAXLAT: [31, 24], MINGNT: [23, 16], INTPIN: ro([15, 8]), INTLINE: [7, 0] } },
  PCIGSCR: {
    offset: 0x60,
    reset: 1,
    fields: {
      ...{ PE: w1c(29), SE: w1c(28), XLB2CLKIN: ro([26, 24]), CLKINRESERVED: ro([18, 16]) },
      ...{ PEE: 13, SEE: 12, PR: 0 },
    },
  },
  PCITBATR0: { offset: 0x64, fields: { BAT0: [31, 18], EN: 0 } },
  PCITBATR1: { offset: 0x68, fields: { BAT1: [31, 30], EN: 0 } },
  PCITCR: { offset: 0x6c, fields: { LD: { bits: 24, unmodelled: true }, P: 16 } },
  PCIIW0BTAR: { offset: 0x70, fields: { WBA0: [31, 24], WAM0: [23, 16], WTA0: [15, 8] } },
  PCIIW1BTAR: { offset: 0x74, fields: { WBA1: [31, 24], WAM1: [23, 16], WTA1: [15, 8] } },
  PCIIW2BTAR: { offset: 0x78, fields: { WBA2: [31, 24], WAM2: [23, 16], WTA2: [15, 8] } },
  PCIIWCR: {
    offset: 0x80,
    fields: {
      ...{ WINCTRL0_IOM: 27, WINCTRL0_PRC: [26, 25], WINCTRL0_E: 24 },
      ...{ WINCTRL1_IOM: 19, WINCTRL1_PRC: [18, 17], WINCTRL1_E: 16 },
      ...{ WINCTRL2_IOM: 11, WINCTRL2_PRC: [10, 9], WINCTRL2_E: 8 },
    },
  },
  PCIICR: { offset: 0x84, reset: 0xff, fields: { REE: 26, IAE: 25, TAE: 24, MAXRETRY: [7, 0] } },
  PCIISR: { offset: 0x88, access: 'w1c', fields: { RE: 26, IA: 25, TA: 24 } },
  PCICAR: { offset: 0xf8, fields: { E: 31, BUSNUM: [23, 16], DEVNUM: [15, 11], FUNCNUM: [10, 8], DWORD: [7, 2] } },
});

export type PciRegisters = Registers<typeof REGISTERS.specs>;

const CONTROL = { PCICMD: [27, 24], MAXRETRY: [23, 16], MAXBEATS: [10, 8], W: 4, DI: 0 } as const;
const ENABLES = { RC: 31, RF: 30, CM: 28, BE: 27, ME: 24, FEE: 21, SE: 20, RE: 19, TAE: 18, IAE: 17, NE: 16 } as const;
const COUNTS = { BYTESDONE: [31, 16], PKTSDONE: [15, 0] } as const;
const STATUS = { NT: 24, BE3: 23, BE2: 22, BE1: 21, FE: 20, SE: 19, RE: 18, TA: 17, IA: 16 } as const;
const FIFO_STATUS = {
  ...{ IP: 31, TXW: 30, FAE: 23, RXW: 22, UF: 21, OF: 20 },
  ...{ FR: ro(19), FULL: ro(18), ALARM: ro(17), EMPTY: ro(16) },
} as const;
// prettier-ignore
const FIFO_CONTROL = {
  WFR: 29, GR: [26, 24], IP_MASK: 23, FAE_MASK: 22, RXW_MASK: 21, UF_MASK: 20, OF_MASK: 19, TXW_MASK: 18,
} as const;

/** The CommBus side: an engine and a FIFO in each direction. */
export const COMM_REGISTERS = defineRegisters({
  PCITPSR: { offset: 0x00, fields: { PKTSIZE: [31, 16] } },
  PCITSAR: { offset: 0x04, fields: { STARTADD: [31, 0] } },
  PCITTCR: { offset: 0x08, reset: 0x07000000, fields: CONTROL },
  PCITER: { offset: 0x0c, fields: ENABLES },
  PCITNAR: { offset: 0x10, access: 'ro', fields: { NEXTADDRESS: [31, 0] } },
  PCITLWR: { offset: 0x14, access: 'ro', fields: { LASTWORD: [31, 0] } },
  PCITDCR: { offset: 0x18, access: 'ro', fields: COUNTS },
  PCITSR: { offset: 0x1c, access: 'w1c', fields: STATUS },
  PCITFDR: { offset: 0x40, fields: { FIFODATAWORD: [31, 0] } },
  PCITFSR: { offset: 0x44, access: 'w1c', reset: 0x00030000, fields: FIFO_STATUS },
  PCITFCR: { offset: 0x48, reset: 0x01000000, fields: FIFO_CONTROL },
  PCITFAR: { offset: 0x4c, fields: { ALARM: [11, 0] } },
  PCITFRPR: { offset: 0x50, fields: { READPTR: [6, 0] } },
  PCITFWPR: { offset: 0x54, fields: { WRITEPTR: [6, 0] } },
  PCIRPSR: { offset: 0x80, fields: { PKTSIZE: [31, 16] } },
  PCIRSAR: { offset: 0x84, fields: { STARTADD: [31, 0] } },
  PCIRTCR: { offset: 0x88, reset: 0x0c000000, fields: { ...CONTROL, FB: 12 } },
  PCIRER: { offset: 0x8c, fields: { ...ENABLES, FE: 29 } },
  PCIRNAR: { offset: 0x90, access: 'ro', fields: { NEXTADDRESS: [31, 0] } },
  PCIRDCR: { offset: 0x98, access: 'ro', fields: COUNTS },
  PCIRSR: { offset: 0x9c, access: 'w1c', fields: STATUS },
  PCIRFDR: { offset: 0xc0, fields: { FIFODATAWORD: [31, 0] } },
  PCIRFSR: { offset: 0xc4, access: 'w1c', reset: 0x00010000, fields: FIFO_STATUS },
  PCIRFCR: { offset: 0xc8, reset: 0x01000000, fields: FIFO_CONTROL },
  PCIRFAR: { offset: 0xcc, fields: { ALARM: [6, 0] } },
  PCIRFRPR: { offset: 0xd0, fields: { READPTR: [6, 0] } },
  PCIRFWPR: { offset: 0xd4, fields: { WRITEPTR: [6, 0] } },
});

export type PciCommRegisters = Registers<typeof COMM_REGISTERS.specs>;
