import type { Courses, Emitter, Flow, OperandField } from '../isa/emitter.js';
import { conditionSource, FlagKind, nzvcSource } from '../isa/flags.js';
import { destinationField, modeOf } from '../isa/modes.js';
import { ax, ay, memoryAddress } from '../isa/operands.js';
import { bitCount } from '../isa/runtime.js';
import { and, field, type Size, type Value } from '../isa/value.js';
import { Slot, SR } from '../slots.js';
import { Note } from './dispatcher.js';
import type { Knowledge } from './knowledge.js';
import { assignment, type Statement } from './statements.js';

/** An access of `count` operands at ascending addresses. */
export interface MemoryAccess {
  readonly address: Value;
  readonly size: Size;
  readonly count: number;
  readonly write: boolean;
  /** The address register that the address comes from, if any. */
  readonly base: number | undefined;
}

/** Gives the source that reads or writes the `index`-th operand of an access. */
export interface Accessor {
  load(index: number): string;
  store(index: number, value: Value): string;
}

/** For an access that is never made. */
export const NO_ACCESSOR: Accessor = { load: () => '0', store: () => '' };

/** What an instruction is translated within. */
export interface Setting {
  readonly supervisor: boolean;
  readonly timed: boolean;
  /** An instruction word, or nothing if it is out of reach. */
  word(address: number): number | undefined;
  /** Is told of each assignment to a register's copy or a temporary. */
  assigned?(variable: string, value: Value): void;
  /** Emits the checks of an access. */
  prepare(e: TranslationEmitter, access: MemoryAccess): Accessor;
  /** A statement that, on a condition, leaves for the interpreter at the start of the instruction. */
  leaveIf(e: TranslationEmitter, condition: Value): string;
}

export interface Transfer {
  readonly flow: Flow;
  readonly target: Value;
  readonly cycles: number;
  readonly condition: Value | undefined;
}

const ATOM = /^(?:[rt]\d+|[pq])$/;
const HAS_EFFECT = /\b(?:fpu|emac)\./;
const REGISTER_COPIES = Array.from({ length: 16 }, (_, index) => `r${index}`);

/**
 * Translates one instruction, whose words are all numbers by now. Nothing that it does to the registers or the flags
 * is emitted before `commit`, so until then it can leave to have the interpreter run it from the start.
 */
export class TranslationEmitter implements Emitter {
  readonly supervisor: number;
  readonly statements: Statement[] = [];
  next: number;
  cost = 0;
  ending: Transfer | undefined = undefined;
  /** It cannot be translated: it always faults, or its words are out of reach. */
  impossible = false;
  canRaise = false;
  /** Only the interpreter can run it. */
  needsInterpreter = false;
  /** The registers that it reads before writing them, and those that it writes. */
  reads = 0;
  writes = 0;
  /** It depends on X, or changes something but the registers and the flags. */
  hasHiddenState = false;
  /** It has taken cycles from `b`, whose earlier value is then in `u`. */
  hasSpent = false;

  private readonly newValues = new Map<number, Value>();
  private newFlags: [FlagKind, Value, Value] | undefined = undefined;
  private newExtend: [Value, Value] | undefined = undefined;
  private temporaries = 0;
  private base: number | undefined = undefined;
  private guard: Value | undefined = undefined;

  constructor(
    readonly opword: number,
    readonly pc: number,
    readonly known: Knowledge,
    private readonly setting: Setting,
  ) {
    this.supervisor = Number(setting.supervisor);
    this.next = (pc + 2) | 0;
  }

  /** Makes the instruction's results the state of the machine. */
  commit(): void {
    const { known, newFlags, newExtend, newValues, ending } = this;
    const keep = (value: Value): Value =>
      newValues.has(REGISTER_COPIES.indexOf(`${value}`)) ? this.copy(value) : value;
    if (ending) this.transfer(ending.flow, keep(ending.target), ending.cycles, ending.condition);
    for (const [index, value] of newValues) newValues.set(index, keep(value));
    if (newExtend) {
      this.assign('x', newExtend[0]);
      this.assign('y', newExtend[1]);
      known.holdsExtend = true;
    }
    if (newFlags) {
      const [kind, left, right] = newFlags;
      this.assign('p', left);
      if (right !== known.right) this.assign('q', right);
      if (kind !== known.flags) this.assign('k', kind);
      known.flags = kind;
      known.right = typeof right === 'number' ? right : undefined;
    }
    for (const [index, value] of newValues) {
      this.assign(REGISTER_COPIES[index], value);
      this.assign(`R[${index}]`, value);
      known.copied |= 1 << index;
      known.constants[index] = typeof value === 'number' ? value : undefined;
    }
    known.cycles += this.cost;
    known.retired++;
  }

  extension(): Value {
    const word = this.setting.word(this.next);
    this.next = (this.next + 2) | 0;
    this.impossible ||= word === undefined;
    return word ?? 0;
  }

  mode(which: OperandField): number {
    return modeOf(which === 'main' ? this.opword & 0o77 : destinationField(this.opword));
  }

  address(which: OperandField, step: Value): Value {
    this.base = undefined;
    return memoryAddress(this, this.mode(which), which === 'main' ? ay(this) : ax(this), step);
  }

  let(expression: Value): Value {
    return typeof expression === 'number' || ATOM.test(expression) ? expression : this.copy(expression);
  }

  do(expression: string): void {
    this.hasHiddenState = true;
    this.emit(`${expression};`);
  }

  emit(text: string): void {
    this.statements.push({ text });
  }

  register(slot: Value): Value {
    const { known } = this;
    const index = Number(slot);
    if (index >= Slot.A0 && (this.base === undefined || index === Slot.A7)) this.base = index;
    const written = this.newValues.get(index);
    if (written !== undefined) return written;
    this.reads |= 1 << index;
    const constant = known.constants[index];
    if (constant !== undefined) return constant;
    if (!(known.copied & (1 << index))) this.assign(REGISTER_COPIES[index], `R[${index}]`);
    known.copied |= 1 << index;
    return REGISTER_COPIES[index];
  }

  setRegister(slot: Value, value: Value): void {
    this.writes |= 1 << Number(slot);
    this.newValues.set(Number(slot), this.let(value));
  }

  load(size: Size, address: Value, use?: 'modify' | 'lock'): Value {
    this.needsInterpreter ||= use === 'lock';
    return this.copy(this.prepare(address, size, 1, false).load(0));
  }

  store(size: Size, address: Value, value: Value): void {
    this.do(this.prepare(address, size, 1, true).store(0, value));
  }

  loadRegisters(mask: Value, address: Value): void {
    const accessor = this.prepare(address, 4, bitCount(Number(mask)), false);
    registersIn(Number(mask)).forEach((slot, index) => this.setRegister(slot, accessor.load(index)));
  }

  storeRegisters(mask: Value, address: Value): void {
    const accessor = this.prepare(address, 4, bitCount(Number(mask)), true);
    registersIn(Number(mask)).forEach((slot, index) => this.do(accessor.store(index, this.register(slot))));
  }

  synchronize(): void {
    this.needsInterpreter ||= this.setting.timed;
  }

  setFlags(kind: FlagKind, left: Value, right: Value): void {
    this.newFlags = [kind, this.let(left), this.let(right)];
  }

  setExtend(left: Value, right: Value): void {
    this.newExtend = [this.let(left), this.let(right)];
  }

  nzvc(): Value {
    const { flags, right } = this.known;
    return this.let(typeof flags === 'number' ? nzvcSource(flags, 'p', right ?? 'q') : `nzvc(${this.unknownFlags()})`);
  }

  extend(): Value {
    this.hasHiddenState = true;
    const [left, right] = this.known.holdsExtend ? ['x', 'y'] : [`R[${Slot.EXTEND_LEFT}]`, `R[${Slot.EXTEND_RIGHT}]`];
    return this.let(`+(${left} >>> 0 < ${right} >>> 0)`);
  }

  condition(code: Value): Value {
    const { flags, right } = this.known;
    if (Number(code) < 2) return 1 - Number(code);
    if (typeof flags !== 'number') return `holds(${code},${this.unknownFlags()})`;
    return conditionSource(Number(code), flags, 'p', right ?? 'q');
  }

  when(condition: Value, then: () => void, otherwise?: () => void): void {
    if (typeof condition === 'number') return condition === 0 ? otherwise?.() : then();
    this.guard = condition;
    then();
    this.guard = undefined;
  }

  choose(selector: Value, courses: Courses): Value {
    return this.impossible ? 0 : (courses[Number(selector)]() as Value);
  }

  cycles(count: Value): void {
    this.cost += Number(count);
  }

  raise(): void {
    this.canRaise = true;
    if (this.guard === undefined) this.impossible = true;
    else this.emit(this.setting.leaveIf(this, this.guard));
  }

  transfer(flow: Flow, target: Value, cycles: number, condition?: Value): void {
    this.ending = { flow, target, cycles, condition };
  }

  system(_call: string, actsOn?: 'caches'): void {
    this.needsInterpreter ||= actsOn !== 'caches' || this.setting.timed;
  }

  /** A change of privilege, trace or an interrupt is left to the interpreter. */
  setStatus(value: Value): void {
    const unusual = `${and(value, SR.T | SR.S)}!==${SR.S}||S[${Note.MASK_NEEDED}]>${field(value, 8, 3)}`;
    this.emit(this.setting.leaveIf(this, unusual));
    this.do(`R[${Slot.SYSTEM_BYTE}]=${and(value, SR.SYSTEM_BYTE)}`);
    this.setFlags(FlagKind.Explicit, and(value, 15), 0);
    this.setExtend(0, field(value, 4, 1));
  }

  /** To be called before emitting something that takes cycles from `b` while the instruction can still leave. */
  willSpend(): void {
    if (!this.hasSpent) this.assign('u', 'b');
    this.hasSpent = true;
  }

  private prepare(address: Value, size: Size, count: number, write: boolean): Accessor {
    return this.setting.prepare(this, { address: this.let(address), size, count, write, base: this.base });
  }

  private unknownFlags(): string {
    this.emit(`if(k<0){k=R[${Slot.FLAG_KIND}];p=R[${Slot.FLAG_LEFT}];q=R[${Slot.FLAG_RIGHT}]}`);
    this.known.flags = 'unknown';
    return 'k,p,q';
  }

  private copy(expression: Value): string {
    const name = `t${this.temporaries++}`;
    if (HAS_EFFECT.test(`${expression}`)) this.do(`${name}=${expression}`);
    else this.statements.push(assignment(name, expression));
    this.setting.assigned?.(name, expression);
    return name;
  }

  private assign(target: string, value: Value): void {
    this.statements.push(assignment(target, value));
    if (target[0] === 'r') this.setting.assigned?.(target, value);
  }
}

export function registersIn(mask: number): number[] {
  return REGISTER_COPIES.flatMap((_, index) => (mask & (1 << index) ? [index] : []));
}
