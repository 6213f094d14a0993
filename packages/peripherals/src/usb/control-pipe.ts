import type { UsbData, UsbHandshake, UsbSetup } from '@coldsim/bus';
import { USB_DATA_PIDS } from '@coldsim/bus/internal';
import { acceptPacket, type Pipe } from './data-pipes.js';
import { ACK, NAK, NO_BYTES, STALL, type Endpoint, type UsbUnit } from './endpoint.js';
import type { StandardRequests } from './standard-requests.js';

interface Request {
  setup: UsbSetup | undefined;
  /** What hardware or the descriptor handler answers. Without it, the request is in firmware's hands. */
  reply: Uint8Array | undefined;
  refused: boolean;
  /** The bytes of the data stage that have been acknowledged. */
  moved: number;
}

/** Endpoint 0: the three stages of a control transfer (manual, 29.4.3.5). */
export class ControlPipe implements Pipe {
  private readonly state: Request;

  constructor(
    private readonly unit: UsbUnit,
    private readonly endpoint: Endpoint,
    private readonly standard: StandardRequests,
  ) {
    this.state = unit.state<Request>('control', {
      setup: undefined,
      reply: undefined,
      refused: false,
      moved: 0,
    });
  }

  begin(setup: UsbSetup): void {
    const { state, endpoint, unit } = this;
    const answer = this.standard.answer(setup);
    this.end();
    state.setup = setup;
    endpoint.state.toggle = 1;
    endpoint.in.SR.PSTALL = 0;
    if (answer === 'stall') state.refused = true;
    else if (answer !== 'firmware') state.reply = Uint8Array.from(answer.slice(0, setup.wLength));
    if (answer !== 'firmware') return;

    const { BMRTR, BRTR, WVALUER, WINDEXR, WLENGTHR } = unit.regs;
    [BMRTR.value, BRTR.value] = [setup.bmRequestType, setup.bRequest];
    [WVALUER.value, WINDEXR.value, WLENGTHR.value] = [setup.wValue, setup.wIndex, setup.wLength];
    endpoint.regs.STAT.DIR = setup.bmRequestType >> 7;
    endpoint.reshape();
    endpoint.flush();
    unit.raise('SETUP');
  }

  /** Forgets the request. */
  end(): void {
    const { SR } = this.endpoint.in;
    Object.assign(this.state, { setup: undefined, reply: undefined, refused: false, moved: 0 });
    SR.CCOMP = SR.TXZERO = this.unit.regs.DRAMCR.BSY = 0;
  }

  /** Has the descriptor handler answer the request. Returns false if none waits for data. */
  sendDescriptor(bytes: Uint8Array): boolean {
    if (!this.reading || this.state.reply !== undefined) return false;
    this.state.reply = bytes;
    this.unit.regs.DRAMCR.BSY = 1;
    return true;
  }

  input(): UsbData | UsbHandshake {
    const { state, endpoint } = this;
    if (this.stalled) return this.stall();
    if (!this.reading) return this.finished ? { pid: 'DATA1', data: NO_BYTES } : NAK;
    let data = state.reply?.slice(state.moved, state.moved + endpoint.in.MPSR.MAXPKTSZ) ?? endpoint.nextPacket();
    if (this.finished && endpoint.fifo.empty) data ??= NO_BYTES;
    return data === undefined ? NAK : { pid: USB_DATA_PIDS[endpoint.state.toggle], data };
  }

  acknowledged(): void {
    const { state, endpoint } = this;
    if (!this.reading) return this.complete();
    endpoint.state.toggle ^= 1;
    if (state.reply === undefined) this.advance(endpoint.packetSent());
    else state.moved += endpoint.in.MPSR.MAXPKTSZ;
  }

  output(endpoint: Endpoint, packet: UsbData): UsbHandshake | undefined {
    const { state } = this;
    if (this.stalled) return this.stall();
    // With no request under way, the host has missed the ACK of a status stage.
    if (state.setup === undefined || (state.reply !== undefined && !this.reading)) return ACK;
    if (this.reading) {
      if (!this.finished) return NAK;
      this.complete();
      return ACK;
    }
    if (endpoint.babbles(packet.data)) return undefined;
    const [handshake, stored] = acceptPacket(this.unit, endpoint, packet);
    if (stored) this.advance(packet.data.length);
    return handshake;
  }

  ping({ fifo, out }: Endpoint): UsbHandshake {
    if (this.stalled) return this.stall();
    return (this.reading ? this.finished : fifo.free >= out.MPSR.MAXPKTSZ) ? ACK : NAK;
  }

  /** Whether the request has a data stage towards the host. */
  private get reading(): boolean {
    const { setup } = this.state;
    return setup !== undefined && setup.bmRequestType >= 0x80 && setup.wLength > 0;
  }

  /** Whether the status stage may go on. */
  private get finished(): boolean {
    const { setup, reply } = this.state;
    return setup !== undefined && (reply !== undefined || this.endpoint.in.SR.CCOMP === 1);
  }

  /** A halted endpoint 0 still answers hardware's requests, or the halt could never be cleared. */
  private get stalled(): boolean {
    const { SR } = this.endpoint.in;
    return this.state.refused || SR.PSTALL === 1 || (SR.HALT === 1 && this.state.reply === undefined);
  }

  private stall(): UsbHandshake {
    this.unit.raise('EPSTALL');
    return STALL;
  }

  private advance(length: number): void {
    const { state } = this;
    state.moved += length;
    if (state.moved >= (state.setup?.wLength ?? 0)) this.endpoint.regs.ISR.EOT = 1;
  }

  private complete(): void {
    const { setup } = this.state;
    this.end();
    if (setup !== undefined) this.standard.complete(setup);
  }
}
