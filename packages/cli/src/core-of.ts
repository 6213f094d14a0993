import type { Machine } from '@coldsim/board';
import { ColdFireV4e } from '@coldsim/cpu';

/** The machine's core, unless its board has stubbed it or left it out. */
export function coreOf({ blocks }: Machine): ColdFireV4e | undefined {
  const cpu = blocks.get('cpu');
  return cpu instanceof ColdFireV4e ? cpu : undefined;
}
