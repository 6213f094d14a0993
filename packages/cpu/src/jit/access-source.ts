import { signExtend, sum, type Size, type Value } from '../isa/value.js';
import { misalignmentCycles, misalignmentSource } from '../memory/misalignment.js';
import { Access, bankOf, ENTRIES, PAGE_SHIFT, VALID } from '../memory/page-cache.js';
import { offsetIn, type Window } from '../memory/window.js';
import { Note } from './dispatcher.js';
import { NO_ACCESSOR, type Accessor, type MemoryAccess, type TranslationEmitter } from './translation-emitter.js';
import type { WindowChecks } from './window-checks.js';

/** The names by which translated code knows a memory's view, its watch flags, and the guard of its code. */
export interface MemoryNames {
  readonly view: string;
  readonly watched: string;
  readonly guard: string;
}

/** How one access is to be translated. */
export interface AccessPlan {
  /** Whether it can be misaligned, or write near code, without leaving. */
  readonly careful: boolean;
  readonly checks: WindowChecks;
  /** A statement that leaves for the interpreter on a condition. */
  leaveIf(condition: string): string;
}

function inView(view: string, size: Size, offsetOf: (index: number) => Value): Accessor {
  return {
    load: (index) => `${view}.getInt${8 * size}(${offsetOf(index)})`,
    store: (index, value) => `${view}.setInt${8 * size}(${offsetOf(index)},${value})`,
  };
}

function inHalves(e: TranslationEmitter, high: Value, low: Value): Accessor {
  return {
    load: () => `(M.getInt16(${high})<<16|M.getInt16(${low})&65535)`,
    store: (_, expression) => {
      const value = e.let(expression);
      return `M.setInt16(${high},${value}>>16);M.setInt16(${low},${value})`;
    },
  };
}

function spendIfMisaligned(e: TranslationEmitter, { size, count, write }: MemoryAccess, address: Value): void {
  if (size === 1) return;
  e.willSpend();
  e.emit(`b=b-${misalignmentSource(size, `${address}`, write)}${count > 1 ? `*${count}` : ''};`);
}

/** An access that is expected to fall in a plain window. Unless it is careful, one test covers all that is unusual. */
export function throughWindow(
  e: TranslationEmitter,
  access: MemoryAccess,
  window: Window,
  { view, watched, guard }: MemoryNames,
  { careful, leaveIf, checks }: AccessPlan,
): Accessor {
  const { address, size, count, write } = access;
  const length = size * count;
  if (typeof address === 'number') {
    const offset = offsetIn(window, address);
    const pages = new Set([offset >>> PAGE_SHIFT, (offset + length - 1) >>> PAGE_SHIFT]);
    const isWatched = [...pages].map((page) => `${watched}[${page}]`).join('||');
    if (write) e.emit(`if(${isWatched}){${leaveIf(`${guard}.holdsCode(${offset},${length})`)}}`);
    e.cycles(count * misalignmentCycles(size, address, write));
    return inView(view, size, (index) => offset + size * index);
  }

  const offset = sum(address, (window.offset - window.start) | 0);
  if (careful) {
    const ends = length > 1 ? [offset, sum(offset, length - 1)] : [offset];
    const flags = ends.map((end) => `${watched}[${end}>>>${PAGE_SHIFT}]`);
    e.emit(leaveIf(`${sum(address, -window.start | 0)}>>>0>${window.size - length}`));
    if (write) e.emit(`if(${flags.join('|')}){${leaveIf(`${guard}.holdsCode(${offset},${length})`)}}`);
    spendIfMisaligned(e, access, address);
  } else {
    e.statements.push(...checks.cover(access, window, watched, leaveIf));
  }
  return inView(view, size, (index) => `${offset}${index > 0 ? `+${size * index}` : ''}`);
}

/** A read of a device's register. See `Shortcuts`. */
export function throughShortcut(
  e: TranslationEmitter,
  { address, size }: MemoryAccess,
  { leaveIf }: AccessPlan,
): Accessor {
  const [start, repeats] = [`S[${Note.REPEAT_BUDGET}]`, `S[${Note.REPEATS}]`];
  const isSameRead = `S[${Note.REPEAT_ADDRESS}]===${address}&&S[${Note.REPEAT_SIZE}]===${size}`;
  const isSamePhase = `(${start}-wait&S[${Note.REPEAT_PHASE_BITS}])===0`;
  const repeat = `${start}=wait;${repeats}=${repeats}+1;wait=S[${Note.REPEAT_WAIT}]`;
  const read = `wait=shortcut(${address},${size},wait);${leaveIf('wait<0')}`;
  e.emit(`wait=b-${e.known.cycles};if(${isSameRead}&&${isSamePhase}){${repeat}}else{${read}}b=b-wait;`);
  return { ...NO_ACCESSOR, load: () => `(${signExtend(`S[${Note.VALUE}]`, size)})` };
}

/** An access through the page cache, whose tables translated code knows as `T` and `D`. */
export function throughPages(
  e: TranslationEmitter,
  access: MemoryAccess,
  shift: number,
  { careful, leaveIf }: AccessPlan,
): Accessor {
  const { address, size, count, write } = access;
  const bank = bankOf(write ? Access.Write : Access.Read, e.supervisor !== 0);
  const misaligned = careful || typeof address === 'number' ? 0 : size - 1;
  // The entry is that of the first byte and the tag that of the last, so one test covers both.
  const lookUp = (first: Value, length: number): Value => {
    const entry = e.let(
      typeof first === 'number'
        ? bank + ((first >>> shift) & (ENTRIES - 1))
        : `(${first}>>${shift}&${ENTRIES - 1}|${bank})`,
    );
    const last = sum(first, length - (misaligned ? size : 1));
    e.emit(leaveIf(`T[${entry}]!==(${last}&${(-1 << shift) | misaligned}|${VALID})`));
    return e.let(`${first}+D[${entry}]`);
  };
  const isOnePage = count === 1 || shift === PAGE_SHIFT;
  // Where pages are cache lines, a longword that is only word-aligned often lies in two of them.
  const isHalved = careful && size === 4 && count === 1 && shift !== PAGE_SHIFT;
  const [pieces, length] = isHalved ? [2, 2] : isOnePage ? [1, size * count] : [count, size];
  const places = Array.from({ length: pieces }, (_, index) => lookUp(e.let(sum(address, length * index)), length));
  if (typeof address === 'number') e.cycles(count * misalignmentCycles(size, address, write));
  else if (careful) spendIfMisaligned(e, access, address);
  if (isHalved) return inHalves(e, places[0], places[1]);
  return inView('M', size, (index) => (isOnePage ? sum(places[0], size * index) : places[index]));
}
