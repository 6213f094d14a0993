/** A case of the main loop, and how often it is expected beside the others. */
export interface Weighted {
  readonly weight: number;
}

type Tree<Case> = Weighted & ({ readonly leaf: Case } | { readonly low: Tree<Case>; readonly high: Tree<Case> });

/** Huffman's tree, in which the likeliest cases are nearest the root. */
function treeOf<Case extends Weighted>(cases: readonly Case[]): Tree<Case> {
  const trees: Tree<Case>[] = cases.map((leaf) => ({ weight: leaf.weight, leaf }));
  while (trees.length > 1) {
    const [low, high] = trees.sort((a, b) => a.weight - b.weight).splice(0, 2);
    trees.push({ weight: low.weight + high.weight, low, high });
  }
  return trees[0];
}

/**
 * Numbers the cases, and writes the comparisons that lead from `variable` to each one's lines, which must not fall
 * through. A `switch` would be one indirect jump, which hosts predict much worse than these branches.
 */
export function dispatch<Case extends Weighted>(
  variable: string,
  cases: readonly Case[],
  linesOf: (item: Case) => string[],
): { numbered: Case[]; lines: string[] } {
  const numbered: Case[] = [];
  const write = (tree: Tree<Case>): string[] => {
    if ('leaf' in tree) {
      numbered.push(tree.leaf);
      return linesOf(tree.leaf);
    }
    const low = write(tree.low).map((line) => `  ${line}`);
    return [`if (${variable} < ${numbered.length}) {`, ...low, '}', ...write(tree.high)];
  };
  return { numbered, lines: write(treeOf(cases)) };
}
