import type { FlagKind } from '../isa/flags.js';

/**
 * What is known, while translating, of the variables at one point of a region.
 *
 * Registers are always current in the slots, and `r0` to `r15` are copies. The flags are in `k`, `p` and `q`, unless `k`
 * is negative, which says that the slots are current. `b` is the budget and `n` counts instructions; what is known to
 * have been spent is applied to them only where paths meet or leave.
 */
export interface Knowledge {
  /** The registers whose copies are valid, one bit each. */
  copied: number;
  readonly constants: (number | undefined)[];
  flags: FlagKind | 'in-slots' | 'unknown';
  /** The value of `q`, if that is constant. */
  right: number | undefined;
  /** Whether X is in `x` and `y`, and not in its slots. */
  holdsExtend: boolean;
  /** Not yet applied to `b` and `n`. */
  cycles: number;
  retired: number;
  /** The instruction cache line that was last found to be present. */
  line: number | undefined;
}

export function nothingKnown(): Knowledge {
  const constants = new Array<number | undefined>(16).fill(undefined);
  return {
    copied: 0,
    constants,
    flags: 'unknown',
    right: undefined,
    holdsExtend: false,
    cycles: 0,
    retired: 0,
    line: undefined,
  };
}

/** A spread would give each copy a shape of its own, and slow down all that reads them. */
export function copyOf({ copied, constants, flags, right, holdsExtend, cycles, retired, line }: Knowledge): Knowledge {
  return { copied, constants: constants.slice(), flags, right, holdsExtend, cycles, retired, line };
}

/** Keeps in `known` only what `other` agrees with. The unapplied counts, and where X is, must have been made equal. */
export function meet(known: Knowledge, other: Knowledge): void {
  known.copied &= other.copied;
  for (let index = 0; index < 16; index++) {
    if (known.constants[index] !== other.constants[index]) known.constants[index] = undefined;
  }
  if (known.flags !== other.flags) known.flags = 'unknown';
  if (known.right !== other.right) known.right = undefined;
  if (known.line !== other.line) known.line = undefined;
}
