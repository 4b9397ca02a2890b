import autocannon from "autocannon";
import { type Memory, startProduct } from "../child-server.ts";
import { printTable } from "../measure.ts";
import { startEmptyServer } from "./empty-server.ts";

const CONNECTIONS = 64;
const SECONDS = 4;
/** The first round warms up. Routes take turns, so that a busy moment on the machine does not fall on one alone. */
const ROUNDS = 4;
const QUERY = "[:find ?name :in $ ?power :where [?h :powers ?power] [?h :name ?name]]";

const empty = await startEmptyServer();
const product = await startProduct();
const names = (await (await fetch(`${product.url}/query/names`)).json()) as string[];
const routes: Record<string, autocannon.Options> = {
  "empty route handler": { url: empty.url },
  hero: { url: product.url, requests: names.map((name) => ({ path: `/query/hero?name=${encodeURIComponent(name)}` })) },
  names: { url: `${product.url}/query/names` },
  q: { url: `${product.url}/query/q`, method: "POST", body: JSON.stringify({ query: QUERY, args: ["levitation"] }) },
  histogram: { url: `${product.url}/api/stats/histogram?attribute=debut/month&interval=month` },
};

const runs = new Map(Object.keys(routes).map((name): [string, autocannon.Result[]] => [name, []]));
const memory: Memory[] = [];
try {
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, request] of Object.entries(routes)) {
      runs.get(name)?.push(await autocannon({ ...request, connections: CONNECTIONS, duration: SECONDS }));
    }
    memory.push(await product.memory());
  }
} finally {
  await Promise.all([empty.stop(), product.stop()]);
}

const results = [...runs].map(([name, all]) => {
  const median = all.slice(1).sort((a, b) => a.requests.average - b.requests.average)[Math.floor((ROUNDS - 1) / 2)];
  const errors = all.reduce((sum, run) => sum + run.errors + run.non2xx, 0);
  return { name, rate: median.requests.average, slowest: median.latency.p99, errors };
});
const share = (rate: number): string => `${Math.round((100 * rate) / results[0].rate)}%`;
const errors = results.reduce((sum, result) => sum + result.errors, 0);
const megabytes = (kind: keyof Memory): string =>
  `${memory.map((one) => Math.round(one[kind] / 2 ** 20)).join(", ")} MB`;

printTable(
  `${CONNECTIONS} connections on loopback, bundled data, the median of ${ROUNDS - 1} runs of ${SECONDS} s`,
  ["Route", "Requests a second", "Of the empty handler", "99th percentile"],
  results.map(({ name, rate, slowest }) => [name, rate.toFixed(0), share(rate), `${slowest} ms`]),
);
console.log(`\nErrors: ${errors}.`);
console.log(`Live heap after each round: ${megabytes("live")}.`);
console.log(`Resident memory, which follows the garbage collector's timing: ${megabytes("resident")}.`);
