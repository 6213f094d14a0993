import { printable } from '@coldsim/core/internal';

/** A titled list with aligned columns. */
export function table(title: string, rows: readonly (readonly string[])[]): string {
  const cells = rows.map((row) => row.map(printable));
  const widths = (cells.at(0) ?? []).map((_, column) =>
    cells.reduce((most, row) => Math.max(most, row[column].length), 0),
  );
  const lines = cells.map((row) => `  ${row.map((cell, column) => cell.padEnd(widths[column])).join('  ')}`.trimEnd());
  return `${[printable(title), ...(lines.length > 0 ? lines : ['  none'])].join('\n')}\n`;
}
