/** The decoded form of a task's descriptors, which the engine runs and the disassembler prints. */

export const INDEX_COUNT = 8;
export const LOOP_LEVELS = 7;
export const VARIABLE_COUNT = 24;
/** Increments follow the variables in the variable table, and extras follow them. */
export const FIRST_INCREMENT = 24;
export const FIRST_EXTRA = 32;
export const TABLE_WORDS = 40;
export const FUNCTION_COUNT = 16;

/** One coding for every operand field. Codes below `Index` are words of the variable table. */
export const Operand = {
  Index: 0x40,
  AtIndex: 0x50,
  Nothing: 0x60,
  Result: 0x61,
  AtResult: 0x62,
  Reserved: 0x63,
} as const;

/** Bits 31:29 of an increment word: when a loop goes on. */
export const COMPARISONS = ['once', '<', '>', '!=', '==', '<=', '>=', 'forever'] as const;
export const Comparison = {
  Once: 0,
  Less: 1,
  Greater: 2,
  Unequal: 3,
  Equal: 4,
  AtMost: 5,
  AtLeast: 6,
  Forever: 7,
} as const;

/** The size code that stands for the task's field in TSKSZ. */
export const TASK_SIZE = 3;
/** Bytes by size code. In TSKSZ, code 3 is undefined and taken as a longword. */
export const SIZE_BYTES: readonly number[] = [4, 1, 2, 4];

export const Kind = { Load: 0, Enter: 1, Route: 2, Repeat: 3, Fault: 4, End: 5 } as const;

export type LoadForm = 'single' | 'pair' | 'sum' | 'indexed' | 'literal';

/** Compares an index with a limit, in the way that the index's increment word says. */
export interface Test {
  readonly index: number;
  readonly limit: number;
  readonly indirect: boolean;
}

export interface Loop {
  readonly level: number;
  /** Its indices are those from `firstIndex` up to, but without, `endIndex`. */
  readonly firstIndex: number;
  endIndex: number;
  readonly tests: Test[];
  /** Places in the program: of the body's first operation, and of the one after the loop. */
  body: number;
  exit: number;
}

/** One loop control descriptor: it gives one or two indices their first values and their increments. */
export interface Load {
  readonly kind: typeof Kind.Load;
  /** Its place among the descriptor words. */
  readonly word: number;
  readonly form: LoadForm;
  readonly index: number;
  readonly a: number;
  readonly b: number;
  readonly indirectA: boolean;
  readonly indirectB: boolean;
  readonly incrementA: number;
  readonly incrementB: number;
  /** The offset of a sum, or the value of a literal. */
  readonly constant: number;
  readonly literalBase: number;
  readonly test: Test | undefined;
}

/** One data routing descriptor, with its extension. */
export interface Route {
  readonly kind: typeof Kind.Route;
  readonly word: number;
  readonly words: number;
  readonly loop: Loop;
  /** It is the whole body of its loop. */
  readonly alone: boolean;
  readonly initiator: number;
  readonly endsFrame: boolean;
  readonly interrupts: boolean;
  readonly readSize: number;
  readonly writeSize: number;
  readonly destination: number;
  /** The function to run on `a` and `b`, or -1 for a plain move of `a`. */
  readonly function: number;
  readonly a: number;
  readonly b: number;
  /** What is moved is the memory at the function's result. */
  readonly indirect: boolean;
  /** It reads memory and writes memory. */
  readonly copies: boolean;
}

/** The tests before a loop's first pass, or the steps and tests after each pass. */
export interface LoopEdge {
  readonly kind: typeof Kind.Enter | typeof Kind.Repeat;
  readonly word: number;
  readonly loop: Loop;
}

/** Where the words stop making sense. */
export interface Fault {
  readonly kind: typeof Kind.Fault;
  readonly word: number;
  readonly reason: string;
}

export type Operation = Load | Route | LoopEdge | Fault | { readonly kind: typeof Kind.End; readonly word: number };

export function isAtIndex(operand: number): boolean {
  return (operand & 0x70) === Operand.AtIndex;
}

/** The signed step of an increment word. */
export function stepOf(increment: number): number {
  return (increment << 16) >> 16;
}
