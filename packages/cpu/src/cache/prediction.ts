import type { BranchPredictor, PredictionTables } from '../branch-predictor.js';
import type { Services } from '../services.js';

export const BRANCH_CACHE_ENTRIES = 8;
export const TABLE_ENTRIES = 128;
export const RETURN_STACK_DEPTH = 4;
/** A two-bit counter predicts taken from here up. */
export const WEAKLY_TAKEN = 2;

export const Cycles = {
  Folded: 0,
  Predicted: 1,
  Mispredicted: 8,
  Return: 2,
  UnpredictedReturn: 8,
  WrongReturn: 9,
} as const;

/** The places in `scalars`. `FOLDED_INTO` is the target of the latest branch, plus 1, if that was folded. */
export const Scalar = { TOP: 0, DEPTH: 1, FOLDED_INTO: 2, BRANCH_CACHE_ON: 3, COUNT: 4 } as const;
const { TOP, DEPTH, FOLDED_INTO, BRANCH_CACHE_ON } = Scalar;

const counted = (counter: number, taken: boolean): number =>
  taken ? Math.min(counter + 1, 3) : Math.max(counter - 1, 0);

/**
 * The branch cache, the prediction table and the return stack (reference manual, 3.2.1.1.1).
 * `jit/prediction-source.ts` has the same rules for translated code.
 */
export class Prediction implements BranchPredictor {
  readonly tables: PredictionTables;

  constructor(services: Services) {
    const { arena } = services.simulation;
    const arrays = {
      branches: arena.array(Int32Array, BRANCH_CACHE_ENTRIES),
      branchCounters: arena.array(Uint8Array, BRANCH_CACHE_ENTRIES),
      table: arena.array(Uint8Array, TABLE_ENTRIES).fill(WEAKLY_TAKEN - 1),
      returns: arena.array(Int32Array, RETURN_STACK_DEPTH),
    };
    const scalars = arena.array(Int32Array, Scalar.COUNT);
    const saved = (place: number): PropertyDescriptor => ({
      enumerable: true,
      get: () => scalars[place],
      set: (value: number) => (scalars[place] = value),
    });
    this.tables = { scalars, ...arrays };
    const named = { top: saved(TOP), depth: saved(DEPTH), foldedInto: saved(FOLDED_INTO) };
    services.declareState('prediction', Object.defineProperties(arrays, named));
  }

  /** CACR[BEC]. */
  set branchCacheOn(isOn: boolean) {
    this.tables.scalars[BRANCH_CACHE_ON] = Number(isOn);
  }

  invalidateBranchCache(): void {
    this.tables.branches.fill(0);
  }

  branch(pc: number, target: number, taken: boolean): number {
    const { table, branches, branchCounters, scalars } = this.tables;
    const branchCacheOn = scalars[BRANCH_CACHE_ON] !== 0;
    const slot = (pc >> 1) & (TABLE_ENTRIES - 1);
    const entry = slot & (BRANCH_CACHE_ENTRIES - 1);
    const cached = branchCacheOn && branches[entry] === (pc | 1);
    const counter = cached ? branchCounters[entry] : table[slot];
    table[slot] = counted(table[slot], taken);
    if (cached || (taken && branchCacheOn)) {
      branches[entry] = pc | 1;
      branchCounters[entry] = counted(counter, taken);
    }
    // A branch is folded into the instruction at its target, which cannot itself be a folded branch.
    const folded = cached && taken && counter >= WEAKLY_TAKEN && target !== pc && scalars[FOLDED_INTO] !== (pc | 1);
    scalars[FOLDED_INTO] = folded ? target | 1 : 0;
    if (folded) return Cycles.Folded;
    return counter >= WEAKLY_TAKEN === taken ? Cycles.Predicted : Cycles.Mispredicted;
  }

  call(returnAddress: number): void {
    const { scalars, returns } = this.tables;
    scalars[TOP] = (scalars[TOP] + 1) % RETURN_STACK_DEPTH;
    returns[scalars[TOP]] = returnAddress;
    scalars[DEPTH] = Math.min(scalars[DEPTH] + 1, RETURN_STACK_DEPTH);
  }

  return(target: number): number {
    const { scalars, returns } = this.tables;
    if (scalars[DEPTH] === 0) return Cycles.UnpredictedReturn;
    const predicted = returns[scalars[TOP]];
    scalars[TOP] = (scalars[TOP] + RETURN_STACK_DEPTH - 1) % RETURN_STACK_DEPTH;
    scalars[DEPTH]--;
    return predicted === target ? Cycles.Return : Cycles.WrongReturn;
  }
}
