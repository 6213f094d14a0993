import { Memory } from '@coldsim/core';
import { Access, PAGE_SHIFT, type PageCache } from '../memory/page-cache.js';
import { Slot, SR } from '../slots.js';
import { CASE_OPWORDS } from './main-loop.generated.js';

/** As an extension word this is a valid index. As a displacement, or twice over as an address, it finds a page. */
const EXTENSION = 0x0800;

/**
 * Runs every case of a main loop on a scratch page, and leaves the slots as they were and the page cache empty. The
 * host leaves code that has never run out of an optimised function, and throws the whole function away when such code
 * is reached; for a function of this size, that must not happen case by case.
 */
export function rehearse(loop: () => void, r: Int32Array, pages: PageCache): void {
  const [slots, shift, size] = [r.slice(), pages.shift, 1 << PAGE_SHIFT];
  const memory = new Memory(size);
  const runAll = (pc: number, flags: number): void => {
    for (const opword of CASE_OPWORDS) {
      r.fill(0).fill(size / 4, 0, 16);
      [r[Slot.PC], r[Slot.BUDGET], r[Slot.SYSTEM_BYTE]] = [pc, 1, SR.S];
      [r[Slot.FLAG_LEFT], r[Slot.FLAG_KIND]] = [flags & 1, flags >> 1];
      memory.bytes.fill(0);
      for (let at = pc; at < Math.min(pc + 6, size); at += 2) memory.view.setUint16(at, at === pc ? opword : EXTENSION);
      loop();
    }
  };
  for (let flags = 0; flags < 8; flags++) {
    pages.setShift(PAGE_SHIFT);
    for (const access of [Access.Fetch, Access.Read, Access.Write]) {
      for (const page of [0, flags & 1 ? EXTENSION : EXTENSION * 0x10001]) pages.map(access, true, page, memory, 0);
      runAll(0, flags);
    }
    runAll(size - 2, flags);
  }
  pages.setShift(shift);
  r.set(slots);
}
