import { q } from "../../lib/datalog/index.ts";
import type { Store } from "../../lib/store/index.ts";
import { bestTime, formatMs, formatRatio, printTable, timeOnce } from "../measure.ts";
import { ORIGIN, withStore } from "./stores.ts";

const ENTITIES = 1000;
const VERSIONS = 100;
const TEAMS = 20;
/** The two stores take turns, so that a busy moment on the machine hits both. */
const ROUNDS = 6;

const QUERY = `[:find ?name ?team-mate :where
  [?hero :power ?power] [(> ?power 90)] [?hero :name ?name] [?hero :team ?team]
  [?other :team ?team] [?other :name ?team-mate]]`;

async function writeVersions(store: Store, first: number): Promise<void> {
  for (let version = first; version < VERSIONS; version++) {
    await store.write(
      async (draft) => {
        for (let id = 0; id < ENTITIES; id++) {
          const facts = {
            name: `Hero ${id}, mark ${version}`,
            team: (id + version) % TEAMS,
            power: (id * 7 + version) % 101,
          };
          await draft.put({ "xt/id": `hero-${id}`, ...facts });
        }
      },
      { origin: ORIGIN },
    );
  }
}

async function compare(flat: Store, deep: Store): Promise<void> {
  await writeVersions(flat, VERSIONS - 1);
  await writeVersions(deep, 0);
  const dbs = [(await flat.at()).db, (await deep.at()).db];
  const best = [Infinity, Infinity];
  for (let round = 0; round < ROUNDS; round++) {
    dbs.forEach(
      (db, i) =>
        (best[i] = Math.min(
          best[i],
          bestTime(() => q(QUERY, db), 200),
        )),
    );
  }
  const inThePast = async (): Promise<number> =>
    (await timeOnce(async () => q(QUERY, (await deep.at({ txId: VERSIONS / 2 })).db))).ms;
  const first = await inThePast();
  let repeated = Infinity;
  for (let run = 0; run < 200; run++) repeated = Math.min(repeated, await inThePast());

  const rows = {
    "now, with no history": best[0],
    "now, with history": best[1],
    "in the past, first": first,
    "in the past, repeated": repeated,
  };
  printTable(
    `One query over ${ENTITIES.toLocaleString("en")} entities with ${VERSIONS} versions each`,
    ["Asked", "Time", "Against no history"],
    Object.entries(rows).map(([name, ms]) => [name, formatMs(ms), formatRatio(ms / best[0])]),
  );
}

export function benchHistory(): Promise<void> {
  return withStore((flat) => withStore((deep) => compare(flat, deep)));
}
