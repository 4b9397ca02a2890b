/**
 * The double that a big integer stands for, or undefined if that would change it. JSON writers print the double 1e20 as
 * 100000000000000000000, so an integer that is some double's usual text counts as that double.
 */
export function losslessDouble(integer: bigint): number | undefined {
  const double = Number(integer);
  return Number.isFinite(double) && (BigInt(double) === integer || String(double) === String(integer))
    ? double
    : undefined;
}
