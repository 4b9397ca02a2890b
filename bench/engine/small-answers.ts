// Reads that look at many rows and return few. SQLite's driver then makes almost no JavaScript rows, so these compare
// the two engines' own work.
import { HEROES, PEOPLE, TREES } from "./data.ts";
import { BELOW, read } from "./reads.ts";
import type { Workload } from "./workload.ts";

const QUESTIONS: readonly Workload[] = [
  read("count by value", PEOPLE, {
    query: '[:find (count ?e) :where [?e :name "Ororo"]]',
    sql: "select count(*) from people where name = 'Ororo'",
  }),
  read("count of a range", PEOPLE, {
    query: "[:find (count ?e) :where [?e :salary ?salary] [(>= ?salary 40000)] [(< ?salary 50000)]]",
    sql: "select count(*) from people where salary >= 40000 and salary < 50000",
  }),
  read("sum over a join", PEOPLE, {
    query: '[:find (sum ?salary) :with ?e :where [?e :name "Ororo"] [?e :sex "female"] [?e :salary ?salary]]',
    sql: "select sum(salary) from people where name = 'Ororo' and sex = 'female'",
  }),
  read("sum of a column", PEOPLE, {
    query: "[:find (sum ?salary) :with ?e :where [?e :salary ?salary]]",
    sql: "select sum(salary) from people",
  }),
  topFive(),
  read("count of a closure", TREES, {
    query: "[:find (count ?b) :with ?a :in $ % :where (below ?a ?b)]",
    rules: BELOW,
    sql: `with recursive below (a, b) as (
            select id, value from child union select a, value from below join child on id = b)
          select count(*) from below`,
  }),
  read("count of heroes who share a power", HEROES, {
    query: "[:find (count ?o) :in $ ?name :where [?h :name ?name] [?h :power ?power] [?o :power ?power]]",
    inputs: ["hero 7"],
    sql: `select count(distinct theirs.id) from heroes me
          join power mine on mine.id = me.id
          join power theirs on theirs.value = mine.value
          where me.name = ?`,
  }),
];

/** DataScript has no `:limit`, so both Datalog engines use the aggregate `(max 5 …)`, whose one cell holds the five. */
function topFive(): Workload {
  const workload = read("top five", PEOPLE, {
    query: '[:find (max 5 ?salary) . :where [?e :name "Ororo"] [?e :salary ?salary]]',
    sql: "select distinct salary from people where name = 'Ororo' order by salary desc limit 5",
  });
  return {
    ...workload,
    datalog(engine, db, scale) {
      const run = workload.datalog(engine, db, scale);
      return () => (run() as number[]).map((salary) => [salary]);
    },
  };
}

export const SMALL_ANSWERS: readonly Workload[] = QUESTIONS.map((workload) => ({ ...workload, kind: "small-answer" }));
