/** A predictor's state, in the arena, where translated code works on it too. */
export interface PredictionTables {
  /** The address of the branch in each entry of the branch cache, plus 1. */
  readonly branches: Int32Array;
  readonly branchCounters: Uint8Array;
  readonly table: Uint8Array;
  readonly returns: Int32Array;
  readonly scalars: Int32Array;
}

/**
 * Prices changes of flow in place of the timing table. Both engines consult it once for each such instruction, after the
 * instruction can no longer be abandoned. Addresses are signed.
 */
export interface BranchPredictor {
  readonly tables: PredictionTables;
  /** The cycles of a conditional branch, from 0 to {@link MOST_PREDICTED_CYCLES}. Never 0 twice running. */
  branch(pc: number, target: number, taken: boolean): number;
  call(returnAddress: number): void;
  /** The cycles of an RTS, from 1 to {@link MOST_PREDICTED_CYCLES}. */
  return(target: number): number;
}

export const MOST_PREDICTED_CYCLES = 9;
