import { emailOf, PEOPLE, PEOPLE_COUNT, type Row, somePeople } from "./data.ts";
import type { DatalogEngine } from "./datalog-engines.ts";
import { createTables, insertAll, rowInserter, select, type Sqlite } from "./sqlite.ts";
import type { Workload } from "./workload.ts";

const SMALL_TRANSACTIONS = 5000;
const RAISED_SALARY = 100_000;
const RAISED: Row = { ...somePeople(1, 1)[0], salary: RAISED_SALARY };

/**
 * Each write ends with a search by every attribute. That checks the write, and makes an engine that builds its
 * indexes on first use pay for them here.
 */
function searches({ name, email, sex, age, salary }: Row): { query: string; sql: string }[] {
  return Object.entries({ name, email, sex, age, salary }).map(([field, value]) => ({
    query: `[:find (count ?e) . :where [?e :${field} ${JSON.stringify(value)}]]`,
    sql: `select count(*) from people where ${field} = ${JSON.stringify(value).replaceAll('"', "'")}`,
  }));
}

function datalogSearch<Database>(engine: DatalogEngine<Database>, row: Row): (db: Database) => unknown[] {
  const queries = searches(row).map(({ query }) => engine.dialect(query));
  return (db) => queries.map((query) => engine.q(query, db, []) ?? 0);
}

function sqliteSearch(db: Sqlite, row: Row): unknown[] {
  return searches(row).map(({ sql }) => select(db, sql)()[0][0]);
}

const bulk: Workload = {
  name: "one bulk transaction",
  kind: "write",
  dataset: PEOPLE,
  fixedAnswer: false,
  datalog(engine, _db, scale) {
    const rows = PEOPLE.rows(scale);
    const tx = rows.map((row) => engine.entityMap(row));
    const search = datalogSearch(engine, rows[0]);
    return () => search(engine.dbWith(engine.empty(PEOPLE), tx));
  },
  sqlite() {
    const rows = PEOPLE.rows(1);
    return () => {
      const db = insertAll(createTables(PEOPLE), PEOPLE, rows);
      const answer = sqliteSearch(db, rows[0]);
      db.close();
      return answer;
    };
  },
};

const smallInserts: Workload = {
  name: "5,000 small inserts",
  kind: "write",
  dataset: PEOPLE,
  fixedAnswer: false,
  datalog(engine, _db, scale) {
    const rows = somePeople(1, SMALL_TRANSACTIONS * scale);
    const txs = rows.map((row) => [engine.entityMap(row)]);
    const search = datalogSearch(engine, rows[0]);
    return () => search(txs.reduce((db, tx) => engine.dbWith(db, tx), engine.empty(PEOPLE)));
  },
  sqlite() {
    const rows = somePeople(1, SMALL_TRANSACTIONS);
    return () => {
      const db = createTables(PEOPLE);
      rows.forEach(rowInserter(db, PEOPLE));
      const answer = sqliteSearch(db, rows[0]);
      db.close();
      return answer;
    };
  },
};

/** New salaries for people spread over the whole table. */
function raises(scale: number): { email: string; salary: number }[] {
  return Array.from({ length: SMALL_TRANSACTIONS * scale }, (_, nth) => ({
    email: emailOf(1 + ((nth * 7919) % (PEOPLE_COUNT * scale))),
    salary: RAISED_SALARY + (nth % 50),
  }));
}

const smallUpserts: Workload = {
  name: "5,000 small upserts",
  kind: "write",
  dataset: PEOPLE,
  fixedAnswer: false,
  datalog(engine, loaded, scale) {
    const txs = raises(scale).map((raise) => [raise]);
    const search = datalogSearch(engine, RAISED);
    return () => search(txs.reduce((db, tx) => engine.dbWith(db, tx), loaded));
  },
  sqlite(db) {
    const changes = raises(1);
    const update = db.prepare("update people set salary = ? where email = ?");
    return () => {
      // The other engines start each round from the same value; the rollback does that here.
      db.exec("begin");
      for (const { salary, email } of changes) update.run([salary, email]);
      const answer = sqliteSearch(db, RAISED);
      db.exec("rollback");
      return answer;
    };
  },
};

export const WRITES: readonly Workload[] = [bulk, smallInserts, smallUpserts];
