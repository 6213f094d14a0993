import { defineRegisters, type Registers } from '@coldsim/core';
import { ro } from '../../common/fields.js';

const EVENTS = {
  SERR: 15,
  TIMEOUT: 14,
  LENCHG: 13,
  FOVW: 6,
  LINKCHG: 5,
  RXOVW: 4,
  TER: 3,
  TOK: 2,
  RER: 1,
  ROK: 0,
} as const;

export type Rtl8139Event = keyof typeof EVENTS;

const ignored = (bits: number): { bits: number; unmodelled: true } => ({ bits, unmodelled: true });

/** The version bits of TCR for an RTL8139C. */
const VERSION = 0x74000000;

export const REGISTERS = defineRegisters({
  IDR: { offset: 0x00, width: 8, count: 6 },
  MAR: { offset: 0x08, width: 8, count: 8 },
  TSD: {
    offset: 0x10,
    count: 4,
    reset: 0x2000,
    fields: {
      ...{ CRS: ro(31), TABT: ro(30), OWC: ro(29), NCC: ro([27, 24]) },
      ...{ ERTXTH: [21, 16], TOK: ro(15), TUN: ro(14), OWN: 13, SIZE: [12, 0] },
    },
  },
  TSAD: { offset: 0x20, count: 4 },
  RBSTART: { offset: 0x30 },
  CR: { offset: 0x37, width: 8, fields: { RST: { bits: 4, access: 'pulse' }, RE: 3, TE: 2, BUFE: ro(0) } },
  CAPR: { offset: 0x38, width: 16, reset: 0xfff0 },
  CBR: { offset: 0x3a, width: 16, access: 'ro' },
  IMR: { offset: 0x3c, width: 16, fields: EVENTS },
  ISR: { offset: 0x3e, width: 16, access: 'w1c', fields: EVENTS },
  TCR: {
    offset: 0x40,
    reset: VERSION,
    fields: {
      ...{ VERSION: ro([30, 26]), IFG: [25, 24], LBK: [18, 17], CRC: 16, MXDMA: [10, 8], TXRR: [7, 4] },
      CLRABT: { bits: 0, access: 'pulse' },
    },
  },
  RCR: {
    offset: 0x44,
    fields: {
      ...{ RXFTH: [15, 13], RBLEN: [12, 11], MXDMA: [10, 8], WRAP: 7 },
      ...{ AER: 5, AR: 4, AB: 3, AM: 2, APM: 1, AAP: 0 },
    },
  },
  TCTR: { offset: 0x48 },
  MPC: { offset: 0x4c, access: 'ro' },
  CR9346: { offset: 0x50, width: 8, fields: { EEM: [7, 6], EECS: 3, EESK: 2, EEDI: 1, EEDO: ro(0) } },
  CONFIG0: { offset: 0x51, width: 8 },
  CONFIG1: { offset: 0x52, width: 8, reset: 0x0d },
  TIMERINT: { offset: 0x54 },
  MSR: { offset: 0x58, width: 8, fields: { TXFCE: ignored(7), RXFCE: 6, SPEED_10: ro(3), LINKB: ro(2) } },
  CONFIG3: { offset: 0x59, width: 8, fields: { OTHER: [7, 6], MAGIC: ignored(5), LINKUP: ignored(4), BUS: [3, 0] } },
  CONFIG4: { offset: 0x5a, width: 8 },
  HLTCLK: { offset: 0x5b, width: 8 },
  MULINT: { offset: 0x5c, width: 16 },
  TSAD_SUMMARY: { offset: 0x60, width: 16, access: 'ro' },
  BMCR: { offset: 0x62, width: 16 },
  BMSR: { offset: 0x64, width: 16, access: 'ro' },
  ANAR: { offset: 0x66, width: 16 },
  ANLPAR: { offset: 0x68, width: 16, access: 'ro' },
  ANER: { offset: 0x6a, width: 16, access: 'ro' },
  CSCR: { offset: 0x74, width: 16 },
  CONFIG5: { offset: 0xd8, width: 8 },
});

export type Rtl8139Registers = Registers<typeof REGISTERS.specs>;
