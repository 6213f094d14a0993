import type { DataPath } from './data-path.js';
import { FUNCTION_COUNT, Operand, TABLE_WORDS } from './microcode/program.js';
import { Entry, FUNCTIONS_OFFSET, TaskFlag, type Declare, type TaskState } from './state.js';

/** Where the indices lie in a context save area. */
const SAVED_INDICES_OFFSET = 40;
/** The most reads of one operation: two operands, a result and its address, and an indirect limit for each index. */
const LATCHES = 12;

/**
 * The running task's view of memory. Variables and functions are fetched when first used in each of its turns. Other
 * reads are latched until their operation is over, so that none is repeated when the operation has to run again.
 */
export class Operands {
  private readonly state;
  private nextLatch = 0;

  constructor(
    private readonly path: DataPath,
    declare: Declare,
  ) {
    this.state = declare('operands', {
      values: new Int32Array(TABLE_WORDS + FUNCTION_COUNT),
      known: new Uint8Array(TABLE_WORDS + FUNCTION_COUNT),
      latches: new Int32Array(LATCHES),
      latched: 0,
      /** The bytes that a read of this operation gave before it met the end of a frame, or 0. */
      frameTail: 0,
    });
  }

  get frameTail(): number {
    return this.state.frameTail;
  }

  /** Prepares for an operation's first attempt, or for another. */
  begin(): void {
    this.nextLatch = 0;
    this.path.blocked = false;
  }

  /** The operation is over. */
  retire(): void {
    this.state.latched = this.state.frameTail = 0;
  }

  /** Ends a task's turn. */
  release(): void {
    this.retire();
    this.state.known.fill(0);
  }

  /** The value of a variable, an index or the last result. */
  value(task: TaskState, operand: number): number {
    if (operand < Operand.Index) return this.cached(operand, task.entry[Entry.Variables] + 4 * operand);
    if (operand < Operand.AtIndex) return task.indices[operand - Operand.Index];
    return operand === Operand.Result ? task.result : 0;
  }

  function(task: TaskState, number: number): number {
    return this.cached(TABLE_WORDS + number, (task.entry[Entry.Functions] & ~0xff) + FUNCTIONS_OFFSET + 4 * number);
  }

  setVariable(task: TaskState, variable: number, value: number): void {
    this.state.values[variable] = value;
    this.state.known[variable] = 1;
    this.path.write((task.entry[Entry.Variables] + 4 * variable) | 0, 4, value, task.entry[Entry.Functions]);
  }

  /** Reads `size` bytes, the first into bits 31:24. */
  load(task: TaskState, address: number, size: number, flags = task.entry[Entry.Functions]): number {
    const { state, path } = this;
    if (this.nextLatch < state.latched) return state.latches[this.nextLatch++];
    const data = path.read(address | 0, size, flags);
    if (path.blocked) return 0;
    if (path.usedCommBus) {
      task.commBusBytes += path.word.size;
      if (path.word.endOfFrame) state.frameTail = Math.max(1, path.word.size);
    }
    state.latches[this.nextLatch++] = data;
    state.latched = this.nextLatch;
    return data;
  }

  /** Whether no earlier attempt at the operation has come this far. */
  firstTime(): boolean {
    if (this.nextLatch++ < this.state.latched) return false;
    this.state.latched = this.nextLatch;
    return true;
  }

  /** Reads a longword for a loop descriptor, which gains nothing from a line. */
  loadPointer(task: TaskState, address: number): number {
    return this.load(task, address, 4, 0);
  }

  store(task: TaskState, address: number, size: number, data: number, endOfFrame: boolean): void {
    const { path } = this;
    path.write(address, size, data, task.entry[Entry.Functions], endOfFrame);
    task.bytes += size;
    if (path.usedCommBus) task.commBusBytes += size;
    if (this.reachesVariables(task, address, size)) this.state.known.fill(0);
  }

  /** Whether a write would change the task's own variable table. */
  reachesVariables(task: TaskState, address: number, size: number): boolean {
    return (address + size - 1 - task.entry[Entry.Variables]) >>> 0 < 4 * TABLE_WORDS + size - 1;
  }

  /**
   * Writes the indices that are in use to the task's context save area, where the vendor's library looks for its
   * progress. The library puts values of its own in the others' places.
   */
  saveContext(task: TaskState, inUse: number): void {
    const count = task.entry[Entry.Functions] & TaskFlag.SaveAll ? task.indices.length : inUse;
    const start = task.entry[Entry.Context] + SAVED_INDICES_OFFSET;
    for (let index = 0; index < count; index++) {
      this.path.write((start + 4 * index) | 0, 4, task.indices[index], TaskFlag.CombineWrites);
    }
  }

  private cached(slot: number, address: number): number {
    const { values, known } = this.state;
    if (known[slot] === 0) {
      const value = this.path.read(address | 0, 4, 0);
      if (this.path.blocked) return 0;
      values[slot] = value;
      known[slot] = 1;
    }
    return values[slot];
  }
}
