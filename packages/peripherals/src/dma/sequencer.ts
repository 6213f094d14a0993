import { hex } from '@coldsim/core';
import type { DataPath } from './data-path.js';
import type { AccessWatcher, WatcherLink } from './external-requests.js';
import { runFunction } from './lurc.js';
import {
  Comparison,
  FIRST_INCREMENT,
  isAtIndex,
  Operand,
  stepOf,
  type Load,
  type Loop,
  type Route,
} from './microcode/program.js';
import type { Operands } from './operands.js';
import { Entry, TaskFlag, type TaskState } from './state.js';

/** Makes one of the six comparisons that look at a limit. */
export function holds(comparison: number, value: number, limit: number): boolean {
  switch (comparison) {
    case Comparison.Less:
      return value < limit;
    case Comparison.Greater:
      return value > limit;
    case Comparison.Unequal:
      return value !== limit;
    case Comparison.Equal:
      return value === limit;
    case Comparison.AtMost:
      return value <= limit;
    default:
      return value >= limit;
  }
}

/**
 * Gives descriptors their meaning. Each operation first reads all that it needs, and changes nothing if the data path
 * is then blocked.
 */
export class Sequencer {
  /** Why the last operation cannot be carried out. */
  fault: string | undefined = undefined;

  constructor(
    private readonly path: DataPath,
    private readonly operands: Operands,
    private readonly watcher: WatcherLink,
  ) {}

  load(task: TaskState, load: Load): void {
    const { operands, path } = this;
    const { form, index } = load;
    if (form === 'literal') {
      const base = task.entry[Entry.LiteralBases] << (16 * load.literalBase);
      task.indices[index] = (base & 0xf0000000) | load.constant;
      task.increments[index] = 0;
    } else {
      let a = operands.value(task, load.a);
      let b = operands.value(task, load.b);
      if (load.indirectB && form !== 'single') b = operands.loadPointer(task, b);
      if (form === 'sum' || form === 'indexed') a = (a + b + load.constant) | 0;
      if (load.indirectA) a = operands.loadPointer(task, a);
      const incrementA = operands.value(task, FIRST_INCREMENT + load.incrementA);
      const incrementB = form === 'pair' ? operands.value(task, FIRST_INCREMENT + load.incrementB) : 0;
      if (path.blocked) return;
      task.indices[index] = a;
      task.increments[index] = incrementA;
      if (form === 'pair') {
        task.indices[index + 1] = b;
        task.increments[index + 1] = incrementB;
      }
    }
    path.spent++;
    task.place++;
  }

  /** Begins a loop's first pass, or skips the loop. */
  enter(task: TaskState, loop: Loop): void {
    const runs = this.passes(task, loop, false, 0);
    if (this.path.blocked || this.fault !== undefined) return;
    task.interruptLevels &= ~(1 << loop.level);
    task.frameDoneLevels &= ~(1 << loop.level);
    task.remainders[loop.level] = 0;
    task.place = runs ? loop.body : loop.exit;
    this.path.reads.clear();
  }

  /** Ends a pass. Returns whether it was the last. */
  repeat(task: TaskState, loop: Loop): boolean {
    const remainder = task.remainders[loop.level];
    const again = (task.frameDoneLevels & (1 << loop.level)) === 0 && this.passes(task, loop, true, remainder);
    if (this.path.blocked || this.fault !== undefined) return false;
    for (let index = loop.firstIndex; index < loop.endIndex; index++) {
      task.indices[index] = stepped(task, index, remainder);
    }
    task.remainders[loop.level] = 0;
    task.place = again ? loop.body : loop.exit;
    if (!again) this.path.reads.clear();
    return !again;
  }

  /** Runs a data routing descriptor whose sizes, in bytes, have been looked up. */
  route(task: TaskState, route: Route, readSize: number, writeSize: number): void {
    const { operands, path } = this;
    const { loop, destination } = route;
    const integer = (task.entry[Entry.Functions] & TaskFlag.Integer) !== 0;
    const readShift = integer ? 32 - 8 * readSize : 0;
    const matched = route.copies && readSize === writeSize;
    const remainder = matched && readSize > 1 ? this.remainder(task, loop, readSize) : 0;
    const wanted = remainder || readSize;

    const a = this.read(task, route.a, wanted, readShift);
    const b = this.read(task, route.b, wanted, readShift);
    const descriptor = route.function < 0 ? 0 : operands.function(task, route.function);
    const marks = route.endsFrame && !this.passes(task, loop, true, remainder || task.remainders[loop.level]);
    if (path.blocked || this.fault !== undefined) return;

    const got = operands.frameTail || wanted;
    let value = a;
    if (route.function >= 0) {
      const lanes = isAtIndex(route.a) ? ((0xf0 >> got) & 15) >> (readShift >> 3) : 15;
      if (!this.compute(task, route, descriptor, a, b, lanes)) return;
      value = route.indirect ? operands.load(task, task.result, readSize) >> readShift : task.result;
      if (path.blocked) return;
    }

    if (operands.frameTail > 0) task.frameDoneLevels |= 1 << loop.level;
    if (remainder > 0) task.remainders[loop.level] = remainder;
    if (route.interrupts) task.interruptLevels |= 1 << loop.level;
    const watcher = this.watcher.peer;
    if (watcher !== undefined && watcher.watching) this.announce(watcher, task, route);

    if (destination < Operand.Index) {
      operands.setVariable(task, destination, value);
    } else if (destination < Operand.AtIndex) {
      task.indices[destination - Operand.Index] = value;
    } else if (destination < Operand.Nothing) {
      const last = marks || (route.endsFrame && (task.frameDoneLevels & (1 << loop.level)) !== 0);
      const data = integer ? value << (32 - 8 * writeSize) : value;
      operands.store(task, task.indices[destination - Operand.AtIndex], matched ? got : writeSize, data, last);
    }
    if (watcher !== undefined && watcher.watching) path.writes.flush();
    path.spent += route.words;
    task.place++;
  }

  private read(task: TaskState, operand: number, size: number, shift: number): number {
    if (!isAtIndex(operand)) return this.operands.value(task, operand);
    return this.operands.load(task, task.indices[operand - Operand.AtIndex], size) >> shift;
  }

  /** Leaves the function's result in the task. It runs once, even if the memory at its result takes several attempts. */
  private compute(task: TaskState, route: Route, descriptor: number, a: number, b: number, lanes: number): boolean {
    if (route.indirect && !this.operands.firstTime()) return true;
    const result = runFunction(task, descriptor, a, b, lanes);
    if (result !== undefined) task.result = result;
    else this.fault = `function ${route.function}, ${hex(descriptor)}, is not a known operation of the LURC`;
    return result !== undefined;
  }

  /** Shows the external request channels the descriptor's accesses, and waits for any acknowledge to end. */
  private announce(watcher: AccessWatcher, task: TaskState, { a, b, destination }: Route): void {
    let wait = 0;
    for (let place = 0; place < 3; place++) {
      const operand = place === 0 ? a : place === 1 ? b : destination;
      if (!isAtIndex(operand)) continue;
      const address = task.indices[operand - Operand.AtIndex];
      wait = Math.max(wait, watcher.accessed(address, place === 2, this.path.space.isRegister(address)));
    }
    this.path.spent += wait;
  }

  /** Whether all of a loop's tests hold: now, or `afterStep` as they will once this pass is over. */
  private passes(task: TaskState, loop: Loop, afterStep: boolean, remainder: number): boolean {
    const { tests } = loop;
    for (let place = 0; place < tests.length; place++) {
      const test = tests[place];
      const comparison = task.increments[test.index] >>> 29;
      if (comparison === Comparison.Forever) continue;
      if (comparison === Comparison.Once) {
        if (afterStep) return false;
        continue;
      }
      if (test.limit === Operand.Reserved) this.fault = 'its loop compares with a reserved operand code';
      const limitIndex = test.limit - Operand.Index;
      const moves = afterStep && limitIndex >= loop.firstIndex && limitIndex < loop.endIndex;
      let limit = moves ? stepped(task, limitIndex, remainder) : this.operands.value(task, test.limit);
      if (test.indirect) limit = this.operands.loadPointer(task, limit);
      const value = afterStep ? stepped(task, test.index, remainder) : task.indices[test.index];
      if (!holds(comparison, value, limit)) return false;
    }
    return true;
  }

  /** The bytes left by a `<` test that counts in whole units, if they are fewer than one unit; else 0. */
  private remainder(task: TaskState, { tests }: Loop, unit: number): number {
    for (let place = 0; place < tests.length; place++) {
      const { index, limit, indirect } = tests[place];
      const increment = task.increments[index];
      if (increment >>> 29 !== Comparison.Less || stepOf(increment) !== unit || indirect) continue;
      const left = this.operands.value(task, limit) - task.indices[index];
      if (left > 0 && left < unit) return left;
    }
    return 0;
  }
}

/** An index after its step. A pass that moved only a remainder steps by that much. */
function stepped(task: TaskState, index: number, remainder: number): number {
  const step = stepOf(task.increments[index]);
  return (task.indices[index] + (remainder > 0 ? Math.sign(step) * remainder : step)) | 0;
}
