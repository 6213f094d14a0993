import { FifoError, type UsbData, type UsbHandshake } from '@coldsim/bus';
import { USB_DATA_PIDS } from '@coldsim/bus/internal';
import { ACK, NAK, NO_BYTES, NYET, STALL, type Endpoint, type UsbUnit } from './endpoint.js';
import { Speed, TransferType } from './registers.js';

/** What one kind of endpoint does in each transaction. */
export interface Pipe {
  input(endpoint: Endpoint): UsbData | UsbHandshake;
  /** The host has acknowledged what `input` returned. */
  acknowledged(endpoint: Endpoint): void;
  output(endpoint: Endpoint, packet: UsbData): UsbHandshake | undefined;
  ping(endpoint: Endpoint): UsbHandshake | undefined;
}

/** Takes a packet that follows the data toggle into the FIFO. Returns how to answer, and whether it was stored. */
export function acceptPacket(unit: UsbUnit, endpoint: Endpoint, { pid, data }: UsbData): [UsbHandshake, boolean] {
  const { fifo, state, out } = endpoint;
  // The host missed the last ACK, and sends the same packet again.
  const repeated = pid !== USB_DATA_PIDS[state.toggle];
  const blocked = data.length > fifo.free || (endpoint.number > 0 && endpoint.regs.ISR.EOT === 1);
  if (repeated || blocked) {
    unit.count('DPCNT');
    return [repeated ? ACK : NAK, false];
  }
  const pings = unit.regs.SPEEDR.SPEED === Speed.High && out.ACR.TTYPE !== TransferType.Interrupt;
  const crowded = !fifo.empty && fifo.free < 2 * out.MPSR.MAXPKTSZ;
  state.toggle ^= 1;
  endpoint.store(data);
  return [pings && crowded ? NYET : ACK, true];
}

/** Bulk and interrupt endpoints: handshakes, toggles and retries (manual, 29.4.3.6 and 29.4.3.7). */
export class AcknowledgedPipe implements Pipe {
  constructor(private readonly unit: UsbUnit) {}

  input(endpoint: Endpoint): UsbData | UsbHandshake {
    if (endpoint.in.SR.HALT) return STALL;
    const data = endpoint.nextPacket();
    return data === undefined ? NAK : { pid: USB_DATA_PIDS[endpoint.state.toggle], data };
  }

  acknowledged(endpoint: Endpoint): void {
    endpoint.state.toggle ^= 1;
    endpoint.packetSent();
  }

  output(endpoint: Endpoint, packet: UsbData): UsbHandshake | undefined {
    if (endpoint.out.SR.HALT) return STALL;
    return endpoint.babbles(packet.data) ? undefined : acceptPacket(this.unit, endpoint, packet)[0];
  }

  ping({ out, fifo }: Endpoint): UsbHandshake {
    if (out.SR.HALT) return STALL;
    return fifo.free < out.MPSR.MAXPKTSZ ? NAK : ACK;
  }
}

/** Isochronous endpoints: up to three packets a microframe, none repeated (manual, 29.4.3.8). */
export class IsochronousPipe implements Pipe {
  constructor(private readonly unit: UsbUnit) {}

  input(endpoint: Endpoint): UsbData {
    const { fifo, state, number } = endpoint;
    const { EPTNR, SPEEDR } = this.unit.regs;
    const extra = SPEEDR.SPEED === Speed.High ? Math.min(2, (EPTNR.value >> (2 * number - 2)) & 3) : 0;
    const pid = USB_DATA_PIDS[Math.max(0, extra - state.sequence++)];
    const data = endpoint.nextPacket();
    if (data !== undefined) {
      endpoint.packetSent();
      return { pid, data };
    }
    if (fifo.empty) return { pid: 'DATA0', data: NO_BYTES };
    const stump = new Uint8Array(fifo.count);
    fifo.popBytes(stump);
    fifo.raise(FifoError.Underflow);
    return { pid, data: stump, damage: 'bit-stuff' };
  }

  acknowledged(): void {
    // Nothing waits for an ACK.
  }

  output(endpoint: Endpoint, { pid, data }: UsbData): undefined {
    const { fifo, state } = endpoint;
    if (pid === 'MDATA' ? state.sequence >= endpoint.out.MPSR.ADDTRANS : pid !== USB_DATA_PIDS[state.sequence]) {
      this.sequenceError(endpoint);
    }
    state.sequence = pid === 'MDATA' ? state.sequence + 1 : 0;
    if (endpoint.babbles(data)) return;
    if (data.length <= fifo.free) return void endpoint.store(data);
    fifo.raise(FifoError.Overflow);
    this.unit.count('DPCNT');
  }

  ping(): undefined {
    return undefined;
  }

  startOfFrame(endpoint: Endpoint): void {
    if (endpoint.state.sequence > 0 && !endpoint.regs.STAT.DIR) this.sequenceError(endpoint);
    endpoint.state.sequence = 0;
  }

  private sequenceError({ number }: Endpoint): void {
    this.unit.regs.USBISR.ISOERR = 1;
    this.unit.regs.USBSR.ISOERREP = number;
  }
}
