import { holds, nzvc } from '../isa/flags.js';
import { singleFromBits } from '../isa/runtime.js';
import type { Processor } from '../processor.js';
import { Linker } from './wasm/linker.js';

/** The host's functions that give a double. */
const DOUBLES = new Set(['singleFromBits', 'fpu.storeDouble']);

/** A host that forbids source text to become code is taken to mean generated code of any kind. */
function allowsGeneratedCode(): boolean {
  try {
    new WebAssembly.Module(Uint8Array.of(0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0));
    return new Function('return true')() === true;
  } catch {
    return false;
  }
}

/** A linker that knows the parts of a core by the names that translated code has for them, if the host allows one. */
export function linkerFor(core: Processor): Linker | undefined {
  const { r, fpu, emac } = core;
  const { memory } = core.services.simulation.arena;
  if (memory === undefined || !allowsGeneratedCode()) return undefined;
  const linker = new Linker(memory, DOUBLES);
  linker.define({ holds, nzvc, singleFromBits, fpu, emac, R: r, r });
  linker.define({
    'fpu.FP': fpu.FP,
    FP: fpu.FP,
    FW: fpu.state.words,
    Q: fpu.state.status,
    O: fpu.state.deferredOperands,
  });
  linker.define({
    // The page cache: its tags, and what to add to an address to find it in the view of the whole arena.
    T: core.memory.pages.tags,
    D: core.memory.pages.arenaDeltas,
    M: new DataView(memory.buffer),
  });
  return linker;
}
