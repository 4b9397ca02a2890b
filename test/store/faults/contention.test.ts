import { expect, it } from "vitest";
import { q } from "../../../lib/datalog/index.ts";
import type { Store } from "../../../lib/store/index.ts";
import { Random } from "../../helpers/random.ts";
import { apply, contents, onBothDatabases, open, put, SCHEMA, write } from "../support.ts";
import { ROUNDS, SEED, TIME_LIMIT_MS } from "./scale.ts";

const CLIENTS = 8;

/** Reads on one node and writes on another, as behind a load balancer. */
async function increment(anyNode: () => Store): Promise<number> {
  for (let txId: number | undefined; ;) {
    const seen = await (await anyNode().at({ txId })).document("counter");
    const n = Number(seen?.n) + 1;
    const { committed, tx } = await write(anyNode(), async (draft) => {
      if (await draft.match("counter", seen ?? null)) await draft.put({ "xt/id": "counter", n });
    });
    if (committed) return n;
    txId = tx?.txId;
  }
}

async function claim(node: Store, id: string, name: string): Promise<boolean> {
  const refusal = await put(node, { "xt/id": id, name }).then(
    () => undefined,
    (error) => error,
  );
  if (refusal) expect(refusal).toMatchObject({ code: "unique-conflict" });
  return !refusal;
}

onBothDatabases((newUrl) => {
  it(
    `loses no update and admits no duplicate, with eight clients on three nodes (seed ${SEED})`,
    { timeout: TIME_LIMIT_MS },
    async () => {
      const url = await newUrl();
      const nodes = await Promise.all([open(url), open(url), open(url)]);
      const random = new Random(SEED);
      const anyNode = () => random.pick(nodes);
      await apply(nodes[0], SCHEMA);
      await put(nodes[0], { "xt/id": "counter", n: 0 });
      await Promise.all(nodes.map((node) => node.sync()));

      const counts: number[] = [];
      const won: number[] = [];
      const client = async (_: unknown, id: number) => {
        for (let round = 0; round < ROUNDS; round++) {
          if (await claim(anyNode(), `${id}/${round}`, `Robin ${round}`)) won.push(round);
          counts.push(await increment(anyNode));
        }
      };
      await Promise.all(Array.from({ length: CLIENTS }, client));

      const ascending = (a: number, b: number) => a - b;
      expect(counts.sort(ascending)).toEqual(Array.from({ length: CLIENTS * ROUNDS }, (_, i) => i + 1));
      expect(won.sort(ascending)).toEqual(Array.from({ length: ROUNDS }, (_, i) => i));
      const { db } = await (await open(url)).at();
      expect(q("[:find (count ?e) . :where [?e :name]]", db)).toBe(ROUNDS);
      for (const node of nodes) expect(contents((await node.sync().then(() => node.at())).db)).toEqual(contents(db));
    },
  );
});
