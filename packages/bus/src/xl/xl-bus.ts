import {
  Component,
  ConfigurationError,
  InitiatorPort,
  SignalInput,
  SignalOutput,
  TargetPort,
  Transaction,
  type DirectRegion,
  type Duration,
  type RegisterWrite,
  type Status,
} from '@coldsim/core';
import { suggest, type Shortcut } from '@coldsim/core/internal';
import { injectable } from 'inversify';
import { Subject, type Observable } from 'rxjs';
import { ADDRESS_CYCLES, Arbiter, GRANT_SPACING } from './arbiter.js';
import { diagnoseHang, diagnoseOverlap } from './diagnoses.js';
import { Tally, type MasterFigures, type XlGrant, type XlTenure } from './figures.js';
import { ARBITER_REGISTERS } from './registers.js';
import { MASTER_COUNT, masterOf, RequestQueues, saveTransaction, type Request } from './requests.js';
import { XlSlaves } from './slaves.js';
import { Watchdogs, type HungTransaction } from './watchdogs.js';

/** The masters' numbers on the MCF548x. */
export const XlMaster = { Core: 0, Dma: 2, Pci: 3 } as const;

const MASTER_NUMBERS = Array.from({ length: MASTER_COUNT }, (_, master) => master);
/** AT and DT. */
const TENURE_TIME_OUTS = 0b11;

/**
 * The XL bus with its arbiter (manual, chapter 10).
 *
 * A master gets its result either from `transport` or, after `pending`, through its port's `onComplete`. Either way
 * that is at the grant, and `delay` is the time left until the last beat. In `timed` mode `transport` may move
 * simulated time on to the grant, so a master issues from its own alarm.
 *
 * @example
 * ```ts
 * board.connect(generator.master, xl.masters[2]);
 * board.connect(xl.slaves, ram.bus, { base: 0, size: MiB(1) });
 * ```
 */
@injectable()
export class XlBus extends Component {
  readonly regs = this.registers(ARBITER_REGISTERS, {
    XARB_CFG: { write: (access) => this.onConfigurationWrite(access) },
    XARB_SR: { write: (access) => this.onStatusWrite(access) },
    XARB_IMR: { write: () => this.update() },
    XARB_ADRCAP: { write: () => this.unlockCapture() },
    XARB_SIGCAP: { write: () => this.unlockCapture() },
    XARB_ADRTO: { write: () => this.update() },
    XARB_DATTO: { write: () => this.update() },
    XARB_BUSTO: { write: () => this.update() },
    XARB_PRIEN: { write: () => this.onPriorityWrite() },
    XARB_PRI: { write: () => this.onPriorityWrite() },
  });
  readonly bus = this.regs.bus;
  readonly irq = new SignalOutput();
  /** By master number. Each takes one initiator. */
  readonly masters = MASTER_NUMBERS.map((master) => this.masterPort(master));
  /** For a second block that arbitrates under the same number, as the SEC does under the DMA's. */
  readonly sharers = MASTER_NUMBERS.map((master) => this.masterPort(MASTER_COUNT + master));
  /** In `timed` mode, shows the core by debug transport what the other masters transfer, for its cache diagnostics. */
  readonly snoop = new InitiatorPort();
  /** Asserting it ends the oldest hung transaction as if its slave had acknowledged. */
  readonly forceAcknowledge: SignalInput = new SignalInput((asserted) => asserted && this.acknowledgeHung());
  readonly slaves = new XlSlaves(
    () => this.revokeDirect(),
    (address, winner, loser) => this.report(diagnoseOverlap(address, winner, loser)),
  );

  private readonly requests = this.own('requests', new RequestQueues());
  private readonly arbiter = this.own('arbiter', new Arbiter(this.regs, this.requests));
  private readonly watchdogs = this.own('watchdogs', new Watchdogs(this.regs));
  private readonly arbitration = this.alarm('arbitration', () => this.arbitrate());
  private readonly tenureTimer = this.alarm('tenureTimer', () => this.endHungTransactions());
  private readonly idleTimer = this.alarm('idleTimer', () => this.checkActivity());

  private readonly scheduling = this.simulation.scheduler;
  private timed = false;
  /** A slave is being called, so a transaction that it causes must wait. */
  private inSlave = false;
  /** The arbitration loop is running, and will see new requests by itself. */
  private arbitrating = false;
  private tallies = freshTallies();
  private figuresFrom = 0;
  private grantSubject: Subject<XlGrant> | undefined = undefined;
  private tenureSubject: Subject<XlTenure> | undefined = undefined;
  /** @internal */
  protected readonly timingChanges = this.subscribe(this.simulation.timing$, () => this.onTimingChange());

  /** Emits each grant of the arbiter. In `fast` mode there is none to make. */
  get grants$(): Observable<XlGrant> {
    return (this.grantSubject ??= new Subject());
  }

  /** Emits each tenure as soon as its end is known. */
  get tenures$(): Observable<XlTenure> {
    return (this.tenureSubject ??= new Subject());
  }

  /** Each connected master's use of the bus since power-on, a restore or {@link resetFigures}. */
  figures(): MasterFigures[] {
    const cycles = Math.max(this.clock.cycles, this.watchdogs.lastActivity) - this.figuresFrom;
    const period = 1e12 / this.clock.frequency;
    const isSecondPort = (port: number): boolean =>
      port >= MASTER_COUNT && this.portAt(port).connected && this.nameOf(port) === this.nameOf(masterOf(port));
    const nameOf = (port: number): string => (isSecondPort(port) ? this.portAt(port).links[0].name : this.nameOf(port));
    return MASTER_NUMBERS.flatMap((master) => [master, MASTER_COUNT + master])
      .filter((port) => (this.portAt(port).connected && !isSecondPort(port)) || this.tallies[port].transactions > 0)
      .map((port) => this.tallies[port].figures(masterOf(port), nameOf(port), cycles, period));
  }

  /** The figures of one master, by its number or its block's name. */
  figuresOf(master: number | string): MasterFigures {
    const all = this.figures();
    const found = all.find((figures) => figures.master === master || figures.name === master);
    if (found !== undefined) return found;
    const names = all.map(({ name }) => name);
    throw new ConfigurationError(`${this.name} has no master '${master}'. ${suggest(`${master}`, names)}`);
  }

  /** Starts counting afresh, to measure one phase of a run. */
  resetFigures(): void {
    this.tallies = freshTallies();
    this.figuresFrom = Math.max(this.clock.cycles, this.watchdogs.lastActivity);
  }

  protected override onReset(): void {
    this.timed = this.simulation.timing === 'timed';
    this.watchdogs.lastActivity = this.clock.cycles;
    this.arbiter.configure();
    this.update();
  }

  protected override onRestore(): void {
    this.timed = this.simulation.timing === 'timed';
    this.arbiter.configure();
    this.watchdogs.configure();
    this.resetFigures();
    this.slaves.forget();
    this.revokeDirect();
  }

  private masterPort(port: number): TargetPort {
    return new MasterPort({
      transport: (transaction) => this.request(port, transaction),
      debug: (transaction) => this.slaves.debug(transaction),
      direct: (address) => this.direct(port, address),
      shortcut: (address, size) => this.shortcut(port, address, size),
      claims: (address) => this.slaves.decode(address) !== undefined,
    });
  }

  /** The core needs to see memory in either mode, to translate code; its caches decide what goes on the bus. */
  private direct(port: number, address: number): DirectRegion | undefined {
    return this.timed && port !== XlMaster.Core ? undefined : this.slaves.direct(address);
  }

  private shortcut(port: number, address: number, size: number): Shortcut | undefined {
    const shortcut = this.slaves.shortcut(address, size);
    if (shortcut?.bridge?.clock !== this.clock || shortcut.carry !== undefined) return undefined;
    const dataCycles = Math.max(shortcut.bridge.cycles, 1);
    return { ...shortcut, carry: (most, reads) => this.carry(port, size, dataCycles, most, reads) };
  }

  /** All that `request` does for a plain read in `fast` mode, but for calling the slave. */
  private carry(port: number, size: number, dataCycles: number, most: Duration, reads: number): Duration {
    const { clock, arbiter, watchdogs } = this;
    const master = masterOf(port);
    const isPlain = !this.timed && this.requests.waiting === 0 && clock.running && dataCycles <= watchdogs.dataLimit;
    if (!isPlain || this.tenureSubject?.observed) return -1;
    const issued = clock.cycleAfter(0);
    const end = arbiter.idleGrant(master, issued) + ADDRESS_CYCLES + dataCycles;
    const delay = clock.untilCycle(end);
    if (delay > most) return -1;
    arbiter.used(master);
    if (end > watchdogs.lastActivity) watchdogs.lastActivity = end;
    this.tallies[port].countUnopposed(reads, size, dataCycles, end - issued);
    return delay;
  }

  private request(port: number, transaction: Transaction): Status {
    const issued = this.clock.cycleAfter(transaction.delay);
    if (!this.arbitrating || !this.timed) return this.tryAtOnce(port, transaction, issued);
    this.requests.add(port, transaction, issued, issued);
    return 'pending';
  }

  /** Spares a request the queue where that makes no difference. */
  private tryAtOnce(port: number, transaction: Transaction, issued: number): Status {
    const { clock, arbiter, requests } = this;
    const master = masterOf(port);
    let asserted = issued;
    let granted = arbiter.idleGrant(master, issued);
    let status: Status | undefined;
    if (!this.timed) {
      if (((requests.waiting >> master) & 1) === 0 && clock.running) {
        arbiter.used(master);
        status = this.transfer(port, transaction, issued, granted, granted, false);
      }
    } else if (this.isUncontested) {
      const idleGrant = granted;
      granted = Math.max(granted, arbiter.freeFrom);
      if (this.mayGrant(transaction, clock.untilCycle(granted))) {
        this.grant(port, granted, granted > issued ? 1 << master : 0);
        status = this.transfer(port, transaction, issued, idleGrant, granted, true);
      }
    }
    if (status === 'retry') asserted = granted + GRANT_SPACING;
    else if (status !== undefined) return status;
    requests.add(port, transaction, issued, asserted);
    if (!this.arbitrating) this.awaitNextGrant();
    return 'pending';
  }

  /**
   * Time can move on to the grant if the master is waiting for it. A posted write to memory is carried out early
   * instead, which lets the core run on; with no event before the grant, no other master can turn up.
   */
  private mayGrant({ delay, posted, address }: Transaction, untilGrant: number): boolean {
    if (delay === 0) return this.scheduling.tryAdvance(untilGrant);
    return posted && untilGrant < this.scheduling.untilNextEvent && this.slaves.isPlainMemory(address);
  }

  private get isUncontested(): boolean {
    return this.requests.waiting === 0 && !this.arbitrating && !this.inSlave && this.watchdogs.hung.length === 0;
  }

  private awaitNextGrant(): void {
    if (this.requests.waiting === 0 || this.isBlocked) return;
    const cycle = this.arbiter.nextGrant();
    if (cycle < (this.arbitration.dueCycle ?? Infinity)) this.arbitration.atCycle(cycle);
  }

  private get isBlocked(): boolean {
    return this.timed && this.watchdogs.hung.length > 0;
  }

  /** Makes grants one after another, until none is wanted or another event has to come first. */
  private arbitrate(): void {
    const { arbiter, requests, clock } = this;
    this.arbitrating = true;
    try {
      let cycle = clock.cycles;
      while (requests.waiting !== 0 && !this.isBlocked) {
        const next = arbiter.nextGrant();
        if (next > cycle) {
          if (!this.scheduling.tryAdvance(clock.untilCycle(next))) return this.arbitration.atCycle(next);
          cycle = next;
        }
        this.serve(cycle);
      }
    } finally {
      this.arbitrating = false;
    }
  }

  private serve(cycle: number): void {
    const { arbiter, requests } = this;
    const contenders = arbiter.contenders(cycle);
    const master = arbiter.choose(cycle, contenders);
    const request = requests.heads[master] as Request;
    const { port, transaction, issued } = request;
    const idleGrant = arbiter.idleGrant(master, issued);
    this.grant(port, cycle, contenders);
    const status = this.transfer(port, transaction, issued, idleGrant, cycle, true);
    if (status === 'retry') {
      request.asserted = cycle + GRANT_SPACING;
      return;
    }
    requests.remove(master, request);
    if (status !== 'pending') this.portAt(port).complete(transaction, status);
    requests.recycle(request);
  }

  private grant(port: number, cycle: number, contenders: number): void {
    const master = masterOf(port);
    this.arbiter.granted(master, cycle);
    if (this.grantSubject?.observed) this.emitGrant(this.grantSubject, port, cycle, contenders);
  }

  /** Runs the tenures of a granted transaction. Unless `arbitrated`, it has the bus to itself. */
  private transfer(
    port: number,
    transaction: Transaction,
    requested: number,
    idleGrant: number,
    granted: number,
    arbitrated: boolean,
  ): Status {
    const { clock, arbiter, watchdogs } = this;
    const acknowledged = granted + ADDRESS_CYCLES;
    const dataStart = arbitrated && arbiter.dataEnd > acknowledged ? arbiter.dataEnd : acknowledged;
    const untilData = clock.untilCycle(dataStart);
    transaction.delay = untilData;
    const wasInSlave = this.inSlave;
    this.inSlave = true;
    const status = this.slaves.transport(transaction);
    this.inSlave = wasInSlave;
    if (status !== 'ok' && status !== 'error') {
      if (status === 'retry') return this.retry(port, transaction, requested, granted);
      const tenure = status === 'unclaimed' ? 'address' : 'data';
      return this.hang(transaction, { port, tenure, requested, granted, dataStart, late: undefined });
    }

    if (this.timed && port !== XlMaster.Core && status === 'ok' && this.snoop.connected) this.snoop.debug(transaction);
    const { address, size, delay } = transaction;
    let end = dataStart + (status === 'ok' && size > 0 ? ((address & 7) + size + 7) >> 3 : 1);
    if (delay !== untilData) end = Math.max(end, clock.cycleAfter(delay));
    if (end - dataStart > watchdogs.dataLimit) {
      const late = { end, ok: status === 'ok' };
      return this.hang(transaction, { port, tenure: 'data', requested, granted, dataStart, late });
    }
    transaction.delay = clock.untilCycle(end);
    if (arbitrated) arbiter.opened(end);
    if (end > watchdogs.lastActivity) watchdogs.lastActivity = end;
    const waited = dataStart - idleGrant - ADDRESS_CYCLES;
    this.tallies[port].count(status === 'ok' ? size : 0, end - dataStart, waited, end - requested);
    if (this.tenureSubject !== undefined)
      this.emitTenure(port, transaction, status, requested, granted, dataStart, end);
    if (status === 'error') this.flag('SEA', transaction);
    return status;
  }

  private retry(port: number, transaction: Transaction, requested: number, granted: number): Status {
    const end = granted + ADDRESS_CYCLES;
    this.arbiter.retried();
    this.watchdogs.lastActivity = Math.max(this.watchdogs.lastActivity, end);
    this.tallies[port].retries++;
    this.emitTenure(port, transaction, 'retry', requested, granted, end, end);
    return 'retry';
  }

  private hang(transaction: Transaction, phases: Omit<HungTransaction, 'transaction'>): Status {
    const hung = { ...phases, transaction: phases.late ? transaction.save() : saveTransaction(transaction) };
    this.watchdogs.hung.push(hung);
    this.reportHang(hung);
    this.update();
    return 'pending';
  }

  private endHungTransactions(): void {
    const { watchdogs, clock } = this;
    const end = clock.cycles;
    const hung = watchdogs.hung.find((candidate) => watchdogs.endOf(candidate) <= end);
    if (hung === undefined) return this.update();
    const { port, tenure, requested, granted, late } = hung;
    const timedOut = late === undefined || late.end > watchdogs.expiryOf(hung);
    const status = !timedOut && late.ok ? 'ok' : 'error';
    const dataStart = tenure === 'address' ? end : hung.dataStart;
    const transaction = new Transaction();
    transaction.restore(hung.transaction);

    watchdogs.hung.splice(watchdogs.hung.indexOf(hung), 1);
    watchdogs.lastActivity = Math.max(watchdogs.lastActivity, end);
    this.arbiter.released(end);
    this.tallies[port].count(status === 'ok' ? transaction.size : 0, end - dataStart, 0, end - requested);
    this.emitTenure(port, transaction, status, requested, granted, dataStart, end);
    if (status === 'error') this.flag(!timedOut ? 'SEA' : tenure === 'address' ? 'AT' : 'DT', transaction);
    this.update();
    this.awaitNextGrant();
    // The master may issue again from its callback, and time must not move on under this event.
    this.arbitrating = true;
    this.portAt(port).complete(transaction, status);
    this.arbitrating = false;
    this.awaitNextGrant();
  }

  private acknowledgeHung(): void {
    const hung = this.watchdogs.hung.at(0);
    if (hung) hung.late = { end: Math.max(this.clock.cycles + 1, hung.dataStart), ok: true };
    this.update();
  }

  private checkActivity(): void {
    if (this.watchdogs.idleExpiry <= this.clock.cycles) this.regs.XARB_SR.BA = 1;
    this.update();
  }

  private flag(failure: 'SEA' | 'AT' | 'DT', transaction: Transaction): void {
    this.regs.XARB_SR[failure] = 1;
    this.watchdogs.capture(transaction);
    this.update();
  }

  private unlockCapture(): void {
    this.watchdogs.captured = false;
  }

  private onConfigurationWrite({ previous }: RegisterWrite): void {
    if (!ARBITER_REGISTERS.field('XARB_CFG', 'BA', previous)) this.restartIdleTimer();
    this.arbiter.configure();
    this.update();
    if (!this.arbitrating) this.awaitNextGrant();
  }

  private onStatusWrite({ written, previous }: RegisterWrite): void {
    if (written & TENURE_TIME_OUTS) this.unlockCapture();
    if (ARBITER_REGISTERS.field('XARB_SR', 'BA', written & previous)) this.restartIdleTimer();
    this.update();
  }

  private restartIdleTimer(): void {
    this.watchdogs.lastActivity = Math.max(this.watchdogs.lastActivity, this.clock.cycles);
  }

  private onPriorityWrite(): void {
    const { arbiter, clock } = this;
    arbiter.changePriorities(clock.cycles);
    const atTop = MASTER_NUMBERS.filter((master) => arbiter.levelOf(master, clock.cycles + 1) === 0);
    if (atTop.length > 1) this.regs.XARB_SR.MM = 1;
    this.update();
  }

  private onTimingChange(): void {
    this.timed = this.simulation.timing === 'timed';
    this.revokeDirect();
    this.awaitNextGrant();
  }

  /** Derives the interrupt request and the watchdogs' deadlines. */
  private update(): void {
    const { watchdogs, regs } = this;
    watchdogs.configure();
    const tenureEnd = watchdogs.hung.reduce((first, hung) => Math.min(first, watchdogs.endOf(hung)), Infinity);
    for (const [alarm, cycle] of [
      [this.tenureTimer, tenureEnd],
      [this.idleTimer, watchdogs.idleExpiry],
    ] as const) {
      if (cycle === Infinity) alarm.cancel();
      else if (cycle !== alarm.dueCycle) alarm.atCycle(cycle);
    }
    this.irq.set((regs.XARB_SR.value & regs.XARB_IMR.value) !== 0);
  }

  private revokeDirect(): void {
    for (const port of this.masters) port.revokeDirect();
    for (const port of this.sharers) port.revokeDirect();
  }

  private portAt(port: number): TargetPort {
    return port < MASTER_COUNT ? this.masters[port] : this.sharers[port - MASTER_COUNT];
  }

  private nameOf(port: number): string {
    const initiator = this.portAt(port).links.at(0);
    return initiator?.simulation === undefined ? `master ${masterOf(port)}` : initiator.name.split('.')[0];
  }

  private emitGrant(subject: Subject<XlGrant>, port: number, cycle: number, contenders: number): void {
    const master = masterOf(port);
    subject.next({
      time: this.scheduling.now() + this.clock.untilCycle(cycle),
      cycle,
      master,
      name: this.nameOf(port),
      level: this.arbiter.levelOf(master, cycle),
      contenders: MASTER_NUMBERS.filter((other) => (contenders >> other) & 1),
    });
  }

  private emitTenure(
    port: number,
    { command, address, size }: Transaction,
    status: Status,
    ...[requested, granted, dataStart, dataEnd]: [number, number, number, number]
  ): void {
    if (!this.tenureSubject?.observed) return;
    const untilGrant = this.clock.untilCycle(granted);
    const [time, duration] = [this.scheduling.now() + untilGrant, this.clock.untilCycle(dataEnd) - untilGrant];
    const [master, name] = [masterOf(port), this.nameOf(port)];
    const phases = { requested, granted, dataStart, dataEnd };
    this.tenureSubject.next({ time, duration, master, name, command, address, size, status, ...phases });
  }

  private reportHang(hung: HungTransaction): void {
    const cycles = this.watchdogs.expiryOf(hung) - hung.granted;
    this.report(diagnoseHang(hung, cycles === Infinity ? undefined : this.clock.durationOf(cycles)));
  }
}

/** Results go back to one initiator, so a second is refused at build time. */
class MasterPort extends TargetPort {
  override get manyLinks(): boolean {
    return false;
  }
}

function freshTallies(): Tally[] {
  return Array.from({ length: 2 * MASTER_COUNT }, () => new Tally());
}
