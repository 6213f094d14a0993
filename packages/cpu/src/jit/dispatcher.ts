import type { Arena } from '@coldsim/core/internal';
import type { Value } from '../isa/value.js';
import { Slot, SR } from '../slots.js';
import type { Entry, Region } from './region.js';
import type { Compiled, FunctionSource, Linker } from './wasm/linker.js';

/** What translated code and the translator leave for each other in `S`. */
export const Note = {
  /** The exit that was taken, as `exitCode` gives it, and the budget that was left at it. */
  EXIT: 0,
  BUDGET: 1,
  /** The target of the latest call. */
  CALLED: 2,
  /** What a shortcut has read. */
  VALUE: 3,
  /** See `Processor.maskNeeded`. Only a stepped instruction can change it while translated code runs. */
  MASK_NEEDED: 4,
  /** The read that translated code may repeat by itself, or a size of 0. See `Shortcuts`. */
  REPEAT_ADDRESS: 5,
  REPEAT_SIZE: 6,
  /** The budget at its latest start, and the bits of that which give its place in a bus cycle. */
  REPEAT_BUDGET: 7,
  REPEAT_PHASE_BITS: 8,
  /** The cycles that it takes, and how often it has been repeated. */
  REPEAT_WAIT: 9,
  REPEATS: 10,
  COUNT: 11,
} as const;

/** No return address is odd, so no call ends at this one. */
const NEVER = 3;
/** Keeps the guest's recursion from exhausting the host's stack. */
const DEEPEST_CALL = 120;
/** The code cache keeps fewer regions than this. */
const MOST_NUMBERS = 1 << 12;
const PLACES = 1 << 16;
const SUPERVISOR_BIT = Math.log2(SR.S);

/** Tells an entry from that of the other privilege. */
export const keyOf = (pc: number, supervisor: boolean): number => (supervisor ? pc | 1 : pc);
const placeOf = (key: number): number => (key ^ (key >> 16)) & (2 * PLACES - 2);
/** A key that belongs in another place, and so marks this key's as empty. */
const otherThan = (key: number): number => key ^ 2;

/**
 * Runs region after region from `pc`, until the PC comes to `back`, the budget is spent, or `E` has no entry. It then
 * returns to the region that called it, which returns in turn unless its call is over.
 */
const ENTER: FunctionSource = {
  name: 'enter',
  parameters: ['pc', 'back', 'b', 'd'],
  body: `{
    Miss:{
      if(d>${DEEPEST_CALL})break Miss;
      Next:for(;;){
        key=pc|R[${Slot.SYSTEM_BYTE}]>>${SUPERVISOR_BIT}&1;
        place=(key^key>>16)&${2 * PLACES - 2};
        if(b<=0)break Miss;
        if(E[place]!==key)break Miss;
        entry=E[place+1];
        b=table(entry>>16,b,d+1,0,entry&65535);
        pc=R[${Slot.PC}];
        if(pc===back)return b;
        continue Next;
      }
    }
    R[${Slot.PC}]=pc;
    return b;
  }`,
};

const nameOf = ({ entries, serial }: Region): string => `at_${(entries[0] >>> 0).toString(16)}_${serial}`;

/**
 * The statements of a guest's call, which return unless it comes back to `back`. For as long as the region of `known`
 * is live it is called directly, which the host predicts better than the dispatcher's one call of everything.
 */
export function callSource(target: Value, back: number, known: Entry | undefined): string {
  const pc = `R[${Slot.PC}]`;
  const noted = `S[${Note.CALLED}]=z0;`;
  const dispatched = `b=enter(z0,${back},b,d);if(${pc}!==${back})return b;`;
  if (known === undefined) return `z0=${target};${noted}${dispatched}`;
  const { region, number } = known;
  const direct = `b=${nameOf(region)}(${number},b,d+1,0);z0=${pc};if(z0===${back})break Back;`;
  return `Back:{if(N[${region.number}]===${region.serial}&&d<=${DEEPEST_CALL}){${direct}}else{z0=${target};${noted}}${dispatched}}`;
}

/** How translated code finds other translated code: a table of the regions, and a direct-mapped cache of their entries. */
export class Dispatcher {
  readonly notes: Int32Array;
  /** By number. A number is used again only when no translated code is running. */
  readonly regions: Region[] = [];

  /** Pairs of a key and its region's and entry's numbers. */
  private readonly entries: Int32Array;
  /** By number, the serial of a region while it is live. */
  private readonly live: Int32Array;
  private serials = 0;
  private readonly free: number[] = [];
  private readonly enter: Compiled;

  constructor(
    arena: Arena,
    private readonly linker: Linker,
  ) {
    this.notes = arena.array(Int32Array, Note.COUNT);
    this.entries = arena.array(Int32Array, 2 * PLACES);
    this.live = arena.array(Int32Array, MOST_NUMBERS);
    this.withdraw(0);
    linker.define({ S: this.notes, E: this.entries, N: this.live });
    this.enter = linker.defineFunction(ENTER);
  }

  /** Returns the budget that is left, which is 0 if an exit was noted. */
  run(pc: number, budget: number): number {
    return this.enter(pc, NEVER, budget, 0);
  }

  /** The identity of a region that is about to be translated. */
  enrol(): Pick<Region, 'number' | 'serial'> {
    return { number: this.free.pop() ?? this.linker.table.grow(1), serial: ++this.serials };
  }

  install(region: Region, body: string): void {
    this.regions[region.number] = region;
    const source = { name: nameOf(region), parameters: ['go', 'b', 'd', 'n'], body };
    this.linker.table.set(region.number, this.linker.defineFunction(source));
  }

  release(region: Region): void {
    this.linker.forget(nameOf(region));
    this.free.push(region.number);
  }

  /** Makes all of a region's entries known. */
  open(region: Region): void {
    this.live[region.number] = region.serial;
    region.entries.forEach((pc, number) => this.publish(keyOf(pc, region.code.supervisor), { region, number }));
  }

  close({ number, entries, code }: Region): void {
    this.live[number] = 0;
    for (const pc of entries) this.withdraw(keyOf(pc, code.supervisor));
  }

  knows(key: number): boolean {
    return this.entries[placeOf(key)] === key;
  }

  publish(key: number, { region, number }: Entry): void {
    const place = placeOf(key);
    this.entries[place] = key;
    this.entries[place + 1] = region.number | (number << 16);
  }

  private withdraw(key: number): void {
    this.entries[placeOf(key)] = otherThan(key);
  }
}
