import { hex, type RegisterCell } from '@coldsim/core';
import { NO_CHANNEL, type SecHost } from '../host.js';
import { CHANNELS, ERROR_BITS, REGISTERS, STATUS_BITS, UNITS, type UnitError, type UnitName } from '../registers.js';

/** That of the AFEU. */
export const LONGEST_CONTEXT = 259;
/** That of an HMAC. */
export const LONGEST_KEY = 64;
const RESET_CYCLES = 8;

/** What one descriptor asks of a unit. */
export interface Job {
  /** The bytes that pass through it. */
  readonly size: number;
  /** The bytes that the channel takes from its output FIFO. */
  readonly outputSize: number;
  readonly storesContext: boolean;
}

type Assignments = Record<UnitName, number>;

/**
 * What the five units share: an owner, a mode, a key, a context, and errors (manual, 22.8 to 22.12). Firmware can mask
 * any error, so an algorithm must make do with whatever it is given.
 */
export abstract class ExecutionUnit {
  protected readonly state;
  private readonly errors: RegisterCell;
  private readonly mask: RegisterCell;
  /** EUACR and EUASR, in which a unit has the field of its name. */
  private readonly assignments: Assignments;
  private readonly owners: Assignments;

  constructor(
    protected readonly host: SecHost,
    readonly name: UnitName,
    contextSize: number,
  ) {
    const { prefix, word } = UNITS[name];
    this.errors = host.regs[`${prefix}ISR`];
    this.mask = host.regs[`${prefix}IMR`];
    this.assignments = host.regs[`EUACR${word}`] as Partial<Assignments> as Assignments;
    this.owners = host.regs[`EUASR${word}`] as Partial<Assignments> as Assignments;
    this.state = host.state(name, {
      /** Its field of EUACR, as last accepted. */
      assignment: 0,
      /** The channel whose descriptor is using it. */
      holder: NO_CHANNEL,
      busy: false,
      done: false,
      /** Its output FIFO holds data that the channel did not ask for. */
      leftOver: false,
      readyAt: 0,
      mode: 0,
      /** As the descriptor gave it, even if that is more than is kept. */
      keySize: 0,
      key: new Uint8Array(LONGEST_KEY),
      context: new Uint8Array(contextSize),
    });
  }

  get holder(): number {
    return this.state.holder;
  }

  /** The channel that has it statically. */
  get assignedTo(): number {
    return this.state.assignment <= CHANNELS.length ? this.state.assignment - 1 : NO_CHANNEL;
  }

  /** The channel that has it, statically or dynamically. */
  get owner(): number {
    return this.holder === NO_CHANNEL ? this.assignedTo : this.holder;
  }

  get failed(): boolean {
    return this.errors.value !== 0;
  }

  get done(): boolean {
    return this.state.done;
  }

  get status(): number {
    const { failed, state } = this;
    const ready = this.host.clock.cycles >= state.readyAt;
    const works = ready && !failed;
    const generates = this.name === 'RNG';
    const flags = {
      HALT: failed,
      IFW: works && !generates,
      OFR: generates ? works : state.leftOver,
      IE: failed,
      ID: state.done && !generates,
      RD: ready,
    };
    const names = Object.keys(flags) as (keyof typeof flags)[];
    return names.reduce((value, name) => value | (Number(flags[name]) << STATUS_BITS[name]), 0);
  }

  /** What a "key out" pair receives. */
  get keyOut(): Uint8Array {
    return this.state.key.subarray(0, this.state.keySize);
  }

  /** What a "MAC out" pair receives. */
  get mac(): Uint8Array {
    return this.state.context;
  }

  /** What a "context out" pair of `length` bytes receives, from its first byte. */
  contextOut(length: number): Uint8Array {
    return this.state.context.subarray(0, length);
  }

  /** Takes its field of EUACR. Returns false, and puts the field back, if it is assigned while in use. */
  followAssignment(): boolean {
    const { state, assignments, name } = this;
    const wanted = assignments[name];
    if (wanted === state.assignment) return true;
    if (state.holder !== NO_CHANNEL && wanted !== 0) {
      assignments[name] = state.assignment;
      return false;
    }
    const wasAssigned = this.assignedTo !== NO_CHANNEL;
    state.assignment = wanted;
    if (wasAssigned && state.holder === NO_CHANNEL) this.reset();
    return true;
  }

  showOwner(): void {
    this.owners[this.name] = this.owner + 1;
  }

  claim(channel: number, mode: number): void {
    Object.assign(this.state, { holder: channel, mode, busy: true, done: false });
  }

  /** Its channel has stopped in the middle of a descriptor. */
  abandon(): void {
    this.state.busy = false;
  }

  /** Ends a descriptor's use of it. Only a statically assigned unit keeps its key and context. */
  release(): void {
    this.state.holder = NO_CHANNEL;
    this.state.busy = false;
    if (this.assignedTo === NO_CHANNEL) this.reset();
  }

  /** Forgets everything but its owner and its error mask. */
  reset(): void {
    const { state } = this;
    Object.assign(state, { busy: false, done: false, leftOver: false, mode: 0, keySize: 0 });
    state.readyAt = this.host.clock.cycles + RESET_CYCLES;
    state.key.fill(0);
    state.context.fill(0);
    this.errors.value = 0;
    this.forgetSchedule();
  }

  onResetWrite(written: number): void {
    const [RI, MI, SR] = (['RI', 'MI', 'SR'] as const).map((field) => REGISTERS.field('DRCR', field, written));
    const { busy } = this.state;
    if (RI) {
      this.errors.value = 0;
      this.state.done = false;
    }
    if (SR) this.mask.value = 0;
    if (!MI && !SR) return;
    this.reset();
    if (busy) this.raise(this.name === 'RNG' ? 'IE' : 'CE', 'it is reset in the middle of a descriptor');
  }

  /** Halts it with an error, unless that is masked. */
  raise(error: UnitError, cause: string): void {
    const bit = 2 ** ERROR_BITS[error];
    if (this.mask.value & bit) return;
    const { holder, name, host } = this;
    this.errors.value = (this.errors.value | bit) >>> 0;
    const place = holder === NO_CHANNEL ? '' : ` at descriptor ${hex(host.regs.CDPR[holder].value)}`;
    const message = `the ${name} halts with ${error}${place}: ${cause}`;
    host.report({ code: 'sec-error', register: `${UNITS[name].prefix}ISR`, message });
  }

  loadKey(bytes: Uint8Array, size: number): void {
    this.state.key.fill(0).set(bytes.subarray(0, LONGEST_KEY));
    this.state.keySize = size;
  }

  loadContext(bytes: Uint8Array): void {
    const { context } = this.state;
    context.set(bytes.subarray(0, context.length));
  }

  /** Checks a job and prepares for it. This, {@link process} and {@link finish} return the clocks that they take. */
  begin(job: Job): number {
    const { state } = this;
    const { size, outputSize } = job;
    this.forgetSchedule();
    if (!this.isLegal(state.mode)) this.raise('ME', `the mode ${hex(state.mode, 2)} is reserved`);
    if (state.leftOver) this.raise('OFE', 'the descriptor before left output in its FIFO');
    if (outputSize > size) this.raise('OFU', `${outputSize} bytes of output are asked for, from ${size} of input`);
    state.leftOver = this.name !== 'MDEU' && outputSize < size;
    return this.prepare(job);
  }

  /** Works on the first `length` bytes, in place. Zeros follow them up to the end of a block. */
  abstract process(bytes: Uint8Array, length: number): number;

  finish(): number {
    this.state.done = true;
    return this.conclude?.() ?? 0;
  }

  /** Drops what has been worked out from the key and the mode, and is not saved. */
  forgetSchedule(): void {
    // Only the block ciphers have such a thing.
  }

  protected abstract isLegal(mode: number): boolean;

  protected abstract prepare(job: Job): number;

  protected conclude?(): number;

  protected requireKeySize(allowed: boolean, sizes: string): void {
    if (!allowed) this.raise('KSE', `the key has ${this.state.keySize} bytes, and not ${sizes}`);
  }

  protected requireWholeBlocks(size: number, blockSize: number): void {
    if (size % blockSize !== 0) this.raise('DSE', `${size} bytes are not whole blocks of ${blockSize}`);
  }
}
