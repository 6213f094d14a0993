import { Component, ConfigurationError, hex, Port, type AnyPort, type Duration } from '@coldsim/core';
import { injectable } from 'inversify';
import { Subject, type Observable } from 'rxjs';
import type { I2cMedium, I2cPort, I2cSlaveHandlers, I2cStep } from './port.js';

/** What a bus analyser would show. A byte is seen at the end of its acknowledge. */
export type I2cEvent = { readonly time: Duration } & (
  | { readonly kind: 'start' | 'restart' | 'stop' }
  | { readonly kind: 'address'; readonly address: number; readonly reading: boolean; readonly acknowledged: boolean }
  | { readonly kind: 'data'; readonly byte: number; readonly acknowledged: boolean }
);

/** A byte that a slave is about to be offered. */
export interface I2cOffer {
  readonly address: number;
  readonly reading: boolean;
  /** 0 for the address, then 1 and up for the bytes written. */
  readonly position: number;
}

/** The bus's end of its nodes' connections. */
export class I2cNodes extends Port<'I2C bus', 'I2C node'> {
  private readonly owners = new Map<number, string>();

  /** @internal */
  constructor(
    /** @internal */
    readonly medium: I2cMedium,
  ) {
    super('I2C bus', 'I2C node');
  }

  override get manyLinks(): boolean {
    return true;
  }

  /** The port that has a fixed address, by name. @internal */
  ownerOf(address: number): string | undefined {
    return this.owners.get(address);
  }

  attach(other: AnyPort): void {
    for (const address of (other as I2cPort).handlers.slave?.addresses?.() ?? []) {
      if (!Number.isInteger(address) || address < 0 || address > 0x7f) {
        const hint = address > 0x7f && address <= 0xff ? `; without its R/W bit that is ${hex(address >> 1, 2)}` : '';
        const given = Number.isInteger(address) && address > 0 ? hex(address, 2) : address;
        throw new ConfigurationError(`${other.name} needs a 7-bit I2C address, not ${given}${hint}`);
      }
      const owner = this.owners.get(address);
      if (owner !== undefined) {
        throw new ConfigurationError(`${owner} and ${other.name} both have the I2C address ${hex(address, 2)}`);
      }
      this.owners.set(address, other.name);
    }
  }
}

/** A node that is, or is trying to be, the master. */
type Contender = { node: number; step: I2cStep | undefined; bitTime: Duration };

/** `claim` is the first half of a START on a free bus, in which other masters can still join. */
type Phase = 'waiting' | 'claim' | 'start' | 'byte' | 'stop';

const CLOCKS_PER_BYTE = 9;
const RELEASED = 0xff;

/**
 * The two wires of an I2C bus. It moves whole bytes in their real time, with the outcome that a wired AND gives:
 * arbitration between masters, the slowest clock, and clock stretching.
 *
 * @example
 * ```ts
 * machine.get('i2cBus').events$.subscribe((event) => console.log(event));
 * ```
 */
@injectable()
export class I2cBus extends Component {
  readonly nodes: I2cNodes = new I2cNodes(this);
  /** For fault injection: where this returns true, no slave sees the byte, so that none acknowledges it. */
  injectNak: ((offer: I2cOffer) => boolean) | undefined = undefined;

  private readonly state = this.declareState({
    phase: 'waiting' as Phase,
    busy: false,
    masters: [] as Contender[],
    /** The nodes that have acknowledged the call. */
    slaves: [] as number[],
    address: 0,
    reading: false,
    /** The bytes since the last START. */
    position: 0,
    /** In a read: the last byte was acknowledged, so the slave has begun on the next. */
    slaveSends: false,
  });
  private readonly phaseEnd = this.alarm('phaseEnd', () => this.endPhase());
  private readonly events = new Subject<I2cEvent>();

  /** Whether there has been a START and no STOP since. */
  get busy(): boolean {
    return this.state.busy;
  }

  /** Emits each condition and byte on the bus. */
  get events$(): Observable<I2cEvent> {
    return this.events;
  }

  /** @internal */
  request(port: I2cPort, step: I2cStep, bitTime: Duration): boolean {
    const { state } = this;
    const node = this.nodes.links.indexOf(port);
    const master = state.masters.find((contender) => contender.node === node);
    if (master !== undefined) Object.assign(master, { step, bitTime });
    else if (step.kind === 'start' && !state.busy) state.masters.push({ node, step, bitTime });
    else return false;
    this.proceed();
    return true;
  }

  /** @internal */
  withdraw(port: I2cPort): void {
    const { state } = this;
    const node = this.nodes.links.indexOf(port);
    state.slaves = state.slaves.filter((slave) => slave !== node);
    state.masters = state.masters.filter((master) => master.node !== node);
    if (state.masters.length === 0) this.free();
    else this.proceed();
  }

  /** Begins the next step, if every master has asked for one and nobody holds the clock. @internal */
  proceed(): void {
    const { masters, phase, busy } = this.state;
    if (phase !== 'waiting' || masters.length === 0 || masters.some(({ step }) => step === undefined)) return;
    if ((this.nodes.links as I2cPort[]).some((port) => port.holdsClock)) return;
    if (!busy) this.beginPhase('claim', 0.5);
    else if (masters.some(({ step }) => phaseOf(step) === 'byte')) this.beginPhase('byte', CLOCKS_PER_BYTE);
    else this.beginPhase(masters.some(({ step }) => step?.kind === 'stop') ? 'stop' : 'start', 1);
  }

  private get time(): Duration {
    return this.simulation.scheduler.now();
  }

  private portOf(node: number): I2cPort {
    return this.nodes.links[node] as I2cPort;
  }

  private get selected(): I2cSlaveHandlers[] {
    return this.state.slaves.flatMap((node) => this.portOf(node).handlers.slave ?? []);
  }

  private beginPhase(phase: Phase, clocks: number): void {
    this.state.phase = phase;
    this.phaseEnd.after(clocks * Math.max(...this.state.masters.map(({ bitTime }) => bitTime)));
  }

  private endPhase(): void {
    const { state } = this;
    if (state.phase === 'claim') {
      this.beginPhase('start', 0.5);
      state.position = 0;
      this.events.next({ kind: 'start', time: this.time });
      return this.setBusy(true);
    }
    this.keepMasters(({ step }) => phaseOf(step) === state.phase);
    const finishing = state.masters;
    let [byte, acknowledged] = [RELEASED, false];
    if (state.phase === 'byte') [byte, acknowledged] = this.endByte();
    else if (state.phase === 'start' && state.position > 0) this.endTransfer('restart');

    const winners = finishing.filter((master) => state.masters.includes(master));
    for (const master of winners) master.step = undefined;
    if (state.phase === 'stop' || winners.length === 0) this.free();
    else state.phase = 'waiting';
    for (const { node } of winners) this.portOf(node).handlers.master?.done(byte, acknowledged);
  }

  /** Those that fail the test have lost arbitration. */
  private keepMasters(keep: (master: Contender) => boolean): void {
    const losers = this.state.masters.filter((master) => !keep(master));
    if (losers.length === 0) return;
    this.state.masters = this.state.masters.filter((master) => !losers.includes(master));
    for (const { node } of losers) this.portOf(node).handlers.master?.lost();
  }

  private endByte(): [byte: number, acknowledged: boolean] {
    const { state } = this;
    const position = state.position++;
    const sending = position > 0 && state.slaveSends;
    const fromSlaves = sending ? this.selected.reduce((bits, slave) => bits & slave.read(), RELEASED) : RELEASED;
    // A master drops out at the first 1 that it finds pulled low, so the lowest byte wins whole.
    const fromMasters = Math.min(...state.masters.map(({ step }) => (step?.kind === 'send' ? step.byte : RELEASED)));
    const byte = fromMasters & fromSlaves;
    this.keepMasters(({ step }) => step?.kind !== 'send' || step.byte === byte);

    const agreeing = state.masters.filter(
      ({ node, step }) => step?.kind === 'receive' && this.portOf(node).handlers.master?.acknowledges(),
    );
    if (agreeing.length > 0) this.keepMasters((master) => master.step?.kind === 'send' || agreeing.includes(master));
    let acknowledged = agreeing.length > 0;
    if (position === 0) {
      acknowledged = this.call(byte) || acknowledged;
      this.events.next({
        kind: 'address',
        time: this.time,
        address: state.address,
        reading: state.reading,
        acknowledged,
      });
      return [byte, acknowledged];
    }
    if (sending) {
      state.slaveSends = acknowledged;
      for (const slave of this.selected) slave.answered?.(acknowledged);
    } else if (!state.reading && !this.isNakInjected(position)) {
      for (const slave of this.selected) acknowledged = slave.write(byte) || acknowledged;
    }
    this.events.next({ kind: 'data', time: this.time, byte, acknowledged });
    return [byte, acknowledged];
  }

  private call(byte: number): boolean {
    const { state } = this;
    const [address, reading] = [byte >> 1, (byte & 1) === 1];
    Object.assign(state, { address, reading });
    if (this.isNakInjected(0)) return false;
    (this.nodes.links as I2cPort[]).forEach(({ handlers }, node) => {
      const isMaster = state.masters.some((master) => master.node === node);
      if (!isMaster && handlers.slave?.select(address, reading)) state.slaves.push(node);
    });
    const answered = state.slaves.length > 0;
    state.slaveSends = answered && reading;
    if (!answered && this.nodes.ownerOf(address) === undefined) {
      this.report({ code: 'i2c-no-device', severity: 'info', message: `nothing has the address ${hex(address, 2)}` });
    }
    return answered;
  }

  private isNakInjected(position: number): boolean {
    const { address, reading } = this.state;
    return this.injectNak?.({ address, reading, position }) ?? false;
  }

  private endTransfer(by: 'stop' | 'restart'): void {
    const { state, selected } = this;
    if (state.slaveSends && state.position > 1 && state.masters.length > 0) {
      const message = `the last byte read from ${hex(state.address, 2)} was acknowledged, so a real device may keep SDA low; end a read with a NAK`;
      this.report({ code: 'i2c-read-not-ended', message });
    }
    Object.assign(state, { slaves: [], position: 0, slaveSends: false });
    this.events.next({ kind: by, time: this.time });
    for (const slave of selected) slave.deselect?.(by);
  }

  /** Both lines rise: after a STOP, or because no master is left. */
  private free(): void {
    const { state } = this;
    this.phaseEnd.cancel();
    if (state.busy) this.endTransfer('stop');
    state.masters = [];
    state.phase = 'waiting';
    this.setBusy(false);
  }

  private setBusy(busy: boolean): void {
    if (busy === this.state.busy) return;
    this.state.busy = busy;
    for (const { handlers } of this.nodes.links as I2cPort[]) handlers.busyChanged?.(busy);
  }
}

function phaseOf(step: I2cStep | undefined): Phase {
  if (step === undefined) return 'waiting';
  return step.kind === 'send' || step.kind === 'receive' ? 'byte' : step.kind;
}
