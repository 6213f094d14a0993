import {
  hex,
  type Alarm,
  type Clock,
  type Finding,
  type Simulation,
  type Status,
  type Transaction,
} from '@coldsim/core';
import { Subject } from 'rxjs';
import { AddressSpace, type DmaPorts } from './address-space.js';
import { Burst } from './burst.js';
import { DataPath } from './data-path.js';
import type { DebugUnit } from './debug-unit.js';
import type { WatcherLink } from './external-requests.js';
import { isAtIndex, Kind, Operand, SIZE_BYTES, TASK_SIZE, type Route } from './microcode/program.js';
import { Operands } from './operands.js';
import { initiatorOf, Tcr, type DmaRegisters } from './registers.js';
import { Sequencer } from './sequencer.js';
import { Entry, initialTaskState, NO_TASK, TASK_COUNT, type Declare, type TaskState } from './state.js';
import { TaskArbiter } from './task-arbiter.js';
import { TaskFetcher } from './task-fetcher.js';

/** Something that has happened to a task. */
export interface DmaTaskEvent {
  /** Picoseconds since power-on. */
  readonly time: number;
  readonly task: number;
  /**
   * `run`: it gets the engine. It loses it by `wait` (for its initiator, or at a breakpoint), `displaced`, `complete`,
   * `stopped` (by firmware) or `fault`.
   */
  readonly kind: 'enabled' | 'run' | 'wait' | 'displaced' | 'interrupt' | 'complete' | 'stopped' | 'fault';
  readonly initiator: number;
}

/** What the engine needs of its block. */
export interface EngineHost {
  readonly name: string;
  readonly clock: Clock;
  readonly simulation: Simulation;
  readonly regs: DmaRegisters;
  readonly ports: DmaPorts;
  readonly watcher: WatcherLink;
  readonly debug: DebugUnit;
  /** It calls {@link Engine.run}. */
  readonly alarm: Alarm;
  readonly declare: Declare;
  interrupt(task: number): void;
  report(finding: Finding): void;
}

/** How many clocks of work are done at one instant before time catches up. Only simulated state ends a batch. */
const BATCH = { fast: 256, timed: 16 };
/** A new loop may look at what firmware has just written, so the engine is never further ahead than this there. */
const LEAD_AT_LOOP = 32;
const SWITCH_CYCLES = 2;

/** Runs the tasks: it gives them turns, steps their programs, and keeps simulated time in step with their work. */
export class Engine {
  readonly tasks: readonly TaskState[];
  readonly arbiter: TaskArbiter;
  readonly space: AddressSpace;
  readonly events = new Subject<DmaTaskEvent>();

  private readonly state;
  private readonly regs: DmaRegisters;
  private readonly path: DataPath;
  private readonly operands: Operands;
  private readonly sequencer: Sequencer;
  private readonly burst: Burst;
  private readonly fetcher: TaskFetcher;
  private working = false;

  constructor(private readonly host: EngineHost) {
    const { declare, name, clock } = host;
    this.regs = host.regs;
    this.state = declare('engine', {
      current: NO_TASK,
      /** The task that has, or last had, the engine. Posted writes are its. */
      latest: 0,
      /** The cycle up to which that task's clocks have been counted. */
      countedTo: 0,
      /** The cycle at which the work done so far is over, while the engine idles. */
      freeAt: 0,
      /** Something that the choice of task depends on has changed. */
      unsettled: false,
      loopEnded: false,
      /** The next data routing descriptor has been granted the engine and has begun. */
      granted: false,
      interruptDue: false,
    });
    this.tasks = Array.from({ length: TASK_COUNT }, (_, task) => declare(`task${task}`, initialTaskState()));
    this.arbiter = new TaskArbiter(host.regs, host.ports.commbus);
    this.space = new AddressSpace(host.ports, host.simulation);
    const busFailed = (transaction: Transaction, status: Status): void => this.busFailed(transaction, status);
    this.path = new DataPath({ name, clock, busFailed }, this.space, declare);
    this.operands = new Operands(this.path, declare);
    this.sequencer = new Sequencer(this.path, this.operands, host.watcher);
    this.burst = new Burst(this.path, this.operands);
    this.fetcher = new TaskFetcher(this.path);
  }

  /** The task that has, or last had, the engine. */
  get latest(): TaskState {
    return this.tasks[this.state.latest];
  }

  /** The address of that task's next descriptor. */
  get pointer(): number {
    const task = this.latest;
    const word = task.place < 0 ? 0 : this.fetcher.program(this.state.latest, task)[task.place].word;
    return (task.entry[Entry.Start] + 4 * word) >>> 0;
  }

  /** Rebuilds what is derived from state, after a reset or a restore. */
  refresh(): void {
    this.space.forget();
    this.fetcher.forget();
    for (let task = 0; task < TASK_COUNT; task++) this.arbiter.follow(task);
  }

  /** Starts a task from its first descriptor, now that its EN has been set. */
  enable(number: number): void {
    const task = this.tasks[number];
    task.place = -1;
    task.fetched = 0;
    task.stepsOver = false;
    this.arbiter.follow(number);
    this.emit(number, 'enabled');
    this.reconsider();
  }

  /** Ends a task wherever it is. */
  disable(number: number, kind: 'complete' | 'stopped' | 'fault'): void {
    this.emit(number, kind);
    this.regs.TCR[number].value &= ~(Tcr.EN | Tcr.V | Tcr.ALWINIT | (kind === 'fault' ? Tcr.ASTRT : 0));
    this.arbiter.follow(number);
    if (number === this.state.current) this.release();
    this.reconsider();
  }

  /** Has the choice of task made again, and wakes the engine if there is work for it. */
  reconsider(): void {
    const { alarm, clock } = this.host;
    this.state.unsettled = true;
    if (this.working || alarm.armed || this.path.outstanding || this.arbiter.best() === NO_TASK) return;
    alarm.atCycle(Math.max(this.state.freeAt, clock.cycles + 1));
  }

  /** Takes the result of a transaction that was answered `pending`. */
  complete(transaction: Transaction): void {
    const { path, host } = this;
    if (!path.outstanding) return;
    path.complete(transaction);
    this.countCycles();
    host.alarm.atCycle(host.clock.cycles + path.spent);
    path.spent = 0;
  }

  run(): void {
    const { path } = this;
    const { alarm, clock, simulation } = this.host;
    this.working = true;
    try {
      for (;;) {
        const goesOn = this.work(BATCH[simulation.timing]);
        const cycle = clock.cycles + path.spent;
        this.countCycles();
        path.spent = 0;
        if (path.outstanding) return;
        if (!goesOn) return void (this.state.freeAt = cycle);
        if (!simulation.scheduler.tryAdvance(clock.untilCycle(cycle))) return alarm.atCycle(cycle);
      }
    } finally {
      this.working = false;
    }
  }

  /** Works until time has to pass, and returns true; or until there is nothing to do. */
  private work(batch: number): boolean {
    const { path, state } = this;
    for (;;) {
      if (path.due) {
        // An answer that comes at once must have the same effect as one that comes later, so the batch ends.
        if (path.spent === 0) path.issue();
        return true;
      } else if (state.interruptDue) {
        if (path.spent > 0) return true;
        state.interruptDue = false;
        this.latest.interrupts++;
        this.emit(state.latest, 'interrupt');
        this.host.interrupt(state.latest);
      } else if (state.current === NO_TASK) {
        if (!this.grantTurn()) return false;
      } else if (path.spent >= batch || !this.step(state.current, batch)) {
        return true;
      }
    }
  }

  private grantTurn(): boolean {
    const { state, path } = this;
    const task = this.arbiter.best();
    if (task === NO_TASK) return false;
    this.countCycles();
    state.current = state.latest = task;
    state.countedTo = this.host.clock.cycles + path.spent;
    state.loopEnded = false;
    this.emit(task, 'run');
    path.spent += SWITCH_CYCLES;
    return true;
  }

  /** Charges the running task for the clocks that have gone by, waits for the bus included. */
  private countCycles(): void {
    const { state } = this;
    if (state.current === NO_TASK) return;
    const cycle = this.host.clock.cycles + this.path.spent;
    if (cycle <= state.countedTo) return;
    const cycles = cycle - state.countedTo;
    state.countedTo = cycle;
    this.latest.cycles += cycles;
    if (this.isPaced(state.current)) {
      this.host.ports.commbus.peer?.served(initiatorOf(this.regs.TCR[state.current].value), cycles);
    }
  }

  private isPaced(number: number): boolean {
    const control = this.regs.TCR[number].value;
    const paced = this.host.ports.commbus.peer?.paced ?? 0;
    return (control & Tcr.V) !== 0 && (paced & (1 << initiatorOf(control))) !== 0;
  }

  private release(): void {
    this.countCycles();
    this.state.current = NO_TASK;
    this.state.granted = false;
    this.path.release();
    this.operands.release();
  }

  /** Attempts the running task's next operation. Returns false if time has to catch up first. */
  private step(number: number, batch: number): boolean {
    const { path, operands, sequencer } = this;
    const task = this.tasks[number];
    operands.begin();
    if (task.place < 0) {
      const problem = this.fetcher.fetch(number, task, this.regs.TASKBAR.value);
      if (problem !== undefined) this.fail(number, `cannot start: ${problem}`);
      return true;
    }

    const operation = this.fetcher.program(number, task)[task.place];
    switch (operation.kind) {
      case Kind.Load:
        if (path.spent >= LEAD_AT_LOOP) return false;
        sequencer.load(task, operation);
        break;
      case Kind.Enter:
        sequencer.enter(task, operation.loop);
        break;
      case Kind.Route:
        if (!this.route(number, task, operation, batch)) return false;
        break;
      case Kind.Repeat:
        if (sequencer.repeat(task, operation.loop)) this.endLoop(task, operation.loop.level);
        break;
      case Kind.Fault:
        sequencer.fault = operation.reason;
        break;
      case Kind.End:
        return this.finish(number);
    }
    if (!path.blocked) operands.retire();
    const { fault } = sequencer;
    sequencer.fault = undefined;
    if (fault !== undefined && !path.blocked) {
      this.fail(
        number,
        `is stopped at ${hex(this.pointer)} by descriptor ${hex(task.words[operation.word])}: ${fault}`,
      );
    }
    return true;
  }

  private route(number: number, task: TaskState, route: Route, batch: number): boolean {
    const { state, path, host } = this;
    if (!state.granted) {
      this.gate(number, route.initiator);
      if (path.spent > 0 && this.isPaced(number)) return false;
      if (state.unsettled && this.givesWay(number, task, route)) return true;
      if (host.debug.armed && !task.stepsOver && this.breaks(number, task, route)) return true;
      task.stepsOver = false;
    }
    const sizes = (number < 8 ? this.regs.TSKSZ0 : this.regs.TSKSZ1).value >>> (28 - 4 * (number & 7));
    const readSize = SIZE_BYTES[route.readSize === TASK_SIZE ? (sizes >> 2) & 3 : route.readSize];
    const writeSize = SIZE_BYTES[route.writeSize === TASK_SIZE ? sizes & 3 : route.writeSize];
    const mayBurst = route.alone && route.copies && route.function < 0 && readSize === writeSize && !state.granted;
    if (mayBurst && !this.isObserved(number) && this.burst.run(task, route, readSize, batch - path.spent)) return true;
    if (!path.blocked) this.sequencer.route(task, route, readSize, writeSize);
    state.granted = path.blocked;
    return true;
  }

  /** Whether something must see each pass on its own. */
  private isObserved(number: number): boolean {
    return this.host.debug.armed || this.host.watcher.peer?.watching === true || this.isPaced(number);
  }

  /** Shows in TCR which initiator the next descriptor waits for. */
  private gate(number: number, initiator: number): void {
    const cell = this.regs.TCR[number];
    let control = initiator === 0 ? cell.value | Tcr.V | Tcr.ALWINIT : (cell.value | Tcr.V) & ~Tcr.ALWINIT;
    if (initiator !== 0 && (control & Tcr.HLDINITNUM) === 0) control = (control & ~Tcr.INITNUM) | (initiator << 8);
    if (control === cell.value) return;
    this.countCycles();
    cell.value = control;
    this.state.unsettled = true;
  }

  private givesWay(number: number, task: TaskState, { loop }: Route): boolean {
    const { state, arbiter } = this;
    const ready = arbiter.isReady(number);
    const leaves = !ready || arbiter.isDisplaced(number, state.loopEnded);
    state.unsettled = state.loopEnded = false;
    if (!leaves) return false;
    this.emit(number, ready ? 'displaced' : 'wait');
    this.operands.saveContext(task, loop.endIndex);
    this.release();
    return true;
  }

  private breaks(number: number, task: TaskState, route: Route): boolean {
    const { a, b, destination } = route;
    const addresses = (...operands: number[]): number[] =>
      operands.filter(isAtIndex).map((operand) => task.indices[operand - Operand.AtIndex] >>> 0);
    const probe = { task: number, pointer: this.pointer, reads: addresses(a, b), writes: addresses(destination) };
    if (!this.host.debug.check(probe) || this.arbiter.isReady(number)) return false;
    task.stepsOver = true;
    return this.givesWay(number, task, route);
  }

  private endLoop(task: TaskState, level: number): void {
    const { state } = this;
    state.unsettled = state.loopEnded = true;
    if ((task.interruptLevels & (1 << level)) === 0) return;
    this.path.writes.flush();
    state.interruptDue = true;
  }

  /** Completes a task once its writes have landed and its time has passed. */
  private finish(number: number): boolean {
    const { path } = this;
    path.writes.flush();
    if (path.due) return true;
    if (path.spent > 0) return false;
    const { ASTRT, ASTSKNUM } = this.regs.TCR[number];
    this.disable(number, 'complete');
    const next = this.regs.TCR[ASTSKNUM];
    if (ASTRT === 1 && next.EN === 0) {
      next.EN = 1;
      this.enable(ASTSKNUM);
    }
    return true;
  }

  private fail(number: number, message: string): void {
    this.disable(number, 'fault');
    const finding = { code: 'bad-microcode', register: `TCR${number}`, message: `task ${number} ${message}` };
    this.host.report({ ...finding, severity: 'error' });
  }

  private busFailed({ command, address }: Transaction, status: Status): void {
    const number = this.state.latest;
    const halts = status !== 'stalled' && this.regs.PTD.PCTL14 === 0;
    if (halts && this.regs.TCR[number].EN) this.disable(number, 'fault');
    const outcome =
      status === 'stalled'
        ? 'is never acknowledged, so the DMA hangs'
        : `fails${halts ? ', which stops the task' : ''}`;
    const message = `task ${number}: the ${command} at ${hex(address)} ${outcome}`;
    this.host.report({ code: 'dma-bus-error', severity: 'error', register: `TCR${number}`, message });
  }

  private emit(task: number, kind: DmaTaskEvent['kind']): void {
    if (!this.events.observed) return;
    const { clock, simulation } = this.host;
    const time = simulation.scheduler.now() + clock.durationOf(this.path.spent);
    this.events.next({ time, task, kind, initiator: initiatorOf(this.regs.TCR[task].value) });
  }
}
