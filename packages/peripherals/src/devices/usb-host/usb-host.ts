import { UsbHostPort, type UsbDamage, type UsbPacketRecord, type UsbSetup, type UsbSpeed } from '@coldsim/bus';
import { Component, ConfigurationError, MiB, ms, type Duration } from '@coldsim/core';
import { checkChoice, checkDuration, checkInteger, declareOptions } from '@coldsim/core/internal';
import { injectable } from 'inversify';
import type { Observable } from 'rxjs';
import { OUTLIVES_RESET } from '../../common/options.js';
import { toBytes, type ByteSource } from '../byte-source.js';
import { ENDPOINT_TYPES, type UsbEndpointInfo } from './descriptors.js';
import type { UsbDeviceInfo } from './enumeration.js';
import {
  controlTransfer,
  HostController,
  initialHostState,
  type BusAction,
  type Job,
  type UsbPacketKind,
} from './host-controller.js';
import { UsbRequest } from './request.js';
import { makePipe } from './transfer.js';

/** The options of a {@link UsbHost}. */
export interface UsbHostOptions {
  /** `high` unless given. */
  readonly speed?: UsbSpeed;
  /** The time from power-on until the host does anything; 100 ms unless given. */
  readonly attachDelay?: Duration;
}

/** A setup packet. Fields that are left out are 0, or for `wLength` the length of the data to send. */
export type UsbControlRequest = Pick<UsbSetup, 'bmRequestType' | 'bRequest'> & Partial<UsbSetup>;

const LONGEST_TRANSFER = MiB(256);

/**
 * A USB host with one port, which does as it is told. Requests to one endpoint run in order, and each waits for the
 * control transfers and bus actions that were asked for before it.
 *
 * @example
 * ```ts
 * host.enumerate();
 * host.send(1, 'ping');
 * const { status, data } = host.receive(2, 512).wait();
 * ```
 */
@injectable()
export class UsbHost extends Component<UsbHostOptions> {
  readonly usb: UsbHostPort = new UsbHostPort({ remoteWakeup: () => void this.resume() }, { required: true });
  readonly speed = checkChoice('speed', this.options.speed ?? 'high', ['high', 'full']);

  private readonly attachDelay = checkDuration('attachDelay', this.options.attachDelay ?? ms(100));
  private readonly requests = new Map<number, UsbRequest>();
  private readonly state = this.declareState({ ...initialHostState(), powered: false }, OUTLIVES_RESET);
  private readonly controller = new HostController({
    port: this.usb,
    speed: this.speed,
    state: this.state,
    alarm: (name, action) => this.alarm(name, action, OUTLIVES_RESET),
    finished: (id, result) => {
      const request = this.requests.get(id);
      this.requests.delete(id);
      request?.settle(result);
    },
  });

  /** What the last {@link enumerate} found, until the next reset. */
  get device(): UsbDeviceInfo | undefined {
    return this.state.device;
  }

  /** Emits every packet on the cable. */
  get packets$(): Observable<UsbPacketRecord> {
    return this.usb.packets$;
  }

  /** Resets the bus, gives the device an address, reads its descriptors and selects its first configuration. */
  enumerate(): UsbRequest {
    return this.submit(0, 'enumeration', (id) => ({ kind: 'enumerate', id, results: [] }));
  }

  /** Resets the bus, which cancels the transfers that were asked for before. */
  reset(): UsbRequest {
    return this.act('reset');
  }

  /** Stops all traffic, until {@link resume} or the device's remote wake-up. */
  suspend(): UsbRequest {
    return this.act('suspend');
  }

  resume(): UsbRequest {
    return this.act('resume');
  }

  /** A control transfer. The host follows the standard requests, so enumeration can also be written out by hand. */
  control(request: UsbControlRequest, data?: ByteSource): UsbRequest {
    const bytes = data === undefined ? undefined : new Uint8Array(toBytes(data));
    const { bmRequestType, bRequest, wValue = 0, wIndex = 0, wLength = bytes?.length ?? 0 } = request;
    const setup = { bmRequestType, bRequest, wValue, wIndex, wLength };
    for (const [name, value] of Object.entries(setup)) checkInteger(name, value, 0, name[0] === 'b' ? 0xff : 0xffff);
    if (bmRequestType >= 0x80 ? bytes !== undefined : wLength !== (bytes?.length ?? 0)) {
      throw new ConfigurationError(
        'A control transfer takes data only if it goes to the device, and then wLength bytes.',
      );
    }
    return this.submit(0, `control request ${bRequest}`, (id) => controlTransfer(id, setup, bytes));
  }

  /** An OUT transfer of the endpoint's type. With `terminate`, whole packets are followed by one of no length. */
  send(endpoint: number, data: ByteSource, { terminate = false } = {}): UsbRequest {
    checkInteger('an OUT endpoint', endpoint, 1, 15);
    return this.transfer(endpoint, new Uint8Array(toBytes(data)), terminate);
  }

  /** An IN transfer, which ends after `length` bytes or a short packet. The endpoint may be given with 0x80 or without. */
  receive(endpoint: number, length: number): UsbRequest {
    checkInteger('an IN endpoint', endpoint > 0x80 ? endpoint - 0x80 : endpoint, 1, 15);
    checkInteger('length', length, 0, LONGEST_TRANSFER);
    return this.transfer(endpoint | 0x80, new Uint8Array(length), false);
  }

  /** Tells the host of an endpoint that it has read no descriptor for. A reset or a configuration forgets it. */
  addEndpoint(endpoint: UsbEndpointInfo): void {
    const { address, type, maxPacketSize, interval = 1, transactions = 1 } = endpoint;
    checkInteger('an endpoint', address > 0x80 ? address - 0x80 : address, 1, 15);
    checkChoice('type', type, ENDPOINT_TYPES);
    checkInteger('interval', interval, 0, 255);
    checkInteger('maxPacketSize', maxPacketSize, 1, 1024);
    checkInteger('transactions', transactions, 1, 3);
    this.state.view.pipes[address] = makePipe(endpoint);
  }

  /** Spoils the next packet of a kind, whichever end sends it. Calls add up. */
  damageNext(kind: UsbPacketKind, damage: UsbDamage = kind === 'handshake' ? 'pid' : 'crc'): void {
    checkChoice('kind', kind, ['token', 'data', 'handshake', 'sof']);
    checkChoice('damage', damage, ['crc', 'bit-stuff', 'pid', 'framing']);
    this.state.faults.push({ kind, damage });
  }

  protected override onStart(): void {
    if (!this.state.powered) this.controller.pause.after(this.attachDelay);
    this.state.powered = true;
  }

  private act(kind: BusAction['kind']): UsbRequest {
    return this.submit(0, kind, (id) => ({ kind, id, phase: 0 }));
  }

  private transfer(address: number, buffer: Uint8Array, terminate: boolean): UsbRequest {
    const input = address >= 0x80;
    const progress = { stage: 'data', moved: 0, failures: 0 } as const;
    const description = `transfer ${input ? 'from' : 'to'} endpoint ${address & 0xf}`;
    return this.submit(address, description, (id) => ({
      ...{ kind: 'transfer', id, setup: undefined, input, buffer, terminate },
      ...progress,
    }));
  }

  private submit(address: number, description: string, makeJob: (id: number) => Job): UsbRequest {
    const id = this.state.nextId++;
    const request = new UsbRequest(this.simulation, description, () => this.controller.cancel(address, id));
    this.requests.set(id, request);
    this.controller.submit(address, makeJob(id));
    return request;
  }
}

declareOptions(UsbHost, ['speed', 'attachDelay']);
