import { hex } from '@coldsim/core';
import type { DataPath } from './data-path.js';
import { decode } from './microcode/decoder.js';
import type { Operation } from './microcode/program.js';
import { Entry, TASK_COUNT, TASK_TABLE_SIZE, TaskFlag, type TaskState } from './state.js';

/** As many as the system SRAM holds. A longer task comes from a wild pointer. */
const MOST_WORDS = 8192;

/** Fetches a task's table entry and descriptors each time it starts, and decodes them when they have changed. */
export class TaskFetcher {
  private readonly programs = new Array<readonly Operation[] | undefined>(TASK_COUNT).fill(undefined);

  constructor(private readonly path: DataPath) {}

  forget(): void {
    this.programs.fill(undefined);
  }

  program(number: number, task: TaskState): readonly Operation[] {
    return (this.programs[number] ??= decode(task.words));
  }

  /** Goes on fetching until the data path is blocked or the task can run. Returns what is wrong with its entry. */
  fetch(number: number, task: TaskState, table: number): string | undefined {
    const { path } = this;
    const { entry } = task;
    const entryAddress = (table & -TASK_TABLE_SIZE) + 4 * Entry.Words * number;
    for (; task.fetched < Entry.Words; task.fetched++) {
      const value = path.read((entryAddress + 4 * task.fetched) | 0, 4, TaskFlag.ReadLines);
      if (path.blocked) return undefined;
      entry[task.fetched] = value;
    }

    const start = entry[Entry.Start];
    const length = ((entry[Entry.End] - start) >>> 0) / 4 + 1;
    if (start % 4 !== 0 || !Number.isInteger(length) || length > MOST_WORDS) {
      return `its entry at ${hex(entryAddress)} puts the descriptors from ${hex(start)} to ${hex(entry[Entry.End])}`;
    }
    if (task.words.length !== length) {
      task.words = new Int32Array(length);
      this.programs[number] = undefined;
    }
    const { words } = task;
    for (let word = task.fetched - Entry.Words; word < length; word++, task.fetched++) {
      const value = path.read((start + 4 * word) | 0, 4, TaskFlag.ReadLines);
      if (path.blocked) return undefined;
      if (value === words[word]) continue;
      words[word] = value;
      this.programs[number] = undefined;
    }
    task.place = 0;
    return undefined;
  }
}
