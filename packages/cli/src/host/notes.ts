import { printable } from '@coldsim/core/internal';
import type { Host } from './host.js';

/** The way to say something on standard error, at once. */
export function notesOn({ stderr }: Host, { quiet }: { readonly quiet?: boolean } = {}): (message: string) => void {
  return (message) => {
    if (quiet) return;
    stderr.write(`coldsim: ${printable(message)}\n`);
    stderr.flush();
  };
}
