// Finds the fewest sets that together hold every element, by branch and bound.
//
//   A = {1 2 3 4}   B = {1 2 5}   C = {3 4 6}
//
// Taking the largest set first gives A, B, C. The search then looks for fewer. It picks an element that few sets hold
// and tries each of those: 5 needs B, and 6 needs C, which leaves nothing. So B, C is the answer.
//
// A branch is dropped when it cannot beat the best answer so far. Elements that no set holds two of need a set each,
// so their number is a lower bound. The problem is NP-hard, so the search has a budget and says if it ran out.

import { greatest, range, sort } from "d3-array";

export interface Cover {
  /** Indexes into the sets that were given. */
  readonly chosen: readonly number[];
  /** No cover has fewer sets. It equals the number chosen if they are proven to be the fewest. */
  readonly lowerBound: number;
}

/** A set, with a bit for each element that it holds. */
interface Candidate {
  readonly index: number;
  readonly bits: bigint;
}

interface Element {
  readonly bit: bigint;
  readonly holders: readonly Candidate[];
  /** The elements that are in some set with this one, itself included. */
  readonly neighbours: bigint;
}

/** Counted in steps and not in time, so that the same input always gives the same answer. */
const DEFAULT_BUDGET = 30_000;

function sizeOf(bits: bigint): number {
  let size = 0;
  for (let rest = bits; rest !== 0n; rest &= rest - 1n) size++;
  return size;
}

/** Largest first, without any whose elements in `wanted` are all in an earlier one, as that one is as good. */
function undominated(candidates: readonly Candidate[], wanted: bigint): Candidate[] {
  const narrowed = candidates.map(({ index, bits }) => ({ index, bits: bits & wanted }));
  const kept: Candidate[] = [];
  for (const candidate of sort(narrowed, ({ bits }) => -sizeOf(bits))) {
    if (!kept.some(({ bits }) => (bits & candidate.bits) === candidate.bits)) kept.push(candidate);
  }
  return kept;
}

function greedyCover(candidates: readonly Candidate[], wanted: bigint): number[] {
  const best = wanted === 0n ? undefined : greatest(candidates, ({ bits }) => sizeOf(bits & wanted));
  return best ? [best.index, ...greedyCover(candidates, wanted & ~best.bits)] : [];
}

function lowerBoundOf(elements: readonly Element[], wanted: bigint): number {
  let bound = 0;
  let rest = wanted;
  for (const { bit, neighbours } of elements) {
    if ((rest & bit) === 0n) continue;
    bound++;
    rest &= ~neighbours;
  }
  return bound;
}

/** Covers every element that is in any of `sets`. Of two sets that hold the same elements, the earlier is chosen. */
export function smallestCover(sets: readonly (readonly string[])[], budget = DEFAULT_BUDGET): Cover {
  const places = new Map([...new Set(sets.flat())].map((element, place) => [element, BigInt(place)]));
  const all = (1n << BigInt(places.size)) - 1n;
  const bitsOf = (set: readonly string[]): bigint =>
    set.reduce((bits, each) => bits | (1n << (places.get(each) ?? 0n)), 0n);
  const candidates = undominated(
    sets.map((set, index) => ({ index, bits: bitsOf(set) })),
    all,
  );
  const elements = sort(
    range(places.size).map((place): Element => {
      const bit = 1n << BigInt(place);
      const holders = candidates.filter(({ bits }) => (bits & bit) !== 0n);
      return { bit, holders, neighbours: holders.reduce((union, { bits }) => union | bits, 0n) };
    }),
    ({ holders }) => holders.length,
  );

  let best = greedyCover(candidates, all);
  let steps = 0;
  /** Returns a lower bound on the covers that start with `chosen`. It is weaker if the budget ran out on the way. */
  function search(chosen: number[], wanted: bigint): number {
    const rarest = elements.find(({ bit }) => (wanted & bit) !== 0n);
    if (!rarest && chosen.length < best.length) best = chosen;
    const bound = chosen.length + lowerBoundOf(elements, wanted);
    if (!rarest || bound >= best.length || steps >= budget) return bound;
    steps += rarest.holders.length;
    const bounds = undominated(rarest.holders, wanted).map(({ index, bits }) =>
      search([...chosen, index], wanted & ~bits),
    );
    return Math.max(bound, Math.min(...bounds));
  }
  const bound = search([], all);
  return { chosen: best, lowerBound: Math.min(bound, best.length) };
}
