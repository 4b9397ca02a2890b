import { liveBytes } from "../measure.ts";
import { PEOPLE, PEOPLE_COUNT } from "./data.ts";
import { type DatalogEngine, load } from "./datalog-engines.ts";

const DATOMS = 1_000_000;

/** Searches by entity, by value and by range, which make an engine build whatever it had put off. */
const PROBES = PEOPLE.fields.flatMap(({ name }) => [
  `[:find ?e . :where [1 :${name} ?v] [?e :${name} ?v]]`,
  `[:find ?e . :where [?e :${name} ?v] [(< ?v 0)]]`,
]);

/** Bytes that a database of 1,000,000 datoms keeps alive for each of them, its strings included. */
export function bytesPerDatom<Database>(engine: DatalogEngine<Database>): number {
  const before = liveBytes();
  const db = load(engine, PEOPLE, DATOMS / PEOPLE.fields.length / PEOPLE_COUNT);
  for (const probe of PROBES) engine.q(engine.dialect(probe), db, []);
  const after = liveBytes();
  // Using it once more keeps it from being collected before it is measured.
  engine.q(engine.dialect(PROBES[0]), db, []);
  return (after - before) / DATOMS;
}
