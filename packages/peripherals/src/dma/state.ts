import type { PartHost } from '../common/part-host.js';
import { INDEX_COUNT, LOOP_LEVELS } from './microcode/program.js';

export const TASK_COUNT = 16;
export const NO_TASK = -1;

/** Bits of the flag byte in a task table entry. */
export const TaskFlag = { ReadLines: 1, CombineWrites: 2, Prefetch: 4, Integer: 8, SaveAll: 32 } as const;

/** The longwords of a task table entry. */
export const Entry = { Start: 0, End: 1, Variables: 2, Functions: 3, Context: 6, LiteralBases: 7, Words: 8 } as const;

/** The bytes of the task table, which is aligned to as many. */
export const TASK_TABLE_SIZE = 4 * Entry.Words * TASK_COUNT;
/** Where the functions of EU3 lie in a function table. */
export const FUNCTIONS_OFFSET = 0xc0;

/** What the engine keeps for one task. Addresses and data are signed 32-bit numbers. */
export interface TaskState {
  /** Its task table entry and its descriptors, as they were when it started. */
  entry: Int32Array;
  words: Int32Array;
  /** How many longwords of those two have been fetched. */
  fetched: number;
  /** The next operation of the decoded program, or -1 until all is fetched. */
  place: number;
  indices: Int32Array;
  /** The increment word of each index, as it was when its loop began. */
  increments: Int32Array;
  /** A bit for each loop level: a descriptor with INT has run; a read has met the end of a frame. */
  interruptLevels: number;
  frameDoneLevels: number;
  /** For each loop level, the bytes that this pass moves if they are fewer than a whole unit; else 0. */
  remainders: Int32Array;
  accumulator: number;
  /** The next byte of an internet checksum is the low one of its word. */
  oddByte: boolean;
  result: number;
  /** A breakpoint has stopped it at its next descriptor, which must not stop it again. */
  stepsOver: boolean;
  /** See {@link DmaTaskCounters}. */
  cycles: number;
  bytes: number;
  commBusBytes: number;
  interrupts: number;
}

/** What a task has done since reset. */
export interface DmaTaskCounters {
  /** Clocks for which it has had the engine. */
  readonly cycles: number;
  /** Bytes that its data routing descriptors have written to memory or to a peripheral. */
  readonly bytes: number;
  /** Bytes that it has read or written over the CommBus. */
  readonly commBusBytes: number;
  readonly interrupts: number;
}

export function initialTaskState(): TaskState {
  return {
    entry: new Int32Array(Entry.Words),
    words: new Int32Array(0),
    fetched: 0,
    place: -1,
    indices: new Int32Array(INDEX_COUNT),
    increments: new Int32Array(INDEX_COUNT),
    interruptLevels: 0,
    frameDoneLevels: 0,
    remainders: new Int32Array(LOOP_LEVELS),
    accumulator: 0,
    oddByte: false,
    result: 0,
    stepsOver: false,
    cycles: 0,
    bytes: 0,
    commBusBytes: 0,
    interrupts: 0,
  };
}

/** Declares plain data as simulated state of the DMA, under a name. */
export type Declare = PartHost['state'];
