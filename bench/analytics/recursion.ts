import { q } from "../../lib/datalog/index.ts";
import { Random } from "../../test/helpers/random.ts";
import { edgesOf } from "./graphs.ts";
import { question } from "./question.ts";
import type { Rows, Sql, Suite, Workload } from "./workload.ts";

const TOWNS = 10_000;
const ROADS = 40_000;
/** No town is further than this from town 1. Only a query without `min` in its recursion needs to know. */
const MOST_HOPS = 14;
const LONGEST_TRIP = 70;
const VARIABLES = 3000;
const OBJECTS = 300;

const POINTS_TO = `
[:find (count ?v) :with ?o :where (points ?v ?o)
 :rules [(points ?v ?o) [?v :creates ?o]]
        [(points ?v ?o) [?v :copies ?w] (points ?w ?o)]
        [(points ?v ?o) [?v :loads ?p] (points ?p ?box) (holds ?box ?o)]
        [(holds ?box ?o) [?p :stores ?w] (points ?p ?box) (points ?w ?o)]]`;

/** One round of semi-naive evaluation. In `facts`, kind 0 is `points` and kind 1 is `holds`. */
const POINTS_TO_ROUND = `
insert into facts
with latest as materialized (select * from facts where round = $1),
     found (kind, a, b) as (
       select 0, c.a, p.b from latest p cross join copies c where c.b = p.a and p.kind = 0
       union select 0, l.a, h.b from latest p cross join loads l cross join facts h
             where l.b = p.a and p.kind = 0 and h.kind = 1 and h.a = p.b
       union select 0, l.a, h.b from latest h cross join facts p cross join loads l
             where l.b = p.a and p.kind = 0 and h.kind = 1 and h.a = p.b
       union select 1, p.b, w.b from latest p cross join stores s cross join facts w
             where s.a = p.a and p.kind = 0 and w.kind = 0 and w.a = s.b
       union select 1, p.b, w.b from latest w cross join stores s cross join facts p
             where s.a = p.a and p.kind = 0 and w.kind = 0 and w.a = s.b)
select kind, a, b, $1 + 1 from found
where not exists (select 1 from facts f where f.kind = found.kind and f.a = found.a and f.b = found.b)`;

/** A recursive CTE cannot refer to itself twice, so the peers are driven round by round. */
const pointsTo: Workload = {
  name: "points-to, by mutual recursion",
  datalog: (db) => () => q<Rows>(POINTS_TO, db),
  sql: (run: Sql, peer) => async (): Promise<Rows> => {
    await run("create table if not exists facts (kind integer, a integer, b integer, round integer)");
    for (const key of peer === "SQLite" ? ["kind, a, b", "kind, b", "round"] : []) {
      await run(`create index if not exists "facts by ${key}" on facts (${key})`);
    }
    await run("delete from facts");
    await run("insert into facts select 0, a, b, 0 from creates");
    for (let round = 0; Number((await run(POINTS_TO_ROUND.replaceAll("$1", String(round))))[0][0]) > 0;) round++;
    return run("select count(*) from facts where kind = 0");
  },
};

const CLOSURE_SQL = `with recursive reach (a, b) as (select a, b from calls union select r.a, c.b from reach r join calls c on c.a = r.b)
                     select count(*) from reach`;
const HOPS_SQL = `with recursive hops (town, n) as (
                    select 1, 0 union select dest, n + 1 from hops join road on origin = town where n < ${MOST_HOPS})
                  select count(*), sum(n) from (select min(n) as n from hops group by town)`;

export const RECURSION: Suite = {
  name: "recursion",
  data() {
    const random = new Random(2);
    const among = (count: number) => (): [number, number] => [random.int(1, count), random.int(1, count)];
    const roads = edgesOf("road", ROADS, among(TOWNS)).pairs;
    const variable = (): number => random.int(1, VARIABLES);
    let child = 1;
    return {
      tables: [
        {
          name: "road",
          firstId: TOWNS + 1,
          columns: {
            origin: { type: "ref", cells: roads.map(([a]) => a) },
            dest: { type: "ref", cells: roads.map(([, b]) => b) },
            km: { type: "integer", cells: roads.map(() => random.int(1, 9)) },
          },
        },
      ],
      edges: [
        edgesOf("calls", 1500, among(1000)),
        edgesOf("parent", 2000, () => [++child, random.int(Math.ceil(child / 4), Math.ceil(child / 2))]),
        edgesOf("creates", 2 * OBJECTS, () => [variable(), VARIABLES + random.int(1, OBJECTS)]),
        edgesOf("copies", 2500, among(VARIABLES)),
        edgesOf("loads", 300, among(VARIABLES)),
        edgesOf("stores", 300, among(VARIABLES)),
      ],
    };
  },
  workloads: [
    ...Object.entries({ reachability: "[?x :calls ?b]", "reachability, doubly recursive": "(reach ?x ?b)" }).map(
      ([name, hop]) =>
        question(name, {
          query: `[:find (count ?a) :with ?b :where (reach ?a ?b)
                 :rules [(reach ?a ?b) [?a :calls ?b]] [(reach ?a ?b) (reach ?a ?x) ${hop}]]`,
          sql: CLOSURE_SQL,
        }),
    ),
    question("reachability from one node", {
      query: `[:find (count ?b) :where (reach 1 ?b)
               :rules [(reach ?a ?b) [?r :road/origin ?a] [?r :road/dest ?b]]
                      [(reach ?a ?b) [?r :road/origin ?a] [?r :road/dest ?x] (reach ?x ?b)]]`,
      sql: `with recursive reach (b) as (select dest from road where origin = 1 union select dest from reach join road on origin = b)
            select count(*) from reach`,
    }),
    question("same generation", {
      query: `[:find (count ?x) :with ?y :where (peers ?x ?y)
               :rules [(peers ?x ?y) [?x :parent ?p] [?y :parent ?p] [(not= ?x ?y)]]
                      [(peers ?x ?y) [?x :parent ?p] (peers ?p ?q) [?y :parent ?q]]]`,
      sql: `with recursive peers (x, y) as (
              select i.a, j.a from parent i join parent j on i.b = j.b and i.a <> j.a
              union select i.a, j.a from peers join parent i on i.b = x join parent j on j.b = y)
            select count(*) from peers`,
    }),
    pointsTo,
    question("shortest paths", {
      query: `[:find (count ?town) (sum ?km) :where (trip 1 ?town ?km)
               :rules [(trip ?from ?town (min ?km)) [(identity ?from) ?town] [(ground 0) ?km]]
                      [(trip ?from ?town (min ?km)) (trip ?from ?via ?so-far)
                       [?r :road/origin ?via] [?r :road/dest ?town] [?r :road/km ?more] [(+ ?so-far ?more) ?km]]]`,
      sql: `with recursive trip (town, total) using key (town) as (
              select 1, 0
              union all
              select dest, min(t.total + km) from trip t join road on origin = t.town
              left join recurring.trip known on known.town = dest
              where known.total is null or t.total + km < known.total group by dest)
            select count(*), sum(total) from trip`,
      sqlite: `with recursive trip (town, total) as (
                 select 1, 0 union select dest, total + km from trip join road on origin = town where total + km <= ${LONGEST_TRIP})
               select count(*), sum(total) from (select min(total) as total from trip group by town)`,
    }),
    question("fewest hops, within a bound", {
      query: `[:find (count ?town) (sum ?least)
               :where [(q [:find ?town (min ?n) :where (hops 1 ?town ?n)
                           :rules [(hops ?from ?town ?n) [(identity ?from) ?town] [(ground 0) ?n]]
                                  [(hops ?from ?town ?n) (hops ?from ?via ?m) [(< ?m ${MOST_HOPS})] [(inc ?m) ?n]
                                   [?r :road/origin ?via] [?r :road/dest ?town]]] $)
                       [[?town ?least]]]]`,
      sql: HOPS_SQL,
    }),
  ],
};
