// Places the people of a family tree from left to right, given their generations.
//
//   generation -1      Al = Bea     Cy           Couples stay side by side, as one block.
//   generation  0    Di      Ed = Flo            Each block moves towards the middle of its relatives.
//
// It is the barycentre method for layered graphs. Each sweep sorts a row by where its blocks would like to be, and
// then puts them as near to there as they can be without overlapping.

import { group, mean, min, range, sort, sum } from "d3-array";

export interface Link {
  /** Indexes into the list of generations. */
  readonly a: number;
  readonly b: number;
  /** How hard the two pull towards each other. */
  readonly weight: number;
  /** Whether they should be side by side. */
  readonly couple: boolean;
}

const SWEEPS = 24;

/** Chains of couples. Someone with three spouses can stand beside only two. */
function blocksOf(count: number, links: readonly Link[]): number[][] {
  const blockOf = range(count).map((person) => [person]);
  const isEnd = (person: number): boolean => blockOf[person][0] === person || blockOf[person].at(-1) === person;
  for (const { a, b, couple } of sort(links, ({ weight }) => -weight)) {
    const [left, right] = [blockOf[a], blockOf[b]];
    if (!couple || left === right || !isEnd(a) || !isEnd(b)) continue;
    const joined = [
      ...(left.at(-1) === a ? left : left.toReversed()),
      ...(right[0] === b ? right : right.toReversed()),
    ];
    for (const person of joined) blockOf[person] = joined;
  }
  return [...new Set(blockOf)];
}

/** The positions, at least 1 apart and in the same order, that are nearest to `wanted` (pool adjacent violators). */
function spread(wanted: readonly number[]): number[] {
  const pools: { total: number; size: number }[] = [];
  wanted.forEach((position, place) => {
    const pool = { total: position - place, size: 1 };
    for (let last = pools.at(-1); last && last.total / last.size > pool.total / pool.size; last = pools.at(-1)) {
      pool.total += last.total;
      pool.size += last.size;
      pools.pop();
    }
    pools.push(pool);
  });
  return pools.flatMap(({ total, size }) => range(size).map(() => total / size)).map((start, place) => start + place);
}

/** Each person's column. The leftmost is 0, and those of one generation are at least 1 apart. */
export function columnsOf(generations: readonly number[], links: readonly Link[]): number[] {
  const neighbours = generations.map((): { other: number; weight: number }[] => []);
  for (const { a, b, weight, couple } of links) {
    const pull = couple ? weight / 4 : weight;
    neighbours[a].push({ other: b, weight: pull });
    neighbours[b].push({ other: a, weight: pull });
  }
  const byGeneration = group(blocksOf(generations.length, links), ([first]) => generations[first]);
  const rows = sort(byGeneration, ([generation]) => generation).map(([, blocks]) => blocks);
  const columns = generations.map(() => 0);
  for (const row of rows) row.flat().forEach((person, place, all) => (columns[person] = place - all.length / 2));

  function wantedBy(person: number): number {
    const total = sum(neighbours[person], ({ weight }) => weight);
    return total === 0
      ? columns[person]
      : sum(neighbours[person], ({ other, weight }) => columns[other] * weight) / total;
  }

  for (const sweep of range(SWEEPS)) {
    for (const row of sweep % 2 === 0 ? rows : rows.toReversed()) {
      const facing = row.map((block) =>
        wantedBy(block[0]) > wantedBy(block[block.length - 1]) ? block.toReversed() : block,
      );
      const blocks = sort(
        facing.map((people) => ({ people, middle: mean(people, wantedBy) ?? 0 })),
        ({ middle }) => middle,
      );
      const wanted = blocks.flatMap(({ people, middle }) =>
        people.map((_, place) => middle + place - (people.length - 1) / 2),
      );
      const positions = spread(wanted);
      blocks.flatMap(({ people }) => people).forEach((person, place) => (columns[person] = positions[place]));
    }
  }
  const leftmost = min(columns) ?? 0;
  return columns.map((column) => Math.round((column - leftmost) * 100) / 100);
}
