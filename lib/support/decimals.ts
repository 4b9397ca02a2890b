// Arithmetic on doubles that stand for decimals, such as prices. 0.1 is not a double, but it is 1 at the scale 10.

/** The finest scale that is tried. A double holds 15 decimal digits for certain. */
const FINEST_SCALE = 1e15;

/** The least power of ten, from `scale` up, that makes the value whole: 100 for 129.24. Infinity if there is none. */
export function scaleOf(value: number, scale = 1): number {
  for (; scale <= FINEST_SCALE; scale *= 10) if (Math.round(value * scale) / scale === value) return scale;
  return Infinity;
}

/**
 * The sum of decimals, without the error that adding doubles has: 0.1 and 0.2 make 0.3. Numbers with more than 15
 * places, and sums too large to count in their last place, are added as doubles with the rounding errors carried along.
 */
export function decimalSum(values: ArrayLike<number>): number {
  let scale = 1;
  let units = 0;
  for (let at = 0; at < values.length; at++) {
    const finer = scaleOf(values[at], scale);
    const rescaled = finer === scale ? units : units * (finer / scale);
    const added = Math.round(values[at] * finer);
    if (!(Math.abs(rescaled) + Math.abs(added) <= Number.MAX_SAFE_INTEGER)) return compensatedSum(values);
    units = rescaled + added;
    scale = finer;
  }
  return units / scale;
}

/** Neumaier's summation. */
function compensatedSum(values: ArrayLike<number>): number {
  let sum = 0;
  let lost = 0;
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    const next = sum + value;
    lost += Math.abs(sum) >= Math.abs(value) ? sum - next + value : value - next + sum;
    sum = next;
  }
  return Number.isFinite(sum) ? sum + lost : sum;
}

/** `count` times a decimal `step`, as a person would write it: 3 times 0.1 is 0.3. */
export function multipleOf(step: number, count: number): number {
  const scale = scaleOf(step);
  return (scale === Infinity ? count * step : (count * Math.round(step * scale)) / scale) + 0;
}

/** The greatest multiple of `step` that is not above the value. */
export function floorTo(value: number, step: number): number {
  const count = Math.round(value / step);
  const nearest = multipleOf(step, count);
  return nearest > value ? multipleOf(step, count - 1) : nearest;
}
