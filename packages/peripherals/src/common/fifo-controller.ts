// The FEC, the PSC and the USB share one design of FIFO controller. The USB has names of its own for the fields.
import type { FifoRegisterHooks } from '@coldsim/bus';
import type { Bits } from '@coldsim/core';
import { ro } from './fields.js';

const ROLES = {
  FDR: 'data',
  FSR: 'status',
  FCR: 'control',
  FAR: 'alarm',
  FRP: 'read',
  FWP: 'write',
  LRFP: 'lastReadFrame',
  LWFP: 'lastWriteFrame',
} as const;

/** The control fields that the FEC and the PSC both have. */
export const FIFO_CONTROL = {
  TIMER: { bits: 28, unmodelled: true },
  FRMEN: 27,
  GR: [26, 24],
  IP_MSK: 23,
  FAE_MSK: 22,
  UF_MSK: 20,
  OF_MSK: 19,
} as const;

type StatusFields = Record<'IP' | 'FAE' | 'UF' | 'OF', number> &
  Record<'FRM' | 'FRMRDY' | 'FU' | 'ALARM' | 'EMT', { bits: Bits; access: 'ro' }>;

/** The status fields that the FEC and the PSC both have. `shift` is 16 in a 32-bit register. */
export function fifoStatusFields(shift: 0 | 16): StatusFields {
  return {
    IP: shift + 15,
    FRM: ro([shift + 11, shift + 8]),
    FAE: shift + 7,
    UF: shift + 5,
    OF: shift + 4,
    FRMRDY: ro(shift + 3),
    FU: ro(shift + 2),
    ALARM: ro(shift + 1),
    EMT: ro(shift),
  };
}

/** A FIFO's hooks under the names of its registers, which all begin with `prefix`. */
export function namedFifoHooks<Prefix extends string>(
  prefix: Prefix,
  hooks: FifoRegisterHooks,
): Record<`${Prefix}${keyof typeof ROLES}`, FifoRegisterHooks['data']> {
  const entries = Object.entries(ROLES).map(([suffix, role]) => [`${prefix}${suffix}`, hooks[role]]);
  return Object.fromEntries(entries);
}
