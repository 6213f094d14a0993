import { FlexBusDevicePort } from '@coldsim/bus';
import {
  Component,
  ConfigurationError,
  formatSize,
  hex,
  SeededRandom,
  SignalOutput,
  type DirectRegion,
  type Duration,
  type Status,
  type Transaction,
} from '@coldsim/core';
import { declareOptions } from '@coldsim/core/internal';
import { injectable } from 'inversify';
import { filledMemory } from '../../common/options.js';
import { AmdCommands } from './amd.js';
import { idleCommandState, type CommandSet } from './command-set.js';
import { FlashArray, LOCKED, type ArrayState } from './flash-array.js';
import { IntelCommands } from './intel.js';
import { describePart, sectorAt, type NorFlashOptions, type Sector } from './part.js';
import { queryTable } from './query-table.js';

const ERASED = 0xff;
const FIRST_QUERY_WORD = 0x10;

/**
 * Parallel NOR flash with the Common Flash Interface, and the Intel or the AMD command set.
 *
 * @example
 * ```ts
 * board.flexbus(0, board.add('flash', NorFlash, { size: MiB(4), width: 16, commandSet: 'amd' }));
 * ```
 */
@injectable()
export class NorFlash extends Component<NorFlashOptions> {
  private readonly part = describePart(this.options);
  /** The cells. */
  readonly memory = this.own('memory', filledMemory(this.part.size, ERASED, this.options.contents));
  readonly bus = new FlexBusDevicePort(
    {
      transport: (transaction) => this.transport(transaction),
      debug: (transaction) => this.debug(transaction),
      direct: (address) => this.direct(address),
      claims: (address) => address < this.part.size,
    },
    { width: this.part.width, accessTime: this.part.accessTime, acknowledges: false },
  );
  /** RY/BY: negated during a program or an erase. */
  readonly ready = new SignalOutput(true);

  // A reset has to find the operation that it cuts short.
  private readonly cells = this.declareState<ArrayState>(
    { running: undefined, suspended: [], locks: new Uint8Array(sectorAt(this.part, this.part.size - 1).index + 1) },
    { name: 'cells', survivesReset: true },
  );
  private readonly done = this.alarm('done', () => this.finish(), { survivesReset: true });
  private readonly random = this.own('random', new SeededRandom(this.simulation.seed, this.name));
  private readonly state = this.declareState(idleCommandState());
  private readonly array = new FlashArray(this.part, this.cells, this.memory, this.done, this.random, (finding) =>
    this.report(finding),
  );
  private readonly commands: CommandSet =
    this.part.commandSet === 'intel'
      ? new IntelCommands(this.array, this.state)
      : new AmdCommands(this.array, this.state);
  private query: Uint8Array | undefined = undefined;
  private directGranted = false;

  /** The time that the program or erase under way still needs, or 0. */
  get busyFor(): Duration {
    return this.done.armed ? this.done.remaining : 0;
  }

  /** The sector that holds an offset. */
  sectorAt(offset: number): Sector {
    checkRange(this.part.size, offset, 1);
    return sectorAt(this.part, offset);
  }

  /** A copy of the contents, or of some of them, whatever mode the flash is in. */
  read(offset = 0, length = this.part.size - offset): Uint8Array {
    checkRange(this.part.size, offset, length);
    return this.memory.bytes.slice(offset, offset + length);
  }

  /** Sets contents as a device programmer would: in no time, with no erase, and past any lock. */
  write(offset: number, bytes: Uint8Array): void {
    checkRange(this.part.size, offset, bytes.length);
    this.memory.write(offset, bytes);
  }

  /**
   * Takes the power away and gives it back. A program or an erase under way leaves its cells part done, at random by
   * the simulation's seed. Returns whether there was one.
   */
  cutPower(): boolean {
    const wasInterrupted = this.array.interrupt();
    Object.assign(this.state, idleCommandState());
    this.cells.locks.fill(this.part.locked ? LOCKED : 0);
    this.update();
    return wasInterrupted;
  }

  protected override onReset(): void {
    if (!this.cutPower()) return;
    const message = 'a reset has cut a program or an erase short, and its cells are part done; erase them again';
    this.report({ code: 'flash-interrupted', message });
  }

  protected override onRestore(): void {
    this.bus.revokeDirect();
  }

  private transport(transaction: Transaction): Status {
    if (transaction.address + transaction.size > this.part.size) return 'unclaimed';
    transaction.delay += this.part.accessTime;
    if (transaction.command === 'write') {
      this.writeWords(transaction);
      this.update();
      return 'ok';
    }
    if (!this.readWords(transaction, false) && transaction.fetch) {
      const message =
        'code is fetched while the flash is not in read-array mode; run flash routines and handlers from RAM';
      this.report({ code: 'flash-not-readable', severity: 'error', message });
    }
    return 'ok';
  }

  private debug(transaction: Transaction): Status {
    const { command, address, size, data } = transaction;
    if (address + size > this.part.size) return 'unclaimed';
    if (command === 'read') this.readWords(transaction, true);
    else this.memory.write(address, data, size);
    return 'ok';
  }

  private direct(address: number): DirectRegion | undefined {
    const { memory } = this;
    if (!this.commands.readsArray || address >= memory.size) return undefined;
    this.directGranted = true;
    return { start: 0, size: memory.size, memory, offset: 0, writable: false };
  }

  /** Returns whether it was the array that was read. */
  private readWords({ address, size, data }: Transaction, debug: boolean): boolean {
    if (this.commands.readsArray) {
      this.memory.read(address, data, size);
      return true;
    }
    const { wordSize } = this.part;
    let isArray = this.state.mode === 'array';
    for (let offset = address - (address % wordSize); offset < address + size; offset += wordSize) {
      const status = this.commands.status(offset, debug);
      isArray &&= status === undefined;
      const word = status ?? this.dataAt(offset);
      for (let at = Math.max(offset, address); at < Math.min(offset + wordSize, address + size); at++) {
        data[at - address] = word >>> (8 * (offset + wordSize - 1 - at));
      }
    }
    return isArray;
  }

  private dataAt(offset: number): number {
    const { mode } = this.state;
    if (mode === 'array') return this.array.word(offset);
    const word = (offset - sectorAt(this.part, offset).offset) / this.part.wordSize;
    if (mode === 'identifier' || word < FIRST_QUERY_WORD) return this.array.identifier(offset);
    return (this.query ??= queryTable(this.part)).at(word) ?? 0;
  }

  /** Data lines that a narrow write does not drive float high. */
  private writeWords({ address, size, data }: Transaction): void {
    const { wordSize } = this.part;
    for (let offset = address - (address % wordSize); offset < address + size; offset += wordSize) {
      let word = 0;
      for (let at = offset; at < offset + wordSize; at++) {
        word = (word << 8) | (at >= address && at < address + size ? data[at - address] : ERASED);
      }
      this.commands.write(offset, word >>> 0);
    }
  }

  private finish(): void {
    this.array.finish();
    this.update();
  }

  private update(): void {
    if (this.directGranted && !this.commands.readsArray) {
      this.directGranted = false;
      this.bus.revokeDirect();
    }
    this.ready.set(this.cells.running === undefined);
  }
}

declareOptions(NorFlash, [
  'size',
  'width',
  'commandSet',
  'sectors',
  'bufferSize',
  'locked',
  'manufacturerId',
  'deviceId',
  'accessTime',
  'programTime',
  'bufferTime',
  'eraseTime',
  'contents',
]);

function checkRange(size: number, offset: number, length: number): void {
  if ([offset, length].every((value) => Number.isInteger(value) && value >= 0) && offset + length <= size) return;
  throw new ConfigurationError(`${length} bytes at offset ${hex(offset)} do not fit a flash of ${formatSize(size)}`);
}
