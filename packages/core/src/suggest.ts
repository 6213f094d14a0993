import { distance } from 'fastest-levenshtein';

/** Ends a message about an unknown name: the nearest known one, or else all of them. */
export function suggest(name: string, known: Iterable<string>): string {
  const names = [...known];
  const typed = name.toLowerCase();
  const away = (other: string): number =>
    isSwapOf(typed, other.toLowerCase()) ? 1 : distance(typed, other.toLowerCase());
  const nearest = names.toSorted((a, b) => away(a) - away(b)).at(0);
  if (nearest === undefined) return 'There are none.';
  return away(nearest) <= Math.max(1, name.length / 3) ? `Did you mean '${nearest}'?` : `Known: ${names.join(', ')}.`;
}

/** A suggestion to add to a message, or nothing. It is for names that are too many to list. */
export function closeMatch(name: string, known: Iterable<string>): string {
  const suggestion = suggest(name, known);
  return suggestion.startsWith('Did you mean') ? ` ${suggestion}` : '';
}

/** Two neighbouring letters in the wrong order are one slip, and not two. */
function isSwapOf(typed: string, name: string): boolean {
  const at = typed.split('').findIndex((letter, index) => letter !== name[index]);
  return at >= 0 && name === typed.slice(0, at) + typed.charAt(at + 1) + typed[at] + typed.slice(at + 2);
}
