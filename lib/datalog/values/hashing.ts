// 32-bit hashes for open-addressed tables. They differ from one process to the next, so that nobody can prepare
// values that all collide. Never store one.

const SEED = (Math.random() * 2 ** 32) | 0;

const double = new Float64Array(1);
const halves = new Int32Array(double.buffer);

/** Spreads every bit of `hash` over the low ones, which choose the slot. */
function mix(hash: number): number {
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

export function hashNumber(number: number): number {
  double[0] = number;
  return mix(mix(SEED ^ halves[0]) ^ halves[1]);
}

export function hashText(text: string): number {
  let hash = SEED;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return mix(hash);
}
