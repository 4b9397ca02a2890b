import { Random } from "../../test/helpers/random.ts";
import { question } from "./question.ts";
import type { Edges, Suite } from "./workload.ts";

export function edgesOf(name: string, count: number, pair: () => [a: number, b: number]): Edges {
  const pairs = new Map<string, [number, number]>();
  while (pairs.size < count) {
    const [a, b] = pair();
    if (a !== b) pairs.set(`${a} ${b}`, [a, b]);
  }
  return { name, pairs: [...pairs.values()] };
}

const USERS = 20_000;
const STARS = 50;
const CITIES = 200;

/** Cyclic joins, and joins whose intermediate rows far outnumber their answer. */
export const GRAPHS: Suite = {
  name: "graphs",
  data() {
    const random = new Random(1);
    /** The lowest numbers are hubs. */
    const skewed = (nodes: number): number => 1 + Math.floor(nodes * random.next() ** 3);
    const cells = Array.from({ length: USERS }, () => `city ${random.int(1, CITIES)}`);
    return {
      tables: [{ name: "fan", firstId: 1, columns: { city: { type: "text", cells, indexed: true } } }],
      edges: [
        edgesOf("knows", 100_000, () => [random.int(1, 5000), random.int(1, 5000)]),
        edgesOf("cites", 60_000, () => [skewed(USERS), skewed(USERS)]),
        edgesOf("links", 20_000, () => [skewed(5000), skewed(5000)]),
        edgesOf("follows", 60_000, () => [random.int(1, USERS), USERS + random.int(1, STARS)]),
      ],
    };
  },
  workloads: [
    ...["knows", "cites"].map((edge) =>
      question(edge === "knows" ? "triangles" : "triangles, skewed", {
        query: `[:find (count ?a) :with ?b ?c :where [?a :${edge} ?b] [?b :${edge} ?c] [?a :${edge} ?c]]`,
        sql: `select count(*) from ${edge} x join ${edge} y on y.a = x.b join ${edge} z on z.a = x.a and z.b = y.b`,
      }),
    ),
    question("4-cycles, skewed", {
      query: "[:find (count ?a) :with ?b ?c ?d :where [?a :links ?b] [?b :links ?c] [?c :links ?d] [?d :links ?a]]",
      sql: `with paths as materialized (select x.a, y.b from links x join links y on y.a = x.b)
            select count(*) from paths p join paths r on r.a = p.b and r.b = p.a`,
    }),
    question("pairs of fans in one city", {
      query: `[:find (count ?a) :with ?b
               :where [?a :follows ?star] [?b :follows ?star] [?a :fan/city ?city] [?b :fan/city ?city] [(< ?a ?b)]]`,
      sql: `with fans as materialized (select id, city, b as star from fan join follows on a = id)
            select count(*) from (select distinct x.id, y.id from fans x join fans y using (star, city) where x.id < y.id)`,
    }),
    question("friends of friends", {
      query: "[:find (count ?a) :with ?c :where [?a :knows ?b] [?b :knows ?c]]",
      sql: "select count(*) from (select distinct x.a, y.b from knows x join knows y on y.a = x.b)",
    }),
    question("edges that are not returned", {
      query: "[:find (count ?a) :with ?b :where [?a :knows ?b] (not [?b :knows ?a])]",
      sql: "select count(*) from knows x where not exists (select 1 from knows y where y.a = x.b and y.b = x.a)",
    }),
  ],
};
