import { dbWith, q, query } from "../../lib/datalog/index.ts";
import type { Db } from "../../lib/datalog/index.ts";
import { Random } from "../../test/helpers/random.ts";
import { columnOf } from "./warehouse.ts";
import type { Rows, Suite, Workload } from "./workload.ts";

const PEOPLE = 200_000;
const SALARIES = 1_000_000;
const WIDTH = 500;
const BOUNDED = "[:find (count ?e) :in $ ?low ?high :where [?e :person/salary ?s] [(>= ?s ?low)] [(< ?s ?high)]]";
const COMPUTED = `[:find (count ?e) :in $ ?low :where [(+ ?low ${WIDTH}) ?high] [?e :person/salary ?s] [(>= ?s ?low)] [(< ?s ?high)]]`;

/** Each run changes one salary, and counts the salaries near it. The writes pile up from run to run. */
function writeThenRange(name: string, count: (db: Db, low: number) => Rows): Workload {
  const changes = (): (() => [id: number, salary: number]) => {
    const random = new Random(4);
    return () => [random.int(1, PEOPLE), random.int(0, SALARIES)];
  };
  return {
    name,
    datalog(start) {
      const next = changes();
      let db = start;
      return () => {
        const [id, salary] = next();
        db = dbWith(db, [["db/add", id, "person/salary", salary]]);
        return count(db, salary);
      };
    },
    sql(run) {
      const next = changes();
      let isFresh = true;
      return async () => {
        // Each workload starts from the same salaries.
        if (isFresh) await run("update person set salary = hired_at where salary <> hired_at");
        isFresh = false;
        const [id, salary] = next();
        await run("update person set salary = ? where id = ?", salary, id);
        return run("select count(*) from person where salary >= ? and salary < ?", salary, salary + WIDTH);
      };
    },
  };
}

/** 1,000,000 datoms. */
export const UPDATES: Suite = {
  name: "updates",
  data() {
    const random = new Random(5);
    const salary = columnOf(PEOPLE, "integer", () => random.int(0, SALARIES), true);
    const columns = {
      salary,
      hired_at: { ...salary, indexed: undefined },
      age: columnOf(PEOPLE, "integer", () => random.int(18, 70)),
      name: columnOf(PEOPLE, "text", () => `name ${random.int(1, 5000)}`),
      team: columnOf(PEOPLE, "text", () => `team ${random.int(1, 40)}`),
    };
    return { tables: [{ name: "person", firstId: 1, columns }] };
  },
  workloads: [
    writeThenRange("a write, then a range by q", (db, low) => q(BOUNDED, db, low, low + WIDTH)),
    writeThenRange("a write, then a range by query", (db, low) => query<Rows>(BOUNDED, [db, low, low + WIDTH]).result),
    writeThenRange("a write, then a computed range", (db, low) => q(COMPUTED, db, low)),
  ],
};
