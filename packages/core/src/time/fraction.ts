/** A positive rational number in lowest terms. */
export interface Fraction {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

export function fraction(numerator: bigint, denominator: bigint): Fraction {
  let [divisor, rest] = [numerator, denominator];
  while (rest !== 0n) [divisor, rest] = [rest, divisor % rest];
  return { numerator: numerator / divisor, denominator: denominator / divisor };
}

/** The first continued-fraction convergent that equals `value` to within rounding error. */
export function simplestFraction(value: number): Fraction {
  let scale = 1;
  while (!Number.isInteger(value * scale)) scale *= 2;
  let [top, bottom] = [BigInt(value * scale), BigInt(scale)];
  let [numerator, denominator, previousNumerator, previousDenominator] = [1n, 0n, 0n, 1n];
  do {
    const term = top / bottom;
    [top, bottom] = [bottom, top % bottom];
    [numerator, previousNumerator] = [term * numerator + previousNumerator, numerator];
    [denominator, previousDenominator] = [term * denominator + previousDenominator, denominator];
  } while (bottom !== 0n && Math.abs(Number(numerator) / Number(denominator) - value) > value * 2 ** -51);
  return { numerator, denominator };
}

export function toNumber({ numerator, denominator }: Fraction): number {
  return Number(numerator) / Number(denominator);
}
