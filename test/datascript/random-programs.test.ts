// Runs the same seeded programs on npm's DataScript and on our layer. Each step must fail in both, or give the same.
// For a longer series, set DATASCRIPT_PROGRAMS.

import { createRequire } from "node:module";
import { expect, test } from "vitest";
import ours from "../../lib/datascript/index.ts";
import { ExplorerError } from "../../lib/support/errors.ts";
import { Random } from "../helpers/random.ts";
import { Programs, SCHEMA } from "./programs.ts";

const theirs = createRequire(import.meta.url)("datascript") as typeof ours;
const PROGRAMS = Number(process.env.DATASCRIPT_PROGRAMS ?? 20);
const STEPS = 25;

/** DataScript hands out ClojureScript's collections in datoms and entities. Its `q` turns them into plain ones. */
const plain = (d, value) => d.q("[:find ?x . :in ?x]", value);
const tuples = (d, datoms) => datoms.map(({ e, a, v, tx }) => [e, a, plain(d, v), tx]);
const keyOf = (value) =>
  JSON.stringify(value, (_, item) => (item?.constructor === Object ? Object.entries(item).sort() : item));
const sorted = (items) => items.toSorted((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));

function describeEntity(d, entity) {
  const shallow = (value) => value?.eid ?? plain(d, value);
  const read = (name) => {
    const value = entity.get(name);
    return /aka|allies|gear|_/.test(name) && value ? sorted(value.map(shallow)) : shallow(value);
  };
  return entity && [...entity.key_set().sort(), ":db/id", "_mentor", "team/_allies", "none"].map((a) => [a, read(a)]);
}

/** On a filtered database, DataScript's pull runs on into the next entity's facts. It is given a plain copy instead. */
const pullable = (d, db) => (d === theirs && d.is_filtered(db) ? d.init_db(d.datoms(db, ":eavt"), SCHEMA) : db);

function readers(programs: Programs) {
  const [key, range, [query, ...inputs]] = [programs.indexKey(), programs.range(), programs.query()];
  const [pattern, id] = [programs.pattern(), programs.id()];
  return {
    [`datoms ${keyOf(key)}`]: (d, db) => tuples(d, d.datoms(db, ...key)),
    [`seek_datoms ${keyOf(key)}`]: (d, db) => tuples(d, d.seek_datoms(db, ...key)),
    [`index_range ${keyOf(range)}`]: (d, db) => tuples(d, d.index_range(db, ...range)),
    [`q ${query} ${keyOf(inputs)}`]: (d, db) => sorted(d.q(query, pullable(d, db), ...inputs)),
    [`pull_many ${pattern} ${keyOf(id)}`]: (d, db) => d.pull_many(pullable(d, db), pattern, [id, 1]),
    [`entity ${keyOf(id)}`]: (d, db) => describeEntity(d, d.entity(db, id)),
  };
}

function outcome(d, run) {
  try {
    return { value: run() };
  } catch (error) {
    if (d === ours && !(error instanceof ExplorerError)) throw error;
    // DataScript overflows the call stack when it lists an entity that is its own component.
    return error instanceof RangeError ? undefined : { failed: true };
  }
}

const throughJson = (value) => JSON.parse(JSON.stringify(value));

test.each(Array.from({ length: PROGRAMS }, (_, seed) => seed))("program %i", (seed) => {
  const random = new Random(seed);
  const programs = new Programs(random);
  const sides = [ours, theirs].map((d) => ({ d, conn: d.create_conn(SCHEMA), heard: [] }));
  for (const { d, conn, heard } of sides) d.listen(conn, (report) => heard.push(report.tx_meta));
  const agree = (what: string, run) => {
    const [actual, expected] = sides.map(({ d, conn }) => outcome(d, () => run(d, conn)));
    if (expected) expect(actual, what).toEqual(expected);
  };

  for (let step = 0; step < STEPS; step++) {
    const data = programs.transaction();
    agree(`transact ${JSON.stringify(data)}`, (d, conn) => {
      const { tx_data, tempids } = d.transact(conn, structuredClone(data), step);
      // DataScript reports the retraction of an entity's reference to itself twice.
      return [[...new Set(tuples(d, tx_data).map(keyOf))].sort(), tempids];
    });
    const hidden = random.chance(0.2) && random.pick(["age", "name", "mentor"]);
    const view = (d, db) => (hidden ? d.filter(db, (_, { e, a }) => a !== hidden || e % 2 === 0) : db);
    for (const [what, read] of Object.entries(readers(programs))) {
      agree(`${what}, hiding ${hidden}`, (d, conn) => read(d, view(d, d.db(conn))));
    }
    if (!random.chance(0.1)) continue;
    // From here on, each library works on what the other one serialised.
    const [fromOurs, fromTheirs] = sides.map(({ d, conn }) => throughJson(d.serializable(d.db(conn))));
    // The texts of the schema and of collections may differ in spacing. Opening them checks those.
    const outline = (saved) => ({ ...saved, schema: null, eavt: saved.eavt.map((row) => row.toSpliced(2, 1)) });
    expect(outline(fromOurs)).toEqual(outline(fromTheirs));
    agree("reset_conn", (d, conn) => {
      const opened = d.from_serializable(d === ours ? fromTheirs : fromOurs);
      return tuples(d, d.datoms(d.reset_conn(conn, opened, "reset"), ":eavt"));
    });
  }
  expect(sides[0].heard).toEqual(sides[1].heard);
  expect(sides[0].heard.length).toBeGreaterThan(2);
});
