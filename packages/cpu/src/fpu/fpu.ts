import { OUTSIDE_ARENA, type Allocator } from '../allocator.js';
import { Arithmetic } from './arithmetic.js';
import * as fields from './fields.js';
import * as formats from './formats.js';
import * as quick from './quick.js';

// V8 folds a module's own constants into optimised code, but reloads imported ones.
const { ACCRUED, ACCRUED_INEX, BSUN, BSUN_VECTOR, EXCEPTIONS, FPCC, FPCC_N, FPCC_NAN, FPCC_Z, PREC, RND } = fields;
const { PREDICATE_TRUTH, TO_ZERO, accruedBy, conditionCodesOf, vectorOf } = fields;
const { DEFAULT_NAN_HIGH, DEFAULT_NAN_LOW, HIGH, LOW, MAX_DOUBLE } = formats;
const { MAX_SINGLE, MIN_NORMAL_DOUBLE, MIN_NORMAL_SINGLE, bitsOfSingle } = formats;
const { Single: SINGLE, Double: DOUBLE } = fields.Precision;
const { CODES_ONLY, IN_SINGLE, SAFE_SUM } = quick;
const { FPSR, FPIAR, QUICK, DEFERRED, COUNT } = quick.Status;
const { NONE, MOVE, ADD, MULTIPLY, DIVIDE, SQUARE_ROOT, INTEGRAL, TRUNCATE } = quick.Operation;
type Precision = fields.Precision;

const OPERATION = IN_SINGLE - 1;
const NULL_FRAME = 0x00;
const IDLE_FRAME = 0x05;
const EXCP_FRAME = 0xe5;

/** All that the FPU remembers, as plain data. Restore the arrays in place. */
export interface FpuState {
  /** FP0 to FP7, then the exception operand, as the halves of host doubles. */
  readonly words: Int32Array;
  FPCR: number;
  /** See `Status`. */
  readonly status: Int32Array;
  /** False in the NULL state. */
  used: boolean;
  readonly deferredOperands: Float64Array;
}

const EXCEPTION_OPERAND = 8;

/**
 * The registers and arithmetic of the V4e's FPU (reference manual, chapter 6), without decoding or addressing.
 *
 * An arithmetic instruction is `begin`, then one operation, whose source is a number: `FP[n]`, an integer, or what
 * `singleFromBits` or `doubleFromWords` returns. Every exception that the FPU asks for stacks the current instruction.
 */
export class Fpu {
  readonly state: FpuState;
  /** The data registers, for use as sources. FMOVEM uses `readHigh`, `readLow` and `writeWords`, which keep a NaN's bits. */
  readonly FP: Float64Array;
  private readonly status: Int32Array;
  private readonly operands: Float64Array;
  private readonly arithmetic = new Arithmetic();

  constructor(arena: Allocator = OUTSIDE_ARENA) {
    const words = arena.array(Int32Array, 18);
    this.FP = new Float64Array(words.buffer, words.byteOffset, 9);
    this.status = arena.array(Int32Array, COUNT);
    this.operands = arena.array(Float64Array, 2);
    this.state = { words, FPCR: 0, status: this.status, used: false, deferredOperands: this.operands };
    this.reset();
  }

  /** Enters the NULL state. */
  reset(): void {
    const { state } = this;
    state.words.fill(0);
    for (let register = 0; register < 8; register++) this.writeWords(register, DEFAULT_NAN_HIGH, DEFAULT_NAN_LOW);
    state.FPCR = 0;
    state.used = false;
    this.status.fill(0);
    this.operands.fill(0);
  }

  /** The vector of the enabled exception that FPSR shows, or 0. */
  pendingVector(): number {
    const pending = this.state.FPCR & this.status[FPSR] & EXCEPTIONS;
    return pending === 0 ? 0 : vectorOf(pending);
  }

  /** Starts an arithmetic instruction or an FMOVE out. Returns 0, or the vector to take in its place. */
  begin(pc: number): number {
    const vector = this.pendingVector();
    if (vector === 0) this.status[FPIAR] = pc | 0;
    return vector;
  }

  /** FMOVE to a register. */
  move(register: number, source: number, precision: Precision): void {
    const size = Math.abs(source);
    if (this.status[QUICK] && precision !== SINGLE && (size >= MIN_NORMAL_DOUBLE || size === 0)) {
      this.FP[register] = source;
      this.status[DEFERRED] = MOVE;
      this.operands[0] = source;
    } else this.execute(MOVE, register, source, 0, precision);
  }

  /** FABS. */
  absolute(register: number, source: number, precision: Precision): void {
    this.move(register, Math.abs(source), precision);
  }

  /** FNEG. */
  negate(register: number, source: number, precision: Precision): void {
    this.move(register, -source, precision);
  }

  /** FADD. */
  add(register: number, source: number, precision: Precision): void {
    const destination = this.FP[register];
    const sum = destination + source;
    const size = Math.abs(sum);
    if (this.status[QUICK] && precision !== SINGLE && size >= SAFE_SUM && size <= MAX_DOUBLE) {
      this.FP[register] = sum;
      this.defer(ADD, destination, source);
    } else this.execute(ADD, register, destination, source, precision);
  }

  /** FSUB. */
  subtract(register: number, source: number, precision: Precision): void {
    this.add(register, -source, precision);
  }

  /** FMUL. */
  multiply(register: number, source: number, precision: Precision): void {
    const destination = this.FP[register];
    const product = destination * source;
    if (this.status[QUICK] && precision !== SINGLE && areOrdinary(destination, source, product)) {
      this.FP[register] = product;
      this.defer(MULTIPLY, destination, source);
    } else this.execute(MULTIPLY, register, destination, source, precision);
  }

  /** FDIV. */
  divide(register: number, source: number, precision: Precision): void {
    const destination = this.FP[register];
    const quotient = destination / source;
    if (this.status[QUICK] && precision !== SINGLE && areOrdinary(destination, source, quotient)) {
      this.FP[register] = quotient;
      this.defer(DIVIDE, destination, source);
    } else this.execute(DIVIDE, register, destination, source, precision);
  }

  /** FSQRT. */
  squareRoot(register: number, source: number, precision: Precision): void {
    if (this.status[QUICK] && precision !== SINGLE && source >= MIN_NORMAL_DOUBLE) {
      this.FP[register] = Math.sqrt(source);
      this.defer(SQUARE_ROOT, source, 0);
    } else this.execute(SQUARE_ROOT, register, source, 0, precision);
  }

  /** FINT. */
  roundToInteger(register: number, source: number): void {
    this.execute(INTEGRAL, register, source, 0, DOUBLE);
  }

  /** FINTRZ. */
  truncate(register: number, source: number): void {
    if (this.status[QUICK] && source === source) {
      this.FP[register] = Math.trunc(source);
      this.defer(TRUNCATE, source, 0);
    } else this.execute(TRUNCATE, register, source, 0, DOUBLE);
  }

  /** FCMP. */
  compare(register: number, source: number): void {
    const { state, arithmetic } = this;
    arithmetic.start(state.FPCR, false);
    const a = arithmetic.input(this.FP[register]);
    const b = arithmetic.input(source);
    let codes = a > b ? 0 : a < b ? FPCC_N : FPCC_NAN;
    if (a === b) codes = a === -Infinity || (a === 0 && 1 / a < 0) ? FPCC_N | FPCC_Z : FPCC_Z;
    this.report(codes, register);
  }

  /** FTST. */
  test(source: number): void {
    this.arithmetic.start(this.state.FPCR, false);
    this.report(conditionCodesOf(this.arithmetic.input(source)), EXCEPTION_OPERAND);
  }

  /** FMOVE out to an integer of 1, 2 or 4 bytes. If `pendingVector` is then not 0, take it and write nothing. */
  storeInteger(register: number, bytes: number): number {
    const value = this.FP[register];
    if (this.status[QUICK] && bytes === 4 && (value | 0) === value) return this.storeExactly(value | 0);
    const result = this.arithmetic.integer(this.startStore(register, false), bytes);
    this.report(this.status[FPSR] & FPCC, register);
    return result;
  }

  /** FMOVE.S out: the bits to write, unless `pendingVector` is then not 0. */
  storeSingle(register: number): number {
    const value = this.FP[register];
    if (this.status[QUICK] && Math.fround(value) === value && Math.abs(value) >= MIN_NORMAL_SINGLE) {
      return this.storeExactly(bitsOfSingle(value));
    }
    const result = this.arithmetic.move(this.startStore(register, true));
    this.report(this.status[FPSR] & FPCC, register);
    return bitsOfSingle(result);
  }

  /** FMOVE.D out: the value whose `highWordOf` and `lowWordOf` to write, unless `pendingVector` is then not 0. */
  storeDouble(register: number): number {
    const value = this.FP[register];
    if (this.status[QUICK] && (Math.abs(value) >= MIN_NORMAL_DOUBLE || value === 0)) return this.storeExactly(value);
    const result = this.startStore(register, false);
    this.report(this.status[FPSR] & FPCC, register);
    return result;
  }

  /** Starts FBcc or FNOP, with a predicate of 0 to 31. Returns 0, or the vector to take in its place. */
  beginBranch(predicate: number, pc: number): number {
    const { state } = this;
    if (this.status[DEFERRED] !== NONE) this.settle();
    state.used = true;
    if (predicate & 0x10 && this.begin(pc) === 0 && this.status[FPSR] & FPCC_NAN)
      this.status[FPSR] |= BSUN | accruedBy(BSUN);
    return this.pendingVector();
  }

  /** Whether a predicate is true, after `beginBranch`. */
  holds(predicate: number): boolean {
    return ((PREDICATE_TRUTH[predicate & 15] >> (this.status[FPSR] >> 24)) & 1) !== 0;
  }

  /** Leaves the NULL state. FMOVEM and the moves of control registers call this; a debugger does not. */
  markUsed(): void {
    this.state.used = true;
  }

  readHigh(register: number): number {
    return this.state.words[2 * register + HIGH];
  }

  readLow(register: number): number {
    return this.state.words[2 * register + LOW];
  }

  writeWords(register: number, high: number, low: number): void {
    this.state.words[2 * register + HIGH] = high;
    this.state.words[2 * register + LOW] = low;
  }

  readFPCR(): number {
    return this.state.FPCR;
  }

  writeFPCR(value: number): void {
    this.settle();
    this.state.FPCR = value & (EXCEPTIONS | PREC | RND);
    this.chooseSpeed();
  }

  /** Changes nothing, so a debugger may call it too. */
  readFPSR(): number {
    const deferred = this.status[DEFERRED];
    if (deferred === NONE) return this.status[FPSR];
    this.arithmetic.start(0, (deferred & IN_SINGLE) !== 0);
    const result = this.calculate(deferred & OPERATION, this.operands[0], this.operands[1]);
    return (
      conditionCodesOf(result) |
      (deferred & CODES_ONLY ? 0 : this.arithmetic.exceptions) |
      (this.status[FPSR] & ACCRUED)
    );
  }

  writeFPSR(value: number): void {
    this.status[DEFERRED] = NONE;
    this.status[FPSR] = value & (FPCC | EXCEPTIONS | ACCRUED);
    this.chooseSpeed();
  }

  readFPIAR(): number {
    return this.status[FPIAR];
  }

  writeFPIAR(value: number): void {
    this.status[FPIAR] = value | 0;
  }

  /** The four longwords that FSAVE writes. Once they are written, FSAVE ends with `writeFPCR(0)`. */
  saveFrame(): [number, number, number, number] {
    const vector = this.pendingVector();
    const idle = this.state.used ? IDLE_FRAME : NULL_FRAME;
    const formatWord = vector === 0 ? idle << 8 : (EXCP_FRAME << 8) | (vector - BSUN_VECTOR);
    return [
      (formatWord << 16) | this.state.FPCR,
      this.readHigh(EXCEPTION_OPERAND),
      this.readLow(EXCEPTION_OPERAND),
      this.readFPSR(),
    ];
  }

  /** FRESTORE of four longwords. Returns false, having changed nothing, if a format error is due. */
  restoreFrame(frame: readonly number[]): boolean {
    const format = frame[0] >>> 24;
    if (format === NULL_FRAME) {
      this.reset();
      return true;
    }
    if (format !== IDLE_FRAME && format !== EXCP_FRAME) return false;
    this.markUsed();
    this.writeWords(EXCEPTION_OPERAND, frame[1], frame[2]);
    this.writeFPSR(frame[3]);
    this.writeFPCR(frame[0]);
    return true;
  }

  private defer(operation: number, a: number, b: number): void {
    this.status[DEFERRED] = operation;
    this.operands[0] = a;
    this.operands[1] = b;
  }

  private settle(): void {
    this.status[FPSR] = this.readFPSR();
    this.status[DEFERRED] = NONE;
  }

  private chooseSpeed(): void {
    const { state } = this;
    this.status[QUICK] = Number(state.used && state.FPCR === 0 && (this.status[FPSR] & ACCRUED_INEX) !== 0);
  }

  private storeExactly(result: number): number {
    this.status[FPSR] &= ~EXCEPTIONS;
    this.status[DEFERRED] = this.status[DEFERRED] === NONE ? NONE : this.status[DEFERRED] | CODES_ONLY;
    return result;
  }

  private startStore(register: number, single: boolean): number {
    this.settle();
    this.arithmetic.start(this.state.FPCR, single);
    return this.arithmetic.input(this.FP[register]);
  }

  private execute(operation: number, register: number, a: number, b: number, precision: Precision): void {
    const { FPCR } = this.state;
    const single = precision === SINGLE || (precision !== DOUBLE && (FPCR & PREC) !== 0);
    if (single && this.status[QUICK]) {
      const rounded = ordinarySingle(operation, a, b);
      if (rounded === rounded) {
        this.FP[register] = rounded;
        this.defer(operation | IN_SINGLE, a, b);
        return;
      }
    }
    this.arithmetic.start(FPCR, single);
    const result = this.calculate(operation, a, b);
    this.report(conditionCodesOf(result), register);
    if (result === result) this.FP[register] = result;
    else this.writeWords(register, DEFAULT_NAN_HIGH, DEFAULT_NAN_LOW);
  }

  private calculate(operation: number, first: number, second: number): number {
    const { arithmetic } = this;
    const a = arithmetic.input(first);
    switch (operation) {
      case MOVE:
        return arithmetic.move(a);
      case ADD:
        return arithmetic.add(a, arithmetic.input(second));
      case MULTIPLY:
        return arithmetic.multiply(a, arithmetic.input(second));
      case DIVIDE:
        return arithmetic.divide(a, arithmetic.input(second));
      case SQUARE_ROOT:
        return arithmetic.squareRoot(a);
      default:
        return arithmetic.integral(a, operation === TRUNCATE ? TO_ZERO : this.state.FPCR & RND);
    }
  }

  /** Ends an instruction. If it will trap, `register` is kept as the exception operand before it is overwritten. */
  private report(codes: number, register: number): void {
    const { state } = this;
    const { exceptions } = this.arithmetic;
    this.status[FPSR] = codes | (this.status[FPSR] & ACCRUED);
    this.status[DEFERRED] = NONE;
    state.used = true;
    if (exceptions === 0) return;
    this.status[FPSR] |= exceptions | accruedBy(exceptions);
    if (exceptions & state.FPCR) this.writeWords(EXCEPTION_OPERAND, this.readHigh(register), this.readLow(register));
    this.chooseSpeed();
  }
}

/** Whether a product or quotient and its operands are all clear of denormals, underflow and overflow. */
function areOrdinary(a: number, b: number, result: number): boolean {
  const size = Math.abs(result);
  return (
    size > MIN_NORMAL_DOUBLE &&
    size <= MAX_DOUBLE &&
    Math.abs(a) >= MIN_NORMAL_DOUBLE &&
    Math.abs(b) >= MIN_NORMAL_DOUBLE
  );
}

/**
 * A result rounded to the nearest single, if the host can give it and it is clear of underflow and overflow; else NaN.
 * Rounding by way of double does no harm when the operands are singles.
 */
function ordinarySingle(operation: number, a: number, b: number): number {
  let result = a;
  if (operation !== MOVE) {
    if (Math.fround(a) !== a || Math.fround(b) !== b) return NaN;
    result = operation === ADD ? a + b : operation === MULTIPLY ? a * b : operation === DIVIDE ? a / b : Math.sqrt(a);
  }
  const rounded = Math.fround(result);
  return Math.abs(rounded) > MIN_NORMAL_SINGLE && Math.abs(rounded) <= MAX_SINGLE ? rounded : NaN;
}
