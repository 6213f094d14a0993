import {
  ConfigurationError,
  ns,
  type Alarm,
  type BlockContext,
  type Duration,
  type Saveable,
  type Scheduler,
} from '@coldsim/core';
import { BusMaster } from './bus-master.js';
import { Lines, type Line } from './lines.js';
import { placeOf, type ConnectionOptions } from './place.js';
import type { Place } from './remote-port/keeper-protocol.js';
import { Link, type Exchange } from './remote-port/link.js';
import {
  AccessStatus,
  Capability,
  Device,
  Flag,
  type Access,
  type Interrupt,
  type Message,
} from './remote-port/packets.js';
import type { Transfer } from './remote-port/transfer.js';

/** What every model in another process can be given. */
export interface ExternalOptions extends ConnectionOptions {
  /** For a model that acts unprompted and does not ask to be woken: it is told the time this often. */
  readonly syncPeriod?: Duration;
}

export const EXTERNAL_OPTIONS = [
  'command',
  'cwd',
  'env',
  'showOutput',
  'connect',
  'listen',
  'timeoutSeconds',
  'syncPeriod',
] as const;

export const WHY_UNSAVEABLE = 'is a model in another process';

/** How often the host looks whether a peer that is not being asked anything has died, in milliseconds. */
const CHECK_INTERVAL = 200;
/** A wake-up from this time on is a cancellation. */
const NEVER = 2 ** 63;

/**
 * A block's other half, in another process. It is started when it is first needed, so that a board can be built and
 * inspected without it. Times here are the protocol's nanoseconds.
 */
export class Peer implements Saveable {
  readonly lines = new Lines((line, value) => this.onInput(line, value));
  readonly master: BusMaster;

  private readonly place: Place;
  private readonly scheduler: Scheduler;
  private readonly period: number;
  private readonly syncAlarm: Alarm;
  private link: Link | undefined = undefined;
  private checker: NodeJS.Timeout | undefined = undefined;
  private phase: 'building' | 'started' | 'closed' = 'building';
  /** The latest time that the peer has been told, which never goes back, and the latest that a sync has told it. */
  private told = 0;
  private synced = -1;
  private wakeTime = Infinity;
  private periodEnd: number;
  /** Changes of the peer's lines, held until it is out of its handler, since they may lead to another request. */
  private readonly changes: Interrupt[] = [];
  /** An exchange in which the peer waits for the bus, while the simulation goes on. */
  private paused: Exchange | undefined = undefined;
  private mayPause = false;

  /** `onBytes` takes what the peer writes to its byte device. */
  constructor(
    private readonly context: BlockContext,
    alarm: (name: string, action: () => void) => Alarm,
    private readonly onBytes?: (bytes: Uint8Array) => void,
  ) {
    const options: ExternalOptions = context.options;
    const { syncPeriod = Infinity } = options;
    if (!(syncPeriod >= ns(1)))
      throw new ConfigurationError(`syncPeriod is 1 ns or more, such as us(10), not ${syncPeriod}`);
    this.place = placeOf(options);
    this.scheduler = context.simulation.scheduler;
    this.periodEnd = this.period = Math.round(syncPeriod / ns(1));
    this.syncAlarm = alarm('sync', () => this.sync());
    this.master = new BusMaster(
      context.name,
      (action) => alarm('master', action),
      (transfer) => this.onTransferEnd(transfer),
    );
  }

  /** At power-on, and at the end of each reset. */
  start(): void {
    if (this.phase === 'closed') return;
    this.phase = 'started';
    if (this.link === undefined) return this.syncAlarm.after(0);
    for (const { request, data } of this.master.abandon()) {
      this.link.respond(request, this.timeAfter(0), AccessStatus.error, data);
    }
    if (this.paused !== undefined) this.link.finish(this.paused);
    this.paused = undefined;
    this.announceReset(this.link);
  }

  /** Reads `length` bytes or writes `data`, `delay` from now. Gives the response, and how long that took the peer. */
  access(device: number, address: number, length: number, data?: Uint8Array, delay = 0): [Access, Duration] {
    const link = this.link ?? this.connect();
    const time = this.timeAfter(delay);
    const response = link.finish(link.access(device, time, address, length, data));
    this.applyChanges();
    return [response, response.time > time ? ns(response.time - time) : 0];
  }

  close(): void {
    this.phase = 'closed';
    clearInterval(this.checker);
    this.link?.close();
  }

  /** Only for the state's hash. */
  save(): unknown {
    const { told, wakeTime, periodEnd } = this;
    return { told, wakeTime, periodEnd, transfers: this.master.save() };
  }

  restore(): void {
    throw new ConfigurationError(`${this.context.name} ${WHY_UNSAVEABLE}, and cannot be restored.`);
  }

  private connect(): Link {
    const title = `The external model '${this.context.name}'`;
    if (this.phase === 'closed') throw new ConfigurationError(`${title} has been closed.`);
    const link = (this.link = new Link(title, this.place, (request) => this.serve(link, request)));
    link.open();
    this.checker = setInterval(() => this.check(link), CHECK_INTERVAL).unref();
    this.announceReset(link);
    for (const line of this.lines.assertedInputs) this.onInput(line, true);
    return link;
  }

  private check(link: Link): void {
    try {
      link.check();
    } catch (error) {
      clearInterval(this.checker);
      this.scheduler.fail(error);
    }
  }

  private announceReset(link: Link): void {
    this.wakeTime = Infinity;
    if (link.peerHas(Capability.coldsim)) this.follow(link, link.setLine(Device.reset, this.timeAfter(0), 0, true));
    else this.armSync();
  }

  private onInput({ device, line }: Line, value: boolean): void {
    const { link } = this;
    if (this.phase !== 'started') return;
    // Connecting tells the peer of every input that is asserted.
    if (link === undefined) this.connect();
    else this.follow(link, link.setLine(device, this.timeAfter(0), line, value));
  }

  private sync(): void {
    const { link } = this;
    if (link === undefined) return void this.connect();
    // The end of the pause arms the alarm again.
    if (this.paused !== undefined) return;
    this.told = Math.max(this.told, Math.min(this.wakeTime, this.periodEnd));
    const time = (this.synced = this.timeAfter(0));
    if (this.wakeTime <= time) this.wakeTime = Infinity;
    if (this.periodEnd <= time) this.periodEnd = (Math.floor(time / this.period) + 1) * this.period;
    this.follow(link, link.sync(time));
  }

  /** Sees an exchange through whose result nobody needs, so that it can pause. */
  private follow(link: Link, exchange: Exchange): void {
    this.mayPause = this.paused === undefined;
    link.wait(exchange, () => this.mayPause && this.master.awaited);
    this.mayPause = false;
    if (exchange.response === undefined) this.paused = exchange;
    this.armSync();
    this.applyChanges();
  }

  private onTransferEnd({ request, status, data }: Transfer): void {
    const { link, paused } = this;
    link?.respond(request, this.timeAfter(0), status, data);
    if (link === undefined || paused === undefined || this.master.awaited) return;
    this.paused = undefined;
    this.follow(link, paused);
  }

  private serve(link: Link, request: Message): void {
    const posted = (request.flags & Flag.posted) !== 0;
    if (request.kind === 'interrupt') {
      this.changes.push(request);
    } else if (request.kind === 'sync') {
      if (posted) this.wakeAt(request.time);
    } else if (request.kind === 'write' && request.device === Device.bytes && this.onBytes !== undefined) {
      this.onBytes(request.data);
    } else if (posted || this.mayPause) {
      return this.master.add(request);
    } else {
      // Whoever is waiting for the peer may hold the bus, so the peer cannot be made to wait for that.
      const { status, data } = this.master.bypass(request);
      return link.respond(request, this.timeAfter(0), status, data);
    }
    link.respond(request, this.timeAfter(0));
  }

  private wakeAt(time: number): void {
    // Time must pass between two wake-ups, or a peer could hold it still.
    this.wakeTime = time >= NEVER ? Infinity : Math.max(time, this.synced + 1);
    this.armSync();
  }

  private armSync(): void {
    this.syncAlarm.after(Math.max(0, ns(Math.min(this.wakeTime, this.periodEnd)) - this.scheduler.now()));
  }

  private applyChanges(): void {
    for (let change = this.changes.shift(); change !== undefined; change = this.changes.shift()) {
      if (this.lines.drive(change, change.value !== 0)) continue;
      const message = `drives line ${change.line} of device ${change.device}, for which the block has no port`;
      this.context.report({ code: 'unwired-line', severity: 'info', message });
    }
  }

  private timeAfter(delay: Duration): number {
    return (this.told = Math.max(this.told, Math.floor((this.scheduler.now() + delay) / ns(1))));
  }
}
