import type { Value } from '../isa/value.js';

/**
 * Statements that run `goTo` of the likely address that `target` equals, and else go on. They search by comparisons,
 * which hosts predict better than a jump through a table.
 */
export function tableJumpSource(target: Value, likely: readonly number[], goTo: (address: number) => string): string {
  const search = (addresses: readonly number[]): string => {
    if (addresses.length === 1) return `if(${target}===${addresses[0]}){${goTo(addresses[0])}}`;
    const half = addresses.length >> 1;
    return `if(${target}<${addresses[half]}){${search(addresses.slice(0, half))}}else{${search(addresses.slice(half))}}`;
  };
  return search(likely.toSorted((a, b) => a - b));
}
