import { compact } from "../../../lib/datalog/host.ts";
import { runAtOnce } from "../../../lib/support/task.ts";
import { type Db, dbWith, type Edn, emptyDb, kw } from "../../../lib/datalog/index.ts";
import type { Random } from "../../helpers/random.ts";
import type { Value } from "./syntax.ts";

// Databases and queries share this vocabulary and nothing else. Entity ids and plain numbers overlap on purpose.

/** Halves add up exactly, so the order of a sum cannot matter. */
export const randomNumber = (random: Random): number =>
  random.chance(0.85) ? random.int(0, 7) : random.int(-4, 9) / 2;
const randomText = (random: Random): string => random.pick(["", "a", "b", "1", "ab"]);
const randomKeyword = (random: Random): Value => kw(random.pick(["a", "b", "x/a", "to"]));

export const randomValue = (random: Random): Value =>
  random.pick([randomNumber, randomNumber, randomText, randomKeyword, () => random.chance(0.5)])(random);

export interface Attribute {
  readonly name: string;
  readonly numeric: boolean;
  readonly many?: true;
  readonly ref?: true;
  readonly value: (random: Random) => Value;
}

const randomEntity = (random: Random): number => random.int(1, 7);

export const ATTRIBUTES: readonly Attribute[] = [
  { name: "to", numeric: true, many: true, ref: true, value: randomEntity },
  { name: "link", numeric: true, many: true, ref: true, value: randomEntity },
  { name: "next", numeric: true, ref: true, value: randomEntity },
  { name: "size", numeric: true, value: randomNumber },
  { name: "scores", numeric: true, many: true, value: randomNumber },
  { name: "name", numeric: false, value: randomText },
  { name: "tags", numeric: false, many: true, value: randomKeyword },
  { name: "any", numeric: false, value: randomValue },
];

const SCHEMA = Object.fromEntries(
  ATTRIBUTES.map(({ name, many, ref }) => [
    name,
    { ...(many && { "db/cardinality": kw("db.cardinality/many") }), ...(ref && { "db/valueType": kw("db.type/ref") }) },
  ]),
);

function randomItem(random: Random, entities: number, isSkewed: boolean): Edn {
  // In a skewed database most items are edges, and most edges touch the first few entities.
  const anyEntity = (): number => 1 + Math.floor(entities * random.next() ** (isSkewed ? 3 : 1));
  const entity = anyEntity();
  const { name, ref, value } = random.pick(isSkewed && random.chance(0.4) ? ATTRIBUTES.slice(0, 2) : ATTRIBUTES);
  if (random.chance(0.01)) return ["db/retractEntity", entity];
  if (random.chance(0.1)) return ["db/retract", entity, name, value(random)];
  return { "db/id": entity, [name]: ref ? anyEntity() : value(random) };
}

/** From empty to a few hundred datoms, some packed and some still in patches. */
export function randomDatabase(random: Random): Db {
  const isSkewed = random.chance(0.25);
  const entities = isSkewed ? 12 : random.pick([3, 5, 7, 7, 7, 7, 16]);
  let db = emptyDb(SCHEMA);
  for (let left = random.chance(0.03) ? 0 : random.int(2, 5); left > 0; left--) {
    db = dbWith(
      db,
      random.some(entities * 2, entities * (isSkewed ? 5 : 8), () => randomItem(random, entities, isSkewed)),
    );
    if (random.chance(0.4)) db = runAtOnce(compact(db));
  }
  return db;
}
