import type { Instruction } from '../isa/instruction.js';
import {
  ANY,
  BASED,
  DISPLACEMENT,
  DN,
  IMMEDIATE,
  includes,
  Mode,
  PC_DISPLACEMENT,
  SHORT_MEMORY,
} from '../isa/modes.js';
import type { Variant } from './variants.js';

const PLAIN = DN | IMMEDIATE;
const POINTERS = SHORT_MEMORY | (1 << Mode.Indexed);
const ABSOLUTE = 1 << Mode.AbsoluteLong;
const WALKING = BASED | (1 << Mode.PostIncrement) | (1 << Mode.Indexed);

/**
 * What compilers emit most, with which modes, and roughly how often. V8 optimises no function of more than 60 KiB of
 * bytecode, and these nearly fill that: `node --print-bytecode` gives the length.
 */
const FREQUENT: [names: RegExp, modes: number, weight: number][] = [
  [/^bcc\.[sw]$/, ANY, 8],
  [/^(move\.l|movea\.l)$/, PLAIN | POINTERS | ABSOLUTE, 8],
  [/^(add|cmp|cmpa|tst)\.l$/, PLAIN | WALKING, 3],
  [/^(moveq|rts|bra\.[sw])$/, ANY, 2],
  [/^(lea|pea)$/, BASED | (1 << Mode.Indexed) | ABSOLUTE | PC_DISPLACEMENT, 2],
  [/^(jsr|jsr through register)$/, (1 << Mode.Indirect) | ABSOLUTE | PC_DISPLACEMENT, 4],
  [/^(move\.[bw]|mv[sz]\.[bw]|tst\.b)$/, DN | WALKING, 1],
  [/^clr\.l$/, DN | SHORT_MEMORY, 1],
  [/^(sub|and|or|adda|suba|addq|subq)\.l$|^(mov3q|add\.l to)$/, PLAIN | BASED, 1],
  [/^(eor\.l to|movea\.w|clr\.[bw]|tst\.w|cmp\.[bw]|btst by constant|mul\.l)$/, DN, 1],
  [/^(link|unlk|swap|not\.l|neg\.l|extb?\.l|scc)$/, ANY, 1],
  [/^((add|sub|and|or|eor)i\.l|cmpi\.[bwl]|(add|sub)q\.l to address|(addx|subx)\.l|(lsl|lsr|asr)\.l by .*)$/, ANY, 1],
];

/** The weight of the instructions that have no case, on the scale of `frequencyOf`. */
export const OTHERS = 64;

/** How often a form is expected beside the others, or 0 if it is too rare for a case of the main loop. */
export function frequencyOf({ name }: Instruction, variant: Variant): number {
  const [, modes, weight] = FREQUENT.find(([names]) => names.test(name)) ?? [];
  if (modes === undefined || weight === undefined || !isUsual(variant, modes)) return 0;
  return weight * 8 * shareOf(variant.main) * shareOf(variant.destination);
}

function isUsual({ main, destination }: Variant, modes: number): boolean {
  if (destination <= Mode.DataRegister) return main < 0 || includes(modes, main);
  if (main === Mode.DataRegister) return includes(modes, destination);
  // Copies, and the pushing of arguments.
  const isPush = destination === Mode.PreDecrement && includes(DISPLACEMENT | IMMEDIATE, main);
  return (isPush || main === destination) && includes(modes, main) && includes(modes, destination);
}

/** Most operands are registers or lie in a stack frame or structure. */
function shareOf(mode: number): number {
  if (mode <= Mode.DataRegister) return 1;
  return mode === Mode.Displacement || mode === Mode.PreDecrement ? 1 / 2 : 1 / 8;
}
