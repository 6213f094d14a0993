/** One word for a POSIX shell. */
export function quoteForShell(word: string): string {
  return /^[\w./+-][\w./=:+,-]*$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}
