import type { InitiatorName } from '@coldsim/bus';
import { INITIATOR_NAMES, initiatorRoute } from '@coldsim/bus/internal';
import { ConfigurationError, hex } from '@coldsim/core';
import { checkInteger, suggest } from '@coldsim/core/internal';
import type { DmaTask } from './microcode/assembler.js';
import { SIZE_BYTES } from './microcode/program.js';
import { REGISTERS, Tcr } from './registers.js';
import { FUNCTIONS_OFFSET, TASK_COUNT, TASK_TABLE_SIZE, TaskFlag } from './state.js';

/** The part of the work area that one channel has. Its variables and functions share a page, and do not meet. */
const Area = { Functions: FUNCTIONS_OFFSET, Context: 0x100, Descriptors: 0x180, Size: 0x400 } as const;
const { TASKBAR, PTD, TCR, PRIOR, IMCR, TSKSZ0 } = REGISTERS.specs;

/** Big-endian accesses of 1, 2 or 4 bytes, as the core would make them. */
export interface DmaDriverBus {
  read(address: number, size: 1 | 2 | 4): number;
  write(address: number, value: number, size: 1 | 2 | 4): void;
}

/** How a task is to run. */
export interface DmaTaskSettings {
  /** Values for the variables that the task declares. */
  readonly variables?: Readonly<Record<string, number>>;
  /** Steps for the increments that it declares. Their comparisons stay. */
  readonly steps?: Readonly<Record<string, number>>;
  /** Descriptors for the functions that it declares. */
  readonly functions?: Readonly<Record<string, number>>;
  /**
   * What gates each descriptor that names any initiator: a source, or an initiator's number. `always` unless given.
   * With `own`, each descriptor waits for the one that it names.
   */
  readonly initiator?: InitiatorName | 'always' | 'own' | number;
  /** 0 unless given; 7 is the highest. */
  readonly priority?: number;
  /** The bytes of each access whose size is `task`; 4 unless given. */
  readonly size?: 1 | 2 | 4;
  /** The flag byte of the task table entry; read lines and combine writes, 3, unless given. */
  readonly flags?: number;
}

/**
 * Sets up DMA tasks from a test, with the accesses that firmware would make. It selects priority by task.
 *
 * @example
 * ```ts
 * const driver = new DmaDriver(bus, { registers: mbar + 0x8000, workArea: mbar + 0x10000 });
 * driver.start(0, standardTask('ethernetReceive'), {
 *   initiator: 'fec0Rx',
 *   variables: { ring, current: ring, fifo: mbar + 0x9184 },
 * });
 * ```
 */
export class DmaDriver {
  private readonly loaded = new Map<number, DmaTask>();

  /** The work area takes 512 bytes for the task table, to which it is aligned, and then 1 KiB for each channel. */
  constructor(
    private readonly bus: DmaDriverBus,
    private readonly addresses: { readonly registers: number; readonly workArea: number },
  ) {
    if (addresses.workArea % TASK_TABLE_SIZE !== 0) {
      throw new ConfigurationError(`The DMA's work area is aligned to 512 bytes, unlike ${hex(addresses.workArea)}.`);
    }
  }

  /** Loads a task and enables it. */
  start(channel: number, task: DmaTask, settings?: DmaTaskSettings): void {
    this.load(channel, task, settings);
    this.enable(channel);
  }

  /** Stops a channel and loads a task into it. */
  load(channel: number, task: DmaTask, settings: DmaTaskSettings = {}): void {
    const { initiator = 'always', priority = 0, size = 4 } = settings;
    const { flags = TaskFlag.ReadLines | TaskFlag.CombineWrites } = settings;
    const area = this.area(channel);
    checkInteger('priority', priority, 0, 7);
    checkInteger('flags', flags, 0, 0xff);
    checkInteger('the number of descriptors', task.words.length, 1, (Area.Size - Area.Descriptors) / 4);
    if (!SIZE_BYTES.includes(size)) throw new ConfigurationError(`A transfer size is 1, 2 or 4, not ${size}.`);
    const variables = [...task.variables];
    const functions = [...task.functions];
    for (const [name, value] of Object.entries(settings.variables ?? {})) {
      variables[slotOf(task.variableNames, name)] = checkLongword(name, value);
    }
    for (const [name, step] of Object.entries(settings.steps ?? {})) {
      const slot = slotOf(task.variableNames, name);
      variables[slot] = (variables[slot] & ~0xffff) | (checkInteger('step', step, -0x8000, 0x7fff) & 0xffff);
    }
    for (const [name, value] of Object.entries(settings.functions ?? {})) {
      functions[slotOf(task.functionNames, name)] = checkLongword(name, value);
    }

    const held = initiator === 'own' ? 0 : (this.select(initiator) << 8) | Tcr.HLDINITNUM;
    this.update(TCR.offset + 2 * channel, 2, 0xffff, held | Tcr.HIPRITSKEN);
    this.update(TASKBAR.offset, 4, -1, this.addresses.workArea);
    this.update(PTD.offset, 4, 0x8000, 0x8000);
    this.update(PRIOR.offset + channel, 1, 0xff, priority);
    const shift = 28 - 4 * (channel & 7);
    this.update(TSKSZ0.offset + 4 * (channel >> 3), 4, 15 << shift, (5 * SIZE_BYTES.indexOf(size)) << shift);

    const start = area + Area.Descriptors;
    const end = start + 4 * (task.words.length - 1);
    this.store(this.addresses.workArea + 32 * channel, [start, end, area, area | flags, 0, 0, area + Area.Context, 0]);
    this.store(area, variables);
    this.store(area + Area.Functions, functions);
    this.store(start, task.words);
    this.loaded.set(channel, task);
  }

  /** Starts a channel's task again with the variables as it left them, unless it is still running. */
  enable(channel: number): void {
    this.update(this.control(channel), 2, Tcr.EN, Tcr.EN);
  }

  stop(channel: number): void {
    this.update(this.control(channel), 2, Tcr.EN, 0);
  }

  /** Whether a channel's task has yet to end. */
  running(channel: number): boolean {
    return (this.bus.read(this.addresses.registers + this.control(channel), 2) & Tcr.EN) !== 0;
  }

  /** The present value of a variable of a channel's task. */
  variable(channel: number, name: string): number {
    return this.bus.read(this.area(channel) + 4 * slotOf(this.loaded.get(channel)?.variableNames ?? {}, name), 4);
  }

  private area(channel: number): number {
    return this.addresses.workArea + TASK_TABLE_SIZE + Area.Size * checkInteger('channel', channel, 0, TASK_COUNT - 1);
  }

  private control(channel: number): number {
    return TCR.offset + 2 * checkInteger('channel', channel, 0, TASK_COUNT - 1);
  }

  /** Sets the multiplexer for a source, and returns its initiator's number. */
  private select(source: InitiatorName | 'always' | number): number {
    if (typeof source === 'number') return checkInteger('initiator', source, 0, 31);
    if (source === 'always') return 0;
    const route = initiatorRoute(source);
    if (route === undefined) {
      throw new ConfigurationError(`There is no initiator '${source}'. ${suggest(source, INITIATOR_NAMES)}`);
    }
    const shift = 2 * (route.initiator - 16);
    if (shift >= 0) this.update(IMCR.offset, 4, 3 << shift, route.code << shift);
    return route.initiator;
  }

  private update(offset: number, size: 1 | 2 | 4, mask: number, bits: number): void {
    const address = this.addresses.registers + offset;
    this.bus.write(address, ((this.bus.read(address, size) & ~mask) | bits) >>> 0, size);
  }

  private store(address: number, words: readonly number[]): void {
    words.forEach((word, place) => this.bus.write(address + 4 * place, word >>> 0, 4));
  }
}

function slotOf(names: Readonly<Record<string, number>>, name: string): number {
  if (Object.hasOwn(names, name)) return names[name];
  throw new ConfigurationError(`The task does not declare '${name}'. ${suggest(name, Object.keys(names))}`);
}

function checkLongword(name: string, value: number): number {
  return checkInteger(name, value, -(2 ** 31), 2 ** 32 - 1);
}
