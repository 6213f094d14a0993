import {
  decodeUsbSetup,
  type UsbDamage,
  type UsbData,
  type UsbHandshake,
  type UsbPacket,
  type UsbStartOfFrame,
  type UsbToken,
} from '@coldsim/bus';
import { ControlPipe } from './control-pipe.js';
import { AcknowledgedPipe, IsochronousPipe, type Pipe } from './data-pipes.js';
import { ACK, type Endpoint, type UsbUnit } from './endpoint.js';
import { contextName, TransferType, type Counter } from './registers.js';
import { StandardRequests } from './standard-requests.js';

type Answer = UsbData | UsbHandshake | undefined;

const DAMAGE_COUNTERS: Record<UsbDamage, Counter> = {
  crc: 'CRCECNT',
  'bit-stuff': 'BSECNT',
  pid: 'PIDECNT',
  framing: 'FRMECNT',
};

/** Gathers packets into transactions, and hands each to its endpoint's kind of pipe. */
export class Protocol {
  readonly standard: StandardRequests;
  readonly control: ControlPipe;

  private readonly acknowledged: AcknowledgedPipe;
  private readonly isochronous: IsochronousPipe;
  /** The token of the transaction that waits for data, or for an ACK. */
  private readonly state: { token: UsbToken | undefined };

  constructor(
    private readonly unit: UsbUnit,
    private readonly endpoints: readonly Endpoint[],
  ) {
    this.standard = new StandardRequests(unit, endpoints);
    this.control = new ControlPipe(unit, endpoints[0], this.standard);
    this.acknowledged = new AcknowledgedPipe(unit);
    this.isochronous = new IsochronousPipe(unit);
    this.state = unit.state<Protocol['state']>('transaction', { token: undefined });
  }

  reset(): void {
    this.state.token = undefined;
    this.control.end();
    this.standard.busReset();
  }

  receive(packet: UsbPacket): Answer {
    const { unit } = this;
    const { token } = this.state;
    this.state.token = undefined;
    if (packet.damage !== undefined) return void this.onDamage(packet, packet.damage);
    if (packet.pid === 'SOF') return void this.onStartOfFrame(packet);

    let answer: Answer;
    if ('address' in packet) answer = this.onToken(packet);
    else if (token !== undefined) answer = this.onSequel(token, packet);
    if (answer !== undefined) unit.count('TXPCNT');
    return answer;
  }

  private pipeOf(endpoint: Endpoint, input: boolean): Pipe {
    if (endpoint.number === 0) return this.control;
    return endpoint.context(input).ACR.TTYPE === TransferType.Isochronous ? this.isochronous : this.acknowledged;
  }

  private onDamage({ pid }: UsbPacket, damage: UsbDamage): void {
    this.unit.count(DAMAGE_COUNTERS[damage]);
    this.unit.count('DPCNT');
    this.unit.raise('TRANSERR');
    if (pid === 'SOF') this.unit.regs.USBISR.FTUNLCK = 1;
  }

  private onStartOfFrame({ frame }: UsbStartOfFrame): void {
    const { USBISR, FRMNUMR } = this.unit.regs;
    if (USBISR.SOF) USBISR.MSOF = 1;
    if (frame !== FRMNUMR.FRMNUM) USBISR.UPDSOF = 1;
    USBISR.SOF = 1;
    FRMNUMR.FRMNUM = frame;
    for (const endpoint of this.endpoints) this.isochronous.startOfFrame(endpoint);
  }

  private onToken(token: UsbToken): Answer {
    const { unit } = this;
    const { EPINFO, USBAISR, USBAIMR } = unit.regs;
    const endpoint = this.endpoints.at(token.endpoint);
    const input = token.pid === 'IN';
    if (token.address !== this.standard.state.address || endpoint === undefined) return undefined;
    if (!this.usable(endpoint, input) || (token.pid === 'SETUP' && endpoint.number > 0)) return undefined;
    unit.count('PPCNT');
    // Firmware has yet to see which endpoint was halted.
    if (!USBAISR.EPHALT || USBAIMR.EPHALTEN) EPINFO.value = (endpoint.number << 1) | (input ? 1 : 0);
    if (token.pid === 'IN' || token.pid === 'OUT') unit.raise(token.pid);

    const pipe = this.pipeOf(endpoint, input);
    if (token.pid === 'PING') return pipe.ping(endpoint);
    const answer = input ? pipe.input(endpoint) : undefined;
    if (answer === undefined || 'data' in answer) this.state.token = token;
    return answer;
  }

  private onSequel(token: UsbToken, packet: UsbData | UsbHandshake): Answer {
    const endpoint = this.endpoints[token.endpoint];
    const pipe = this.pipeOf(endpoint, token.pid === 'IN');
    this.unit.count('PPCNT');
    if (token.pid === 'IN') {
      if (packet.pid !== 'ACK') return undefined;
      pipe.acknowledged(endpoint);
      return void this.unit.raise('ACK');
    }
    if (!('data' in packet)) return undefined;
    if (token.pid === 'SETUP') {
      if (packet.data.length !== 8) return void this.onDamage(packet, 'framing');
      this.control.begin(decodeUsbSetup(packet.data));
    }
    const answer = token.pid === 'SETUP' ? ACK : pipe.output(endpoint, packet);
    if (answer?.pid === 'ACK' || answer?.pid === 'NYET') this.unit.raise('ACK');
    return answer;
  }

  /** Whether the endpoint takes part. One that is active but badly set up is reported. */
  private usable(endpoint: Endpoint, input: boolean): boolean {
    const { number, fifo, regs } = endpoint;
    const { SR, MPSR } = endpoint.context(input);
    if (!SR.ACTIVE) return false;
    const report = (problem: string): void =>
      this.unit.report({ code: 'endpoint-setup', register: `${contextName(number, input)}SR`, message: problem });
    const wrongWay = number > 0 && regs.STAT.DIR !== (input ? 1 : 0);
    if (wrongWay) report(`the endpoint is active, but EP${number}STAT[DIR] points the other way`);
    else if (MPSR.MAXPKTSZ === 0) report('the endpoint is active, but its maximum packet size is 0');
    else if (fifo.size < MPSR.MAXPKTSZ) report(`a FIFO of ${fifo.size} bytes cannot hold a packet of ${MPSR.MAXPKTSZ}`);
    return !wrongWay && MPSR.MAXPKTSZ > 0;
  }
}
