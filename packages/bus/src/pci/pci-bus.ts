import { Component, defineRegisters, hex, SignalInput, SignalOutput, type Duration } from '@coldsim/core';
import { checkInteger, declareOptions } from '@coldsim/core/internal';
import { injectable } from 'inversify';
import { Subject, type Observable } from 'rxjs';
import { idselOf, type PciCycle, type PciEnding, type PciRecord } from './cycle.js';
import { PciSlots, type PciSeat } from './ports.js';
import { Rotation } from './rotation.js';

const REGISTERS = defineRegisters({
  PACR: {
    offset: 0,
    reset: 0x80000000,
    fields: { DS: 31, EXTMINTEN: [21, 17], INTMINTEN: 16, EXTMPRI: [5, 1], INTMPRI: 0 },
  },
  PASR: { offset: 4, access: 'w1c', fields: { EXTMBK: [21, 17], ITLMBK: 16 } },
});

/** The options of a {@link PciBus}. */
export interface PciBusOptions {
  /** The device number, 10 to 30, that drives the chip's own IDSEL pin. Unless given, the pin is tied low. */
  readonly chipDevice?: number;
}

const NOBODY = -1;
const CHIP = 0;
const EXTERNAL_MASTERS = [0, 1, 2, 3, 4];
const GRANT_CLOCKS = 2;
const BROKEN_AFTER = 16;
/** The address phase, medium DEVSEL timing (which covers a read's turnaround) and the idle clock. */
const OVERHEAD_CLOCKS = 3;
/** The address phase, five clocks without DEVSEL, and the idle clock. */
const MASTER_ABORT_CLOCKS = 7;

/**
 * A 32-bit PCI bus with the chip's arbiter (manual, chapter 20).
 *
 * @example
 * ```ts
 * machine.get('pcibus').cycles$.subscribe(({ master, address, ending }) => console.log(master, address, ending));
 * ```
 */
@injectable()
export class PciBus extends Component<PciBusOptions> {
  readonly regs = this.registers(REGISTERS, {
    PACR: { write: () => this.onRegisterWrite() },
    PASR: { write: () => this.onRegisterWrite() },
  });
  readonly bus = this.regs.bus;
  readonly irq = new SignalOutput();
  readonly slots: PciSlots = new PciSlots((seat, index) => ({
    requestChanged: () => this.awaitTurn(),
    acquire: () => this.acquire(seat, index),
    busy: () => this.state.busyUntil > this.clock.cycles,
    transfer: (cycle, delay) => this.transfer(seat, index, cycle, delay),
    signal: (signal) => this.slots.seats.forEach(({ port }) => port.agent.onError?.(signal)),
  }));
  /** Whether the PCIBRn and PCIBGn pins are given to the arbiter. */
  readonly requestPins = EXTERNAL_MASTERS.map(() => new SignalInput(() => this.awaitTurn(), { idle: true }));
  readonly grantPins = EXTERNAL_MASTERS.map(() => new SignalInput(() => this.awaitTurn(), { idle: true }));

  private readonly chipIdsel =
    this.options.chipDevice === undefined ? 0 : idselOf(checkInteger('chipDevice', this.options.chipDevice, 10, 30));
  /** `granted` and `running` are places among the seats. `parked` is a line, and `broken` has a bit for each. */
  private readonly state = this.declareState({
    busyUntil: 0,
    granted: NOBODY,
    grantedAt: 0,
    running: NOBODY,
    runningUntil: 0,
    parked: CHIP,
    broken: 0,
  });
  private readonly rotation = this.own('rotation', new Rotation());
  private readonly turn = this.alarm('turn', () => this.arbitrate());
  private subject: Subject<PciRecord> | undefined = undefined;

  /** Emits each cycle as it begins. */
  get cycles$(): Observable<PciRecord> {
    return (this.subject ??= new Subject());
  }

  protected override onReset(): void {
    this.onRegisterWrite();
  }

  private get highGroup(): number {
    return this.regs.PACR.value & 0x3f;
  }

  private onRegisterWrite(): void {
    this.updateInterrupt();
    if (this.requests() !== 0) this.awaitTurn();
  }

  private updateInterrupt(): void {
    this.irq.set((this.regs.PASR.value & this.regs.PACR.value) !== 0);
  }

  private awaitTurn(): void {
    const { state } = this;
    const cycle = Math.max(this.clock.cycleAfter(0), state.running === NOBODY ? state.busyUntil : state.runningUntil);
    if (cycle < (this.turn.dueCycle ?? Infinity)) this.turn.atCycle(cycle);
  }

  /** The lines whose requests count. */
  private requests(): number {
    let requests = 0;
    for (const seat of this.slots.seats)
      if (seat.port.agent.requesting?.() && this.hears(seat)) requests |= 1 << seat.line;
    this.state.broken &= requests;
    return requests & ~this.state.broken;
  }

  private hears({ line, port }: PciSeat): boolean {
    if (line === CHIP) return true;
    const refuse = (code: string, reason: string): boolean => {
      this.report({ code, message: `${port.name} asks for the bus and gets no grant: ${reason}` });
      return false;
    };
    if (line === NOBODY) return refuse('no-grant', 'it is connected without a master number');
    if (this.regs.PACR.DS) return refuse('no-grant', 'the arbiter is disabled by PACR[DS]');
    if (this.requestPins[line - 1].asserted && this.grantPins[line - 1].asserted) return true;
    return refuse(
      'pins-not-assigned',
      `PCIBR${line - 1} and PCIBG${line - 1} are not assigned in PAR_PCIBR and PAR_PCIBG`,
    );
  }

  private acquire(seat: PciSeat, index: number): boolean {
    const { granted } = this.state;
    return granted === index || (granted === NOBODY && this.hears(seat) && (this.requests() & ~(1 << seat.line)) === 0);
  }

  private arbitrate(): void {
    const { state } = this;
    const { seats } = this.slots;
    const now = this.clock.cycles;
    if (state.running !== NOBODY && now >= state.runningUntil) {
      const { agent } = seats[state.running].port;
      state.running = NOBODY;
      agent.onCycleEnd?.();
    }
    if (now < state.busyUntil) return this.awaitTurn();
    if (state.granted !== NOBODY && now >= state.grantedAt + BROKEN_AFTER) this.lapse(seats[state.granted]);
    if (now < state.busyUntil) return;

    const requests = this.requests();
    const line = requests === 0 ? undefined : this.rotation.choose(requests, this.highGroup);
    const winner = seats.findIndex((seat) => seat.line === line);
    const fresh = winner !== state.granted;
    state.granted = winner;
    if (winner === NOBODY) return this.turn.cancel();
    if (fresh) state.grantedAt = now;
    this.turn.atCycle(state.grantedAt + BROKEN_AFTER);
    if (fresh) seats[winner].port.agent.onGrant?.();
  }

  private lapse({ port, line }: PciSeat): void {
    port.agent.onGrantLapse?.();
    if (this.state.granted === NOBODY) return;
    this.state.granted = NOBODY;
    if (!port.agent.requesting?.()) return;
    this.state.broken |= 1 << line;
    this.regs.PASR.value |= 0x10000 << line;
    this.updateInterrupt();
    const message = `${port.name} held its grant for 16 clocks without starting, and is ignored until it lets go`;
    this.report({ code: 'broken-master', register: 'PASR', message });
  }

  private transfer(master: PciSeat, index: number, cycle: PciCycle, delay: Duration): PciEnding {
    const { state, clock } = this;
    const asked = clock.cycleAfter(delay);
    const arbitration = asked > state.busyUntil && master.line !== state.parked ? GRANT_CLOCKS : 0;
    const start = Math.max(asked + arbitration, state.busyUntil);
    const hadGrant = state.granted === index;
    state.granted = NOBODY;
    state.parked = master.line;
    this.rotation.served(master.line, this.highGroup);

    const [ending, target] = this.deliver(master, cycle);
    if (ending !== 'ok') cycle.length = 0;
    const phases = Math.max(1, ((cycle.address & 3) + cycle.length + 3) >> 2);
    state.busyUntil =
      start + (target === undefined ? MASTER_ABORT_CLOCKS : OVERHEAD_CLOCKS + cycle.waitStates + phases);
    cycle.startsIn = clock.untilCycle(start);
    cycle.endsIn = clock.untilCycle(state.busyUntil);
    if (hadGrant) {
      state.running = index;
      state.runningUntil = state.busyUntil;
      this.turn.atCycle(state.busyUntil);
    }
    if (this.subject?.observed) this.emit(this.subject, master, target, cycle, ending);
    return ending;
  }

  private deliver(master: PciSeat, cycle: PciCycle): [PciEnding, PciSeat | undefined] {
    const { space, address, type1 } = cycle;
    for (const seat of this.slots.seats) {
      const idsel = seat.line === CHIP ? seat.idsel | this.chipIdsel : seat.idsel;
      const selected = space === 'configuration' && !type1 && (address & idsel) !== 0;
      // Only in a configuration cycle does a device answer itself.
      const ending = seat === master && !selected ? undefined : seat.port.agent.respond(cycle, selected);
      if (ending !== undefined && space !== 'special') return [ending, seat];
    }
    if (space === 'memory' || space === 'io') {
      const message = `no device claims the ${space} ${cycle.writes ? 'write' : 'read'} by ${master.port.name} at ${hex(address)}`;
      this.report({ code: 'master-abort', message });
    }
    // Nobody claims a special cycle, and that is its normal end.
    return [space === 'special' ? 'ok' : 'master-abort', undefined];
  }

  private emit(
    to: Subject<PciRecord>,
    master: PciSeat,
    target: PciSeat | undefined,
    cycle: PciCycle,
    ending: PciEnding,
  ): void {
    const { command, address, startsIn, endsIn } = cycle;
    const [time, duration] = [this.simulation.scheduler.now() + startsIn, endsIn - startsIn];
    const data = cycle.data.slice(0, cycle.length);
    to.next({ time, duration, master: master.port.name, target: target?.port.name, command, address, data, ending });
  }
}

declareOptions(PciBus, ['chipDevice']);
