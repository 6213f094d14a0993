import { strayKeys } from '../checks.js';
import type { BlockClass, Component, OptionsOf } from './component.js';

/** The names of the options by the very class, so a user's subclass takes any. */
export type OptionTable = WeakMap<BlockClass, readonly string[]>;

/** This is a fact about the classes, not about a board. */
const declared: OptionTable = new WeakMap();

type NoneLeftOut<Missing> = [Missing] extends [never] ? unknown : { readonly leftOut: Missing };

/** Has one of Coldsim's own blocks refuse all other options. Leaving one of its options out is a type error. */
export function declareOptions<Block extends Component, const Name extends keyof OptionsOf<Block> & string = never>(
  Class: BlockClass<Block>,
  names: readonly Name[] & NoInfer<NoneLeftOut<Exclude<keyof OptionsOf<Block>, Name>>>,
  table = declared,
): void {
  table.set(Class, names);
}

/** What is wrong with the names of a block's options or of its placement, if anything. */
export function strayOptions(
  name: string,
  Class: BlockClass,
  options: object,
  placement: object,
  further?: OptionTable,
): string | undefined {
  const known = declared.get(Class) ?? further?.get(Class);
  return (
    (known && strayKeys(`'${name}'`, options, known)) ??
    strayKeys(`the placement of '${name}'`, placement, ['clock', 'reset'])
  );
}
