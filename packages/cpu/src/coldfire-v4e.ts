import {
  BlockContext,
  Component,
  ConfigurationError,
  InitiatorPort,
  NumberInput,
  NumberOutput,
  SignalInput,
  SignalOutput,
  TargetPort,
} from '@coldsim/core';
import type { MemoryFigures } from './memory/figures.js';
import { inject, injectable, optional, type ServiceIdentifier } from 'inversify';
import type { Observable } from 'rxjs';
import { BdmPort } from './debug/bdm-port.js';
import { DEFAULT_THRESHOLD, translatorOrFallback } from './jit/translator.js';
import type { CoreProbe } from './probe/types.js';
import { Processor, type CoreStatus } from './processor.js';
import { checkFloatIndex, checkRegisters, readRegister, writeRegister, type CoreRegister } from './register-access.js';
import type { SemihostingHost } from './semihosting/host.js';
import type { Services } from './services.js';
import { Slot } from './slots.js';

/** Provide a {@link SemihostingHost} under this token, and the cores built afterwards use it. */
export const SEMIHOSTING_HOST: ServiceIdentifier<SemihostingHost> = Symbol.for('coldsim.SemihostingHost');

/** The registers that a core starts with in place of fetching the reset vectors, set in the order given. */
export type StartState = Partial<Record<CoreRegister, number>> & { PC: number };

/** The options of a {@link ColdFireV4e}. */
export interface ColdFireV4eOptions {
  /** How instructions are run. Both engines give identical runs. `jit` unless given. */
  readonly engine?: 'jit' | 'interpreter';
  /** How often a block is run before it is translated. 1 translates all code before its first run. */
  readonly jitThreshold?: number;
  /** Whether a HALT in the semihosting sequence is a request to the host. True unless given. */
  readonly semihosting?: boolean;
  /** The time of day that semihosting reports at power-on, in seconds since 1970. 0 unless given. */
  readonly timeOfDay?: number;
  /** See {@link ColdFireV4e.startAt}. */
  readonly start?: StartState;
}

/**
 * The ColdFire V4e core: ISA_B with the EMAC and the FPU.
 *
 * @example
 * ```ts
 * const cpu = system.add('cpu', ColdFireV4e);
 * connect(cpu.master, ram.bus);
 * system.powerOn();
 * cpu.writeMemory(0x400, program);
 * cpu.startAt({ PC: 0x400, A7: 0x10000 });
 * system.run(ms(1));
 * console.log(cpu.readRegister('D0'));
 * ```
 */
@injectable()
export class ColdFireV4e extends Component<ColdFireV4eOptions> {
  /** Fetches and data accesses, at physical addresses. */
  readonly master: InitiatorPort = new InitiatorPort({
    required: true,
    onComplete: (transaction) => this.core.memory.system.completed(transaction),
    onRevokeDirect: () => this.core.memory.system.refresh(),
  });
  /** Interrupt acknowledge: a one-byte read whose address is the level gives the vector. A failure gives 24. */
  readonly iack: InitiatorPort = new InitiatorPort({
    onComplete: (transaction) => this.core.bus.completed(transaction),
  });
  /** Is shown other masters' accesses, by debug transport, for the cache hazard diagnostics. The caches do not snoop. */
  readonly snoop: TargetPort = new TargetPort({
    transport: () => 'unclaimed',
    debug: (transaction) => this.core.memory.system.snoop(transaction),
  });
  /** The level of the highest interrupt request, or 0. */
  readonly ipl: NumberInput = new NumberInput((level) => this.requestChanged(level));
  /** What MOVEC last wrote to MBAR. */
  readonly mbar = new NumberOutput();
  /** Background debug mode. */
  readonly bdm: BdmPort = new BdmPort({ exchange: (word) => this.core.debug.commands.exchange(word) });
  /** The accesses of BDM commands to anything but plain memory. */
  readonly bdmMaster: InitiatorPort = new InitiatorPort({
    onComplete: (transaction) => this.core.debug.commands.completed(transaction, transaction.status),
  });
  /** BKPT: halts the core, or with CSR[BKD] interrupts it. */
  readonly breakpoint: SignalInput = new SignalInput(() => this.core.debug.followBreakpoint(true));
  /** Asserted while the core is `halted` or `faulted`. */
  readonly halted = new SignalOutput();
  /** Pulsed by the BDM command FORCE_TA. */
  readonly forceAcknowledge = new SignalOutput();

  private readonly core: Processor;
  private readonly boot = this.declareState<{ start: StartState | undefined; instructionsAtStart: number }>(
    { start: undefined, instructionsAtStart: 0 },
    { name: 'boot', survivesReset: true },
  );

  /** `semihostingHost` can also be set at any later time. Without one, the guest's output is dropped. */
  constructor(
    @inject(BlockContext) context: BlockContext,
    @inject(SEMIHOSTING_HOST) @optional() public semihostingHost?: SemihostingHost,
  ) {
    super(context);
    const { engine = 'jit', jitThreshold = DEFAULT_THRESHOLD, semihosting = true, timeOfDay = 0, start } = this.options;
    if (engine !== 'jit' && engine !== 'interpreter') {
      throw new ConfigurationError(`the engine is 'jit' or 'interpreter', not '${engine}'`);
    }
    if (!Number.isInteger(jitThreshold) || jitThreshold < 1) {
      throw new ConfigurationError(`jitThreshold is a whole number from 1, not ${jitThreshold}`);
    }
    const settings = semihosting ? { host: () => this.semihostingHost, startOfTime: timeOfDay } : undefined;
    this.core = new Processor(this.services(), this, settings);
    if (engine === 'jit') this.core.engine = translatorOrFallback(this.core, jitThreshold);
    if (start) this.startAt(start);
    this.simulation.diagnostics.programCounter = () => this.core.r[Slot.PC] >>> 0;
  }

  get status(): CoreStatus {
    return this.core.state.status;
  }

  /** Breakpoints, watchpoints, stepping and observers. */
  get probe(): CoreProbe {
    return this.core.probe;
  }

  /** The nibbles of the trace port, without the idle ones. While this has a subscriber, the core interprets. */
  get pstddata$(): Observable<number> {
    return this.core.debug.trace.nibbles$;
  }

  /** The instructions completed since power-on. */
  get instructions(): number {
    return this.core.timeline.instructions;
  }

  /** The cycle of its clock that the core has reached. While it sleeps, the one at which it fell asleep. */
  get cycle(): number {
    return this.core.timeline.now;
  }

  /**
   * Starts the core with these registers after every reset, as a boot monitor would, in place of fetching the reset
   * vectors. If it has run no instruction since its reset, this takes effect at once.
   */
  startAt(start: StartState): void {
    checkRegisters({ ...start, PC: start.PC });
    this.boot.start = { ...start };
    if (this.status === 'running' && this.boot.instructionsAtStart === this.instructions) this.applyStartState();
  }

  /** A register, without sign. */
  readRegister(name: CoreRegister): number {
    return readRegister(this.core, name);
  }

  /** Sets a register as a debugger would. Setting the PC drops whatever the core was about to do. */
  writeRegister(name: CoreRegister, value: number): void {
    checkRegisters({ [name]: value });
    writeRegister(this.core, name, value);
  }

  /** The 64 bits of FP0 to FP7. */
  readFloatRegister(index: number): bigint {
    const { fpu } = this.core;
    return (BigInt(fpu.readHigh(checkFloatIndex(index)) >>> 0) << 32n) | BigInt(fpu.readLow(index) >>> 0);
  }

  writeFloatRegister(index: number, bits: bigint): void {
    const word = (value: bigint): number => Number(BigInt.asIntN(32, value));
    this.core.fpu.writeWords(checkFloatIndex(index), word(bits >> 32n), word(bits));
  }

  /** Memory as the program sees it, read without side effects. Undefined if any of it cannot be reached. */
  readMemory(address: number, length: number): Uint8Array | undefined {
    const bytes = new Uint8Array(length);
    return this.core.memory.system.debug('read', address, bytes) ? bytes : undefined;
  }

  /** Writes memory as a debugger would. False if it stopped at a byte that cannot be reached. */
  writeMemory(address: number, bytes: Uint8Array): boolean {
    return this.core.memory.system.debug('write', address, bytes);
  }

  /**
   * Starts counting hits and misses of the TLBs and, in `timed` mode, the caches. The figures stay up to date until
   * their `stop()`. Counting slows the host down, and does not change the run.
   */
  measureMemory(): MemoryFigures {
    return this.core.memory.system.measure();
  }

  /** Lets a halted core go on. */
  resume(): void {
    this.core.debug.go();
  }

  protected override onReset(): void {
    this.core.refresh();
    this.mbar.set(this.core.state.MBAR >>> 0);
    this.halted.set(false);
  }

  protected override onStart(): void {
    this.boot.instructionsAtStart = this.instructions;
    this.core.wake();
    this.applyStartState();
    this.core.debug.followBreakpoint(false);
  }

  protected override onRestore(): void {
    this.core.refresh();
  }

  private applyStartState(): void {
    if (!this.boot.start) return;
    this.core.redirect();
    for (const [name, value] of Object.entries(this.boot.start)) writeRegister(this.core, name as CoreRegister, value);
  }

  private requestChanged(level: number): void {
    this.core.state.unmaskableEdge = level >= 7;
    this.core.interruptsChanged();
  }

  private services(): Services {
    const { name, clock, simulation } = this;
    return {
      name,
      clock,
      simulation,
      declareState: (part, initial, options) => this.declareState(initial, { ...options, name: part }),
      own: (part, saveable, options) => this.own(part, saveable, options),
      alarm: (part, action, options) => this.alarm(part, action, options),
      report: (finding) => this.report(finding),
    };
  }
}
