import { defineRegisters, type Registers } from '@coldsim/core';
import { inBitOrder } from '../common/fields.js';
import { FIFO_CONTROL, fifoStatusFields } from '../common/fifo-controller.js';

const INTERRUPTS = { IPC: 15, DB: 10, RXRDY_FU: 9, TXRDY: 8, DEOF: 7, ERR: 6 } as const;

const STATUS = inBitOrder({ ...fifoStatusFields(0), TXW: 14, TAG: { bits: [13, 12], access: 'ro' }, RXW: 6 });
const CONTROL = inBitOrder({ ...FIFO_CONTROL, RXW_MSK: 21, TXW_MSK: 18, CNTR: [15, 0] });

export const REGISTERS = defineRegisters({
  MR1: { offset: 0x00, width: 8, banked: true, fields: { RXRTS: 7, RXIRQ: 6, ERR: 5, PM: [4, 3], PT: 2, BC: [1, 0] } },
  MR2: { offset: 0x00, width: 8, banked: true, fields: { CM: [7, 6], TXRTS: 5, TXCTS: 4, SB: [3, 0] } },
  SR: {
    offset: 0x04,
    width: 16,
    access: 'ro',
    fields: {
      RB_NEOF: 15,
      FE_PHYERR: 14,
      PE_CRCERR: 13,
      OE: 12,
      TXEMP_URERR: 11,
      TXRDY: 10,
      FU: 9,
      RXRDY: 8,
      CDE_DEOF: 7,
      ERR: 6,
    },
  },
  CSR: { offset: 0x04, width: 8, access: 'wo', fields: { RCSEL: [7, 4], TCSEL: [3, 0] } },
  CR: { offset: 0x08, width: 8, access: 'pulse', fields: { MISC: [6, 4], TXC: [3, 2], RXC: [1, 0] } },
  RB: { offset: 0x0c, access: 'ro' },
  TB: { offset: 0x0c, access: 'pulse' },
  IPCR: { offset: 0x10, width: 8, access: 'ro', reset: 0x0c, fields: { SYNC: 7, D_CTS: 4, CTS: 0 } },
  ACR: { offset: 0x10, width: 8, access: 'wo', fields: { IEC0: 0 } },
  ISR: { offset: 0x14, width: 16, access: 'ro', fields: INTERRUPTS },
  IMR: { offset: 0x14, width: 16, access: 'wo', fields: INTERRUPTS },
  CTUR: { offset: 0x18, width: 8, access: 'wo', fields: { CT: [7, 0] } },
  CTLR: { offset: 0x1c, width: 8, access: 'wo', fields: { CT: [7, 0] } },
  IP: { offset: 0x34, width: 8, access: 'ro', fields: { LPWR_B: 7, TGL: 6, CTS: 0 } },
  OPSET: { offset: 0x38, width: 8, access: 'pulse', fields: { RTS: 0 } },
  OPRESET: { offset: 0x3c, width: 8, access: 'pulse', fields: { RTS: 0 } },
  SICR: { offset: 0x40, width: 8, fields: { ACRB: 7, AWR: 6, DTS1: 5, SHDIR: 4, SIM: [2, 0] } },
  IRCR1: { offset: 0x44, width: 8, fields: { FD: 2, SIPEN: 1, SPUL: 0 } },
  IRCR2: { offset: 0x48, width: 8, fields: { SIPREQ: 2, ABORT: 1, NXTEOF: 0 } },
  IRSDR: { offset: 0x4c, width: 8, fields: { IRSTIM: [7, 0] } },
  IRMDR: { offset: 0x50, width: 8, fields: { FREQ: 7, M_FDIV: [6, 0] } },
  IRFDR: { offset: 0x54, width: 8, fields: { F_FDIV: [3, 0] } },
  RFCNT: { offset: 0x58, width: 16, access: 'ro', fields: { CNT: [8, 0] } },
  TFCNT: { offset: 0x5c, width: 16, access: 'ro', fields: { CNT: [8, 0] } },
  RFDR: { offset: 0x60 },
  RFSR: { offset: 0x64, width: 16, access: 'w1c', fields: STATUS },
  RFCR: { offset: 0x68, reset: 0x01000100, fields: CONTROL },
  RFAR: { offset: 0x6e, width: 16, fields: { ALARM: [8, 0] } },
  RFRP: { offset: 0x72, width: 16, fields: { READ: [8, 0] } },
  RFWP: { offset: 0x76, width: 16, fields: { WRITE: [8, 0] } },
  RLRFP: { offset: 0x7a, width: 16, fields: { LRFP: [8, 0] } },
  RLWFP: { offset: 0x7e, width: 16, fields: { LWFP: [8, 0] } },
  TFDR: { offset: 0x80 },
  TFSR: { offset: 0x84, width: 16, access: 'w1c', fields: STATUS },
  TFCR: { offset: 0x88, reset: 0x01000100, fields: { WFR: 29, ...CONTROL } },
  TFAR: { offset: 0x8e, width: 16, fields: { ALARM: [8, 0] } },
  TFRP: { offset: 0x92, width: 16, fields: { READ: [8, 0] } },
  TFWP: { offset: 0x96, width: 16, fields: { WRITE: [8, 0] } },
  TLRFP: { offset: 0x9a, width: 16, fields: { LRFP: [8, 0] } },
  TLWFP: { offset: 0x9e, width: 16, fields: { LWFP: [8, 0] } },
});

export type PscRegisters = Registers<typeof REGISTERS.specs>;

export const FIFO_SIZE = 512;

/** SICR[SIM]. */
export const Mode = { Uart: 0, Modem8: 1, Modem16: 2, Ac97: 3, Sir: 4, Mir: 5, Fir: 6 } as const;

/** MR2[CM]. */
export const Channel = { Normal: 0, Echo: 1, LocalLoop: 2, RemoteLoop: 3 } as const;

/** Whether MR2[CM] sends the received data back, and so cuts the transmitter off from the line. */
export function echoes(route: number): boolean {
  return route === Channel.Echo || route === Channel.RemoteLoop;
}

/** CR[MISC]. */
export const Command = {
  ResetModePointer: 1,
  ResetReceiver: 2,
  ResetTransmitter: 3,
  ResetErrors: 4,
  ResetBreakChange: 5,
  StartBreak: 6,
  StopBreak: 7,
} as const;

/** The bits of SR, under each of their names. */
export const SR = {
  RB: 0x8000,
  NEOF: 0x8000,
  FE: 0x4000,
  PHYERR: 0x4000,
  PE: 0x2000,
  CRCERR: 0x2000,
  OE: 0x1000,
  TXEMP: 0x0800,
  URERR: 0x0800,
  TXRDY: 0x0400,
  FU: 0x0200,
  RXRDY: 0x0100,
  DEOF: 0x0080,
  ERR: 0x0040,
} as const;
