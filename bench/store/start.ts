import { datomCount } from "../../lib/datalog/host.ts";
import { type EdnRecord, q } from "../../lib/datalog/index.ts";
import { openStore, type Store, type StoreOptions } from "../../lib/store/index.ts";
import { collectGarbage, formatMs, formatRatio, printTable, timeOnce } from "../measure.ts";
import { ORIGIN, withStore } from "./stores.ts";

const TRANSACTIONS = 100;
const ENTITIES_EACH = 1000;
const RUNS = 3;

/** Ten datoms: one value of its own, and nine that others share. */
const entityOf = (n: number): Record<string, string | number> => ({
  name: `Hero number ${n}`,
  publisher: `Publisher ${n % 25}`,
  team: `Team ${n % 900}`,
  city: `City ${n % 4000}`,
  alignment: ["good", "bad", "neutral"][n % 3],
  eyes: `Colour ${n % 17}`,
  year: 1938 + (n % 87),
  height: 120 + (n % 131),
  weight: 40 + (n % 257) / 2,
  appearances: (n * 31) % 4000,
});

const SCHEMA: EdnRecord[] = Object.entries(entityOf(1)).map(([name, value]) => ({
  "db/ident": name,
  "db/valueType": typeof value === "string" ? "db.type/string" : "db.type/number",
  "db/cardinality": "db.cardinality/one",
}));

async function fill(store: Store): Promise<void> {
  await store.write((draft) => draft.apply(SCHEMA), { origin: ORIGIN });
  for (let tx = 0; tx < TRANSACTIONS; tx++) {
    const entities = Array.from({ length: ENTITIES_EACH }, (_, i) => entityOf(tx * ENTITIES_EACH + i));
    await store.write((draft) => draft.apply(entities), { origin: ORIGIN });
  }
}

/** From nothing to the first answer. */
async function timeStart(options: StoreOptions): Promise<number> {
  collectGarbage();
  const { ms, value: store } = await timeOnce(async () => {
    const opened = await openStore(options);
    q("[:find (count ?hero) . :where [?hero :year 1963]]", (await opened.at()).db);
    return opened;
  });
  await store.close();
  return ms;
}

export function benchStart(): Promise<void> {
  return withStore(async (store, options) => {
    const writing = await timeOnce(() => fill(store));
    const saving = await timeOnce(() => store.checkpoint());
    const datoms = datomCount((await store.at()).db).toLocaleString("en");
    await store.close();
    let [replay, restore] = [Infinity, Infinity];
    for (let run = 0; run < RUNS; run++) {
      replay = Math.min(replay, await timeStart({ databaseUrl: options.databaseUrl }));
      restore = Math.min(restore, await timeStart(options));
    }
    const rows = {
      [`writing them in ${TRANSACTIONS} transactions`]: writing.ms,
      "saving a checkpoint": saving.ms,
      "starting by replaying the log": replay,
      "starting from the checkpoint": restore,
    };
    printTable(
      `A store of ${datoms} datoms on SQLite`,
      ["Step", "Time"],
      Object.entries(rows).map(([name, ms]) => [name, formatMs(ms)]),
    );
    console.log(`\nA start from the checkpoint is ${formatRatio(replay / restore)} as fast as a replay.`);
  });
}
