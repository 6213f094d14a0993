import type { Shortcut } from '@coldsim/core/internal';
import type { Processor } from '../processor.js';
import { Note } from './dispatcher.js';

/** A read that holds the core up for longer than this is left to the interpreter. */
export const LONGEST_SHORTCUT = 32;
const NO_SHORTCUT = -1;

const PLACES = 64;
const { VALUE, REPEAT_ADDRESS, REPEAT_SIZE, REPEAT_BUDGET, REPEAT_PHASE_BITS, REPEAT_WAIT, REPEATS } = Note;
/** The cycles of the core in one of the bus, under which the phase of a read is some low bits of the budget. */
const PLAIN_RATIOS = [1, 2, 4, 8];

interface Known {
  readonly address: number;
  readonly size: number;
  readonly supervisor: boolean;
  readonly shortcut: Shortcut | undefined;
}

/**
 * Lets translated code read the registers of devices without the interpreter, which is what makes polling fast.
 *
 * No event fires while translated code runs. So once a steady register has been read twice running, each further read
 * in the same phase of the bus clock has the same value and wait, and translated code only counts it.
 */
export class Shortcuts {
  private readonly known = new Array<Known | undefined>(PLACES).fill(undefined);
  /** The latest read, if nothing else has happened since. */
  private latest: Shortcut | undefined = undefined;
  private lastWait = 0;

  constructor(
    private readonly core: Processor,
    private readonly notes: Int32Array,
  ) {}

  /** Reads a register into the notes when so much budget is left. Gives the cycles that the core waits, or -1. */
  readonly read = (address: number, size: number, budget: number): number => {
    const { core, notes, latest } = this;
    this.settle();
    const shortcut = this.shortcutTo(address, size);
    if (shortcut?.carry === undefined || !shortcut.clock.running) return NO_SHORTCUT;
    const { clock } = core.services;
    const now = core.timeline.cycleAt(budget);
    clock.syncTo(now);
    const delay = shortcut.carry(clock.untilCycle(now + LONGEST_SHORTCUT), 1);
    if (delay < 0) return NO_SHORTCUT;
    notes[VALUE] = shortcut.read();
    // The next read needs this result, and checking a guess does not keep the host waiting for a division.
    if (clock.untilCycle(now + this.lastWait) !== delay) this.lastWait = (clock.cycleAfter(delay) - now) | 0;
    this.latest = shortcut;
    if (shortcut === latest && shortcut.isSteady) this.allowRepeats(shortcut, address, size, budget);
    return this.lastWait;
  };

  /** Tells the bus of the repeated reads. To be called whenever translated code hands over to anything else. */
  settle(): void {
    const { core, notes, latest } = this;
    if (latest === undefined) return;
    if (notes[REPEATS] > 0) {
      core.services.clock.syncTo(core.timeline.cycleAt(notes[REPEAT_BUDGET]));
      latest.carry?.(Infinity, notes[REPEATS]);
    }
    notes[REPEATS] = notes[REPEAT_SIZE] = 0;
    this.latest = undefined;
  }

  forget(): void {
    this.known.fill(undefined);
  }

  private shortcutTo(address: number, size: number): Shortcut | undefined {
    const { supervisor, system } = this.core.memory;
    const place = ((address >> 1) ^ (address >> 7)) & (PLACES - 1);
    let known = this.known[place];
    if (known === undefined || known.address !== address || known.size !== size || known.supervisor !== supervisor) {
      known = this.known[place] = { address, size, supervisor, shortcut: system.shortcutTo(address, size) };
    }
    return known.shortcut;
  }

  private allowRepeats({ bridge }: Shortcut, address: number, size: number, budget: number): void {
    const { notes } = this;
    const ratio = bridge ? this.core.services.clock.frequency / bridge.clock.frequency : 0;
    if (!PLAIN_RATIOS.includes(ratio)) return;
    notes[REPEAT_ADDRESS] = address;
    notes[REPEAT_SIZE] = size;
    notes[REPEAT_BUDGET] = budget;
    notes[REPEAT_PHASE_BITS] = ratio - 1;
    notes[REPEAT_WAIT] = this.lastWait;
  }
}
