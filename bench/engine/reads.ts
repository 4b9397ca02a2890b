import { type Dataset, emailOf, HEROES, INNER_NODE, PEOPLE, TREES } from "./data.ts";
import { select } from "./sqlite.ts";
import type { Workload } from "./workload.ts";

interface Question {
  readonly query: string;
  readonly rules?: string;
  readonly inputs?: readonly (string | number)[];
  readonly sql: string;
  readonly fixedAnswer?: true;
}

export function read(
  name: string,
  dataset: Dataset,
  { query, rules, inputs = [], sql, fixedAnswer }: Question,
): Workload {
  return {
    name,
    kind: "read",
    dataset,
    fixedAnswer: fixedAnswer ?? false,
    datalog(engine, db) {
      const text = engine.dialect(query);
      const all = rules === undefined ? inputs : [engine.dialect(rules), ...inputs];
      return () => engine.q(text, db, all);
    },
    sqlite: (db) => select(db, sql, inputs),
  };
}

export const BELOW = "[[(below ?a ?b) [?a :child ?b]] [(below ?a ?b) [?a :child ?x] (below ?x ?b)]]";
const FOUR_CLAUSES_SQL = "select id, email, age from people where name = 'Ororo' and sex = 'female'";

interface Tree {
  label: string;
  child?: Tree[];
}

const recursivePull: Workload = {
  name: "recursive pull",
  kind: "read",
  dataset: TREES,
  fixedAnswer: true,
  datalog(engine, db) {
    const pattern = engine.dialect("[:label {:child ...}]");
    return () => engine.pull(db, pattern, INNER_NODE);
  },
  sqlite(db) {
    const subtree = select(
      db,
      `with recursive walk (parent, id) as (
         select null, cast(? as integer) union all select child.id, child.value from walk join child using (id))
       select parent, id, label from walk join nodes using (id)`,
      [INNER_NODE],
    );
    return () => {
      const rows = subtree() as [parent: number, id: number, label: string][];
      const trees = new Map<number, Tree>(rows.map(([, id, label]) => [id, { label }]));
      for (const [parentId, id] of rows) {
        const [parent, tree] = [trees.get(parentId), trees.get(id)];
        if (parent && tree) (parent.child ??= []).push(tree);
      }
      return trees.get(INNER_NODE);
    };
  },
};

export const READS: readonly Workload[] = [
  read("one entity", PEOPLE, {
    query: "[:find ?name ?age :in $ ?email :where [?e :email ?email] [?e :name ?name] [?e :age ?age]]",
    inputs: [emailOf(12_345)],
    sql: "select name, age from people where email = ?",
    fixedAnswer: true,
  }),
  read("lookup by value", PEOPLE, {
    query: '[:find ?e :where [?e :name "Ororo"]]',
    sql: "select id from people where name = 'Ororo'",
  }),
  read("join of two", PEOPLE, {
    query: '[:find ?e ?age :where [?e :name "Ororo"] [?e :age ?age]]',
    sql: "select id, age from people where name = 'Ororo'",
  }),
  read("join of four", PEOPLE, {
    query: '[:find ?e ?email ?age :where [?e :name "Ororo"] [?e :sex "female"] [?e :email ?email] [?e :age ?age]]',
    sql: FOUR_CLAUSES_SQL,
  }),
  read("join of two, worst order", PEOPLE, {
    query: '[:find ?e ?age :where [?e :age ?age] [?e :name "Ororo"]]',
    sql: "select id, age from people where name = 'Ororo'",
  }),
  read("join of four, worst order", PEOPLE, {
    query: '[:find ?e ?email ?age :where [?e :age ?age] [?e :email ?email] [?e :sex "female"] [?e :name "Ororo"]]',
    sql: FOUR_CLAUSES_SQL,
  }),
  read("range", PEOPLE, {
    query: "[:find ?e ?salary :where [?e :salary ?salary] [(>= ?salary 40000)] [(< ?salary 50000)]]",
    sql: "select id, salary from people where salary >= 40000 and salary < 50000",
  }),
  read("negation", PEOPLE, {
    query: '[:find ?e :where [?e :name "Ororo"] (not [?e :sex "male"])]',
    sql: "select id from people where name = 'Ororo' and sex is not 'male'",
  }),
  read("grouped average", PEOPLE, {
    query: "[:find ?name (avg ?salary) :with ?e :where [?e :name ?name] [?e :salary ?salary]]",
    sql: "select name, avg(salary) from people group by name",
  }),
  read("closure, whole", TREES, {
    query: "[:find ?a ?b :in $ % :where (below ?a ?b)]",
    rules: BELOW,
    sql: `with recursive below (a, b) as (
            select id, value from child union select a, value from below join child on id = b)
          select a, b from below`,
  }),
  read("closure, from one node", TREES, {
    query: "[:find ?b :in $ % ?a :where (below ?a ?b)]",
    rules: BELOW,
    inputs: [INNER_NODE],
    sql: `with recursive below (b) as (
            select value from child where id = ? union select value from below join child on id = b)
          select b from below`,
    fixedAnswer: true,
  }),
  recursivePull,
  read("shared powers of one hero", HEROES, {
    query: `[:find ?other ?power :in $ ?name
             :where [?h :name ?name] [?h :power ?power] [?o :power ?power] [(not= ?h ?o)] [?o :name ?other]]`,
    inputs: ["hero 7"],
    sql: `select other.name, mine.value from heroes me
          join power mine on mine.id = me.id
          join power theirs on theirs.value = mine.value and theirs.id <> me.id
          join heroes other on other.id = theirs.id
          where me.name = ?`,
  }),
  read("all pairs of powers", HEROES, {
    query: "[:find ?a ?b (count ?h) :where [?h :power ?a] [?h :power ?b] [(< ?a ?b)]]",
    sql: `select a.value, b.value, count(*) from power a join power b on a.id = b.id and a.value < b.value
          group by a.value, b.value`,
  }),
];
