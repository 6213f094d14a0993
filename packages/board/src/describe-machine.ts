import { formatDiagnostic, hex, type System } from '@coldsim/core';
import { printable } from '@coldsim/core/internal';
import { ColdFireV4e } from '@coldsim/cpu';

const SHOWN_DIAGNOSTICS = 5;

/** Where the core is and what has gone wrong so far, as lines for a test's failure. */
export function describeMachine({ blocks, diagnostics }: Pick<System, 'blocks' | 'diagnostics'>): string[] {
  const lines: string[] = [];
  const cpu = blocks.get('cpu');
  if (cpu instanceof ColdFireV4e) {
    const pc = cpu.readRegister('PC');
    const symbol = diagnostics.symbolAt(pc);
    lines.push(printable(`The core is at pc ${hex(pc)}${symbol === undefined ? '' : ` (${symbol})`}, ${cpu.status}.`));
  }
  const { warnings } = diagnostics;
  if (warnings.length === 0) return lines;
  // However many warnings came before it, the first error is the likeliest cause.
  const firstError = warnings.find(({ severity }) => severity === 'error');
  const shown = warnings.filter((entry, index) => index < SHOWN_DIAGNOSTICS || entry === firstError);
  lines.push('The first warnings and errors:', ...shown.map((entry) => `  ${formatDiagnostic(entry)}`));
  if (shown.length < warnings.length) lines.push(`  and ${warnings.length - shown.length} more in machine.diagnostics`);
  return lines;
}
