import { defineRegisters, type Registers, type RegisterSpec } from '@coldsim/core';
import { pulse, ro } from '../common/fields.js';

export const ENDPOINTS = [0, 1, 2, 3, 4, 5, 6] as const;
export type EndpointNumber = (typeof ENDPOINTS)[number];

/** The prefix of each set of protocol registers. Endpoint 0 has one set for both directions. */
export type ContextName = 'EP0' | `EP${Exclude<EndpointNumber, 0>}${'OUT' | 'IN'}`;

const BUS_EVENTS = { MSOF: 7, SOF: 6, RSTSTOP: 5, UPDSOF: 4, RES: 3, SUSP: 2, FTUNLCK: 1, ISOERR: 0 } as const;
const FIFO_EVENTS = { FU: 8, EMT: 7, ERR: 6, FIFOHI: 5, FIFOLO: 4, EOT: 2, EOF: 0 } as const;
const PROTOCOL_EVENTS = { EPSTALL: 7, CTROVFL: 6, ACK: 5, TRANSERR: 4, EPHALT: 3, OUT: 2, IN: 1, SETUP: 0 } as const;
export type ProtocolEvent = keyof typeof PROTOCOL_EVENTS;
export const protocolEventBit = (event: ProtocolEvent): number => 1 << PROTOCOL_EVENTS[event];

export const COUNTERS = ['PPCNT', 'DPCNT', 'CRCECNT', 'BSECNT', 'PIDECNT', 'FRMECNT', 'TXPCNT'] as const;
export type Counter = (typeof COUNTERS)[number];

const CONTEXT = {
  ACR: { offset: 0x1, width: 8, fields: { TTYPE: [1, 0] } },
  MPSR: { offset: 0x2, width: 16, fields: { ADDTRANS: [12, 11], MAXPKTSZ: [10, 0] } },
  IFR: { offset: 0x4, width: 8, fields: { IFNUM: [7, 0] } },
  SR: { offset: 0x5, width: 8, fields: { INT: 7, TXZERO: 5, CCOMP: 3, PSTALL: 2, ACTIVE: 1, HALT: 0 } },
} as const;
const SYNC_FRAME = { SFR: { offset: 0xe, width: 16, fields: { FRMNUM: [10, 0] } } } as const;

const FIFO = {
  STAT: { offset: 0x00, fields: { BYTECNT: ro([27, 16]), DIR: 7, FLUSH: pulse(1), RST: pulse(0) } },
  ISR: { offset: 0x04, access: 'w1c', fields: FIFO_EVENTS },
  IMR: { offset: 0x08, reset: 0x1f5, fields: FIFO_EVENTS },
  FRCFGR: { offset: 0x0c, fields: { BASE: [27, 16], DEPTH: [12, 0] } },
  FDR: { offset: 0x10 },
  FSR: {
    offset: 0x14,
    access: 'w1c',
    fields: {
      IP: 31,
      TXW: 30,
      FRM: ro([27, 24]),
      FAE: 23,
      RXW: 22,
      UF: 21,
      OF: 20,
      FR: ro(19),
      FU: ro(18),
      ALRM: ro(17),
      EMT: ro(16),
    },
  },
  FCR: {
    offset: 0x18,
    reset: 0x01240000,
    fields: {
      SHAD: 31,
      WFR: 29,
      TMR: { bits: 28, unmodelled: true },
      FRM: 27,
      GR: [26, 24],
      IPMSK: 23,
      FAEMSK: 22,
      RXWMSK: 21,
      UFMSK: 20,
      OFMSK: 19,
      TXWMSK: 18,
      COUNTER: [15, 0],
    },
  },
  FAR: { offset: 0x1c, fields: { ALRMP: [11, 0] } },
  FRP: { offset: 0x20, fields: { RP: [11, 0] } },
  FWP: { offset: 0x24, fields: { WP: [11, 0] } },
  LRFP: { offset: 0x28, fields: { LRFP: [11, 0] } },
  LWFP: { offset: 0x2c, fields: { LWFP: [11, 0] } },
} as const;

/** Each of `Members` under each of the prefixes. */
type Prefixed<Prefix extends string, Members> = {
  [Key in keyof Members & string as `${Prefix}${Key}`]: Members[Key];
};

function copies<Prefix extends string, Specs extends Record<string, RegisterSpec>>(
  specs: Specs,
  bases: readonly (readonly [Prefix, number])[],
): Prefixed<Prefix, Specs> {
  const entries = bases.flatMap(([prefix, base]) =>
    Object.entries(specs).map(([key, spec]) => [prefix + key, { ...spec, offset: base + spec.offset }]),
  );
  return Object.fromEntries(entries) as Prefixed<Prefix, Specs>;
}

const DIRECTED_CONTEXTS = ([1, 2, 3, 4, 5, 6] as const).flatMap((number) => [
  [`EP${number}OUT`, 0x100 + 0x30 * number] as const,
  [`EP${number}IN`, 0x118 + 0x30 * number] as const,
]);

export const REGISTERS = defineRegisters({
  USBAISR: { offset: 0x00, width: 8, fields: PROTOCOL_EVENTS },
  USBAIMR: {
    offset: 0x01,
    width: 8,
    reset: 0xff,
    fields: { EPSTALLEN: 7, CTROVFLEN: 6, ACKEN: 5, TRANSERREN: 4, EPHALTEN: 3, OUTEN: 2, INEN: 1, SETUPEN: 0 },
  },
  EPINFO: { offset: 0x03, width: 8, access: 'ro', fields: { EPNUM: [3, 1], EPDIR: 0 } },
  CFGR: { offset: 0x04, width: 8 },
  CFGAR: { offset: 0x05, width: 8, reset: 0x80, fields: { RMTWKEUP: 6, ONE: 5 } },
  SPEEDR: { offset: 0x06, width: 8, access: 'ro', fields: { SPEED: [1, 0] } },
  FRMNUMR: { offset: 0x0e, width: 16, access: 'ro', fields: { FRMNUM: [11, 0] } },
  EPTNR: {
    offset: 0x10,
    width: 16,
    fields: { EP6T: [11, 10], EP5T: [9, 8], EP4T: [7, 6], EP3T: [5, 4], EP2T: [3, 2], EP1T: [1, 0] },
  },
  IFUR: { offset: 0x14, width: 16, fields: { IFNUM: [15, 8], ALTSET: [7, 0] } },
  IFR: { offset: 0x40, width: 16, count: 32, fields: { IFNUM: [15, 8], ALTSET: [7, 0] } },
  PPCNT: { offset: 0x80, width: 16 },
  DPCNT: { offset: 0x82, width: 16 },
  CRCECNT: { offset: 0x84, width: 16 },
  BSECNT: { offset: 0x86, width: 16 },
  PIDECNT: { offset: 0x88, width: 16 },
  FRMECNT: { offset: 0x8a, width: 16 },
  TXPCNT: { offset: 0x8c, width: 16 },
  CNTOVR: {
    offset: 0x8e,
    width: 8,
    access: 'ro',
    fields: { TXPCNT: 6, FRMECNT: 5, PIDECNT: 4, BSECNT: 3, CRCECNT: 2, DPCNT: 1, PPCNT: 0 },
  },
  ...copies(CONTEXT, [['EP0', 0x100] as const]),
  BMRTR: { offset: 0x106, width: 8, access: 'ro', fields: { DIR: 7, TYPE: [6, 5], REC: [4, 0] } },
  BRTR: { offset: 0x107, width: 8, access: 'ro', fields: { BREQ: [7, 0] } },
  WVALUER: { offset: 0x108, width: 16, access: 'ro', fields: { WVALUE: [15, 0] } },
  WINDEXR: { offset: 0x10a, width: 16, access: 'ro', fields: { WINDEX: [15, 0] } },
  WLENGTHR: { offset: 0x10c, width: 16, access: 'ro', fields: { WLENGTH: [15, 0] } },
  ...copies({ ...CONTEXT, ...SYNC_FRAME }, DIRECTED_CONTEXTS),
  USBSR: { offset: 0x400, access: 'ro', fields: { SUSP: 7, ISOERREP: [3, 0] } },
  USBCR: { offset: 0x404, fields: { RAMSPLIT: 5, RAMEN: 3, RST: pulse(2), APPLOCK: 1, RESUME: pulse(0) } },
  DRAMCR: { offset: 0x408, fields: { START: pulse(31), BSY: ro(30), DSIZE: [26, 16], DADR: [9, 0] } },
  DRAMDR: { offset: 0x40c, fields: { DDAT: [7, 0] } },
  USBISR: { offset: 0x410, access: 'w1c', fields: BUS_EVENTS },
  USBIMR: { offset: 0x414, reset: 0xff, fields: BUS_EVENTS },
  ...copies(
    FIFO,
    ENDPOINTS.map((number) => [`EP${number}`, 0x440 + 0x30 * number] as const),
  ),
});

export type UsbRegisters = Registers<typeof REGISTERS.specs>;

/** One direction of one endpoint, in the protocol core. */
export type ContextRegisters = Omit<Registers<typeof CONTEXT>, 'bus' | 'bank'>;

export function contextName(number: EndpointNumber, input: boolean): ContextName {
  return number === 0 ? 'EP0' : `EP${number}${input ? 'IN' : 'OUT'}`;
}

export function contextOf(regs: UsbRegisters, name: ContextName): ContextRegisters {
  return { ACR: regs[`${name}ACR`], MPSR: regs[`${name}MPSR`], IFR: regs[`${name}IFR`], SR: regs[`${name}SR`] };
}

/** SPEEDR[SPEED]. */
export const Speed = { High: 1, Full: 2 } as const;

/** EPnACR[TTYPE]. */
export const TransferType = { Control: 0, Isochronous: 1, Bulk: 2, Interrupt: 3 } as const;

export const FIFO_RAM_SIZE = 4096;
export const DESCRIPTOR_RAM_SIZE = 1024;
