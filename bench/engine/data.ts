import { Random } from "../../test/helpers/random.ts";

export type Row = Readonly<Record<string, number | string | readonly (number | string)[]>> & { readonly id: number };

export interface Field {
  readonly name: string;
  readonly unique?: true;
  readonly ref?: true;
  readonly many?: true;
  /** Whether a workload searches by it, so that the peers get an index on it. */
  readonly indexed?: true;
}

/** One table, as each engine is to hold it. At scale 10 it has ten times the rows. */
export interface Dataset {
  readonly name: string;
  readonly fields: readonly Field[];
  rows(scale: number): Row[];
}

export const PEOPLE_COUNT = 20_000;
const NAMES = ["Ada", "Bruce", "Clark", "Diana", "Hal", "Ororo", "Peter", "Selina"];

export const emailOf = (id: number): string => `person${id}@example.org`;

export function somePeople(firstId: number, count: number): Row[] {
  const random = new Random(firstId);
  return Array.from({ length: count }, (_, offset) => ({
    id: firstId + offset,
    name: random.pick(NAMES),
    email: emailOf(firstId + offset),
    sex: random.pick(["female", "male"]),
    age: random.int(0, 99),
    salary: random.int(0, 99_999),
  }));
}

export const PEOPLE: Dataset = {
  name: "people",
  fields: [
    { name: "name", indexed: true },
    { name: "email", unique: true },
    { name: "sex", indexed: true },
    { name: "age", indexed: true },
    { name: "salary", indexed: true },
  ],
  rows: (scale) => somePeople(1, PEOPLE_COUNT * scale),
};

const FANOUT = 3;
const TREE_LEVELS = 8;
const TREE_SIZE = (FANOUT ** TREE_LEVELS - 1) / (FANOUT - 1);

/** A node on the third level, with 363 descendants. */
export const INNER_NODE = 5;

/** Whole trees of three children a node and eight levels: 3,280 nodes each. */
export const TREES: Dataset = {
  name: "nodes",
  fields: [{ name: "label" }, { name: "child", ref: true, many: true, indexed: true }],
  rows: (scale) =>
    Array.from({ length: TREE_SIZE * scale }, (_, index) => {
      const root = index - (index % TREE_SIZE);
      const first = (index - root) * FANOUT + 1;
      const child = first < TREE_SIZE ? Array.from({ length: FANOUT }, (_, nth) => root + first + nth + 1) : [];
      return { id: index + 1, label: `node ${index + 1}`, child };
    }),
};

const HERO_COUNT = 750;
const POWER_COUNT = 167;

/** As many heroes and powers as the public files have, with a few powers common and most rare. */
export const HEROES: Dataset = {
  name: "heroes",
  fields: [
    { name: "name", unique: true },
    { name: "power", many: true, indexed: true },
  ],
  rows(scale) {
    const random = new Random(HERO_COUNT);
    const power = (): string => `power ${Math.floor(random.next() ** 3 * POWER_COUNT)}`;
    return Array.from({ length: HERO_COUNT * scale }, (_, index) => ({
      id: index + 1,
      name: `hero ${index + 1}`,
      power: [...new Set(random.some(4, 14, power))],
    }));
  },
};
