import { defineRegisters, type Registers } from '@coldsim/core';
import { inBitOrder } from '../common/fields.js';
import { FIFO_CONTROL, fifoStatusFields } from '../common/fifo-controller.js';

export const EVENTS = {
  HBERR: 31,
  BABR: 30,
  BABT: 29,
  GRA: 28,
  TXF: 27,
  MII: 23,
  LC: 21,
  RL: 20,
  XFUN: 19,
  XFERR: 18,
  RFERR: 17,
} as const;

export type FecEvent = keyof typeof EVENTS;

const STATUS = fifoStatusFields(16);
const CONTROL = { ...FIFO_CONTROL, COUNTER: [15, 0] } as const;

/** Counters that RMON keeps in both directions, in order. */
export const RMON_SIZES = [
  'P64',
  'P65TO127',
  'P128TO255',
  'P256TO511',
  'P512TO1023',
  'P1024TO2047',
  'P_GTE2048',
] as const;
const RMON = ['DROP', 'PACKETS', 'BC_PKT', 'MC_PKT', 'CRC_ALIGN', 'UNDERSIZE', 'OVERSIZE', 'FRAG', 'JAB'] as const;
// prettier-ignore
const IEEE_T = [
  'DROP', 'FRAME_OK', '1COL', 'MCOL', 'DEF', 'LCOL', 'EXCOL', 'MACERR', 'CSERR', 'SQE', 'FDXFC', 'OCTETS_OK',
] as const;
const IEEE_R = ['DROP', 'FRAME_OK', 'CRC', 'ALIGN', 'MACERR', 'FDXFC', 'OCTETS_OK'] as const;

/** Consecutive longwords of the MIB RAM. */
function counters<Prefix extends string, Name extends string>(
  prefix: Prefix,
  start: number,
  names: readonly Name[],
): Record<`${Prefix}_${Name}`, { offset: number; survivesReset: true }> {
  const entries = names.map((name, index) => [`${prefix}_${name}`, { offset: start + 4 * index, survivesReset: true }]);
  return Object.fromEntries(entries);
}

export const REGISTERS = defineRegisters({
  EIR: { offset: 0x004, access: 'w1c', fields: EVENTS },
  EIMR: { offset: 0x008, fields: EVENTS },
  ECR: { offset: 0x024, fields: { ETHER_EN: 1, RESET: 0 } },
  MMFR: {
    offset: 0x040,
    fields: { ST: [31, 30], OP: [29, 28], PA: [27, 23], RA: [22, 18], TA: [17, 16], DATA: [15, 0] },
  },
  MSCR: { offset: 0x044, fields: { DIS_PREAMBLE: 7, MII_SPEED: [6, 1] } },
  MIBC: { offset: 0x064, reset: 0xc0000000, fields: { MIB_DISABLE: 31, MIB_IDLE: { bits: 30, access: 'ro' } } },
  RCR: {
    offset: 0x084,
    reset: 0x05ee0001,
    fields: { MAX_FL: [26, 16], FCE: 5, BC_REJ: 4, PROM: 3, MII_MODE: 2, DRT: 1, LOOP: 0 },
  },
  RHR: { offset: 0x088, access: 'ro', fields: { FCE: 31, MULTCAST: 30, HASH: [29, 24] } },
  TCR: { offset: 0x0c4, fields: { RFC_PAUSE: { bits: 4, access: 'ro' }, TFC_PAUSE: 3, FDEN: 2, HBC: 1, GTS: 0 } },
  PALR: { offset: 0x0e4, fields: { PADDR1: [31, 0] } },
  PAHR: { offset: 0x0e8, reset: 0x8808, fields: { PADDR2: [31, 16], TYPE: { bits: [15, 0], access: 'ro' } } },
  OPD: { offset: 0x0ec, reset: 0x10000, fields: { OPCODE: { bits: [31, 16], access: 'ro' }, PAUSE_DUR: [15, 0] } },
  IAUR: { offset: 0x118, fields: { IADDR1: [31, 0] } },
  IALR: { offset: 0x11c, fields: { IADDR2: [31, 0] } },
  GAUR: { offset: 0x120, fields: { GADDR1: [31, 0] } },
  GALR: { offset: 0x124, fields: { GADDR2: [31, 0] } },
  FECTFWR: { offset: 0x144, fields: { X_WMRK: [3, 0] } },
  FECRFDR: { offset: 0x184, fields: { FIFO_DATA: [31, 0] } },
  FECRFSR: { offset: 0x188, access: 'w1c', reset: 0x00010000, fields: inBitOrder({ ...STATUS, RXW: 22 }) },
  FECRFCR: { offset: 0x18c, reset: 0x01240000, fields: inBitOrder({ ...CONTROL, RXW_MSK: 21 }) },
  FECRLRFP: { offset: 0x190, fields: { LRFP: [9, 0] } },
  FECRLWFP: { offset: 0x194, fields: { LWFP: [9, 0] } },
  FECRFAR: { offset: 0x198, fields: { ALARM: [9, 0] } },
  FECRFRP: { offset: 0x19c, fields: { READ: [9, 0] } },
  FECRFWP: { offset: 0x1a0, fields: { WRITE: [9, 0] } },
  FECTFDR: { offset: 0x1a4, fields: { FIFO_DATA: [31, 0] } },
  FECTFSR: { offset: 0x1a8, access: 'w1c', reset: 0x00030000, fields: inBitOrder({ ...STATUS, TXW: 30 }) },
  FECTFCR: { offset: 0x1ac, reset: 0x01240000, fields: inBitOrder({ WCTL: 30, WFR: 29, ...CONTROL, TXW_MASK: 18 }) },
  FECTLRFP: { offset: 0x1b0, fields: { LRFP: [9, 0] } },
  FECTLWFP: { offset: 0x1b4, fields: { LWFP: [9, 0] } },
  FECTFAR: { offset: 0x1b8, fields: { ALARM: [9, 0] } },
  FECTFRP: { offset: 0x1bc, fields: { READ: [9, 0] } },
  FECTFWP: { offset: 0x1c0, fields: { WRITE: [9, 0] } },
  FECFRST: { offset: 0x1c4, fields: { SW_RST: 25, RST_CTL: 24 } },
  FECCTCWR: { offset: 0x1c8, fields: { CRC: 25, TFCW: 24 } },
  ...counters('RMON_T', 0x200, [...RMON, 'COL', ...RMON_SIZES, 'OCTETS']),
  ...counters('IEEE_T', 0x248, IEEE_T),
  ...counters('RMON_R', 0x280, [...RMON, 'RESVD_0', ...RMON_SIZES, 'OCTETS']),
  ...counters('IEEE_R', 0x2c8, IEEE_R),
});

export type FecRegisters = Registers<typeof REGISTERS.specs>;
