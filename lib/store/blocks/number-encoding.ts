// Turns a column of numbers into bytes that compress well. Where it loses nothing, each number becomes a small whole one:
//
//   numbers                    19.5    20    absent   21.25
//   times `scale` (100)        1950    2000           2125
//   less `base` (1950), and
//   divided by `step` (25)     0       2              7         if `ascending`, less the one before instead of `base`
//   plus 1, as 0 is absent     1       3     0        8         each in `width` bytes
//
// Other columns keep their eight-byte doubles, little-endian. Either way the bytes are laid out in planes: the lowest
// byte of every row, then the next byte of every row, and so on. The high planes then hardly vary.

export interface ScaledEncoding {
  readonly scale: number;
  readonly base: number;
  readonly step: number;
  readonly ascending: boolean;
  readonly width: number;
}

export type NumberEncoding = ScaledEncoding | "double";

const DOUBLE_BYTES = 8;
const SCALES = [1, 10, 100, 1e3, 1e4, 1e5, 1e6];
/** Below this size, the difference of any two scaled numbers is exact too. */
const LARGEST_SCALED = 2 ** 51;

export const byteWidth = (encoding: NumberEncoding): number => (encoding === "double" ? DOUBLE_BYTES : encoding.width);

/** NaN stands for an absent number. */
export function encodeNumbers(numbers: Float64Array): [NumberEncoding, Uint8Array] {
  const scale = SCALES.find((candidate) => isWholeAtScale(numbers, candidate));
  return scale === undefined ? ["double", encodeDoubles(numbers)] : encodeScaled(numbers, scale);
}

export function decodeNumbers(encoding: NumberEncoding, planes: Uint8Array): Float64Array {
  if (encoding === "double") return decodeDoubles(planes);
  const { scale, base, step, ascending, width } = encoding;
  const count = planes.length / width;
  const numbers = new Float64Array(count);
  for (let row = 0, from = base; row < count; row++) {
    const code = codeAt(planes, count, row);
    const scaled = from + (code - 1) * step;
    numbers[row] = code === 0 ? NaN : scale === 1 ? scaled : scaled / scale;
    if (ascending && code > 0) from = scaled;
  }
  return numbers;
}

/** `decodeNumbers` for 32-bit integers, such as ids and codes. */
export function decodeIntegers(encoding: NumberEncoding, planes: Uint8Array, absent: number): Int32Array {
  if (encoding === "double" || encoding.scale !== 1) throw new Error("The column does not hold integers.");
  const { base, step, ascending, width } = encoding;
  const integers = new Int32Array(planes.length / width);
  for (let row = 0, from = base; row < integers.length; row++) {
    const code = codeAt(planes, integers.length, row);
    integers[row] = code === 0 ? absent : from + (code - 1) * step;
    if (ascending && code > 0) from = integers[row];
  }
  return integers;
}

function codeAt(planes: Uint8Array, count: number, row: number): number {
  let code = planes[row];
  for (let at = row + count, weight = 256; at < planes.length; at += count, weight *= 256) code += planes[at] * weight;
  return code;
}

function isWholeAtScale(numbers: Float64Array, scale: number): boolean {
  for (let row = 0; row < numbers.length; row++) {
    const number = numbers[row];
    const scaled = Math.round(number * scale);
    if (!Number.isNaN(number) && (scaled / scale !== number || Math.abs(scaled) >= LARGEST_SCALED)) return false;
  }
  return true;
}

function encodeScaled(numbers: Float64Array, scale: number): [ScaledEncoding, Uint8Array] {
  const codes = new Float64Array(numbers.length);
  let [lowest, highest, ascending] = [Infinity, -Infinity, true];
  for (let row = 0; row < codes.length; row++) {
    const scaled = (codes[row] = Math.round(numbers[row] * scale));
    if (scaled < highest) ascending = false;
    if (scaled < lowest) lowest = scaled;
    if (scaled > highest) highest = scaled;
  }
  const base = lowest === Infinity ? 0 : lowest;
  let [divisor, largest] = [0, 0];
  for (let row = 0, from = base; row < codes.length; row++) {
    const scaled = codes[row];
    if (Number.isNaN(scaled)) continue;
    codes[row] = scaled - from;
    if (ascending) from = scaled;
    if (divisor !== 1) divisor = greatestCommonDivisor(codes[row], divisor);
    largest = Math.max(largest, codes[row]);
  }
  const step = divisor || 1;
  let width = 1;
  while (largest / step + 1 >= 256 ** width) width++;
  const planes = new Uint8Array(codes.length * width);
  for (let row = 0; row < codes.length; row++) {
    let code = Number.isNaN(codes[row]) ? 0 : codes[row] / step + 1;
    // Storing in a Uint8Array keeps the lowest byte.
    for (let plane = 0; plane < width; plane++, code = Math.floor(code / 256))
      planes[plane * codes.length + row] = code;
  }
  return [{ scale, base, step, ascending, width }, planes];
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

const double = new DataView(new ArrayBuffer(DOUBLE_BYTES));

function encodeDoubles(numbers: Float64Array): Uint8Array {
  const planes = new Uint8Array(numbers.length * DOUBLE_BYTES);
  for (let row = 0; row < numbers.length; row++) {
    double.setFloat64(0, numbers[row], true);
    for (let plane = 0; plane < DOUBLE_BYTES; plane++) planes[plane * numbers.length + row] = double.getUint8(plane);
  }
  return planes;
}

function decodeDoubles(planes: Uint8Array): Float64Array {
  const numbers = new Float64Array(planes.length / DOUBLE_BYTES);
  for (let row = 0; row < numbers.length; row++) {
    for (let plane = 0; plane < DOUBLE_BYTES; plane++) double.setUint8(plane, planes[plane * numbers.length + row]);
    numbers[row] = double.getFloat64(0, true);
  }
  return numbers;
}
