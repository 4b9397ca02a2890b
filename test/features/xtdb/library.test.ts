import { afterAll, beforeAll, expect, it } from "vitest";
import { type Edn, parseEdn, printEdn, sequenceItems } from "../../../lib/edn/index.ts";
import { CALLS, CLOSURES } from "../../datalog/query/function-cases.ts";
import { startTestSystem, type TestSystem } from "../../helpers/system.ts";
import { type XtdbClient, xtdbClient } from "./client.ts";

let system: TestSystem;
let xtdb: XtdbClient;
beforeAll(async () => void (xtdb = xtdbClient((system = await startTestSystem()))));
afterAll(() => system.stop());

const unquoted = (call: string) => call.replaceAll("'", "");

/** In Clojure code and in XTDB's dialect, a symbol or a list must be quoted to be data. */
const withQuotedData = (call: string) => call.replace(/ (\([\d ]+\)|a(?=\)))/g, " '$1");

async function inQuery(clauses: string) {
  const body = `{:query [:find ?x . :where ${unquoted(clauses)}]}`;
  const headers = { "content-type": "application/edn", accept: "application/edn" };
  return (await system.request("/query/q", { method: "POST", headers, body })).text;
}

async function inXtdbQuery(clauses: string) {
  const [row] = await xtdb.rows(`{:find [?x] :where [${withQuotedData(clauses)}]}`);
  return row.slice(1, -1);
}

/** One transaction function makes all the calls, as a transaction for each would be slow. */
async function inTransactionFunction(calls: string[]) {
  const results = `[${calls.map((call) => withQuotedData(unquoted(call))).join(" ")}]`;
  await xtdb.put(`{:xt/id :run :xt/fn (fn [_] [[:xtdb.api/put {:xt/id :answer :text (pr-str ${results})}]])}`);
  expect((await xtdb.submit("[:xtdb.api/fn :run]")).aborted).toBeNull();
  return sequenceItems(parseEdn((await xtdb.entity(":answer")).text as string))!.map((value: Edn) => printEdn(value));
}

/** Ordering values other than numbers is the one thing that depends on the caller. The last test covers it. */
const ORDERS_OTHER_TYPES = /^\((>=?|min) ["#]/;

const CASES = CALLS.filter(([call]) => !ORDERS_OTHER_TYPES.test(call));

it.each([
  ["/query/q", inQuery],
  ["/_xtdb/query", inXtdbQuery],
])("%s gives the results in the table", async (_, evaluate) => {
  const results = [];
  for (const [call] of CASES) results.push([call, await evaluate(`[${call} ?x]`)]);
  expect(results).toEqual(CASES);
  for (const [call, args, result] of CLOSURES) {
    expect(await evaluate(`[${call} ?f] [(apply ?f [${args}]) ?x]`), call).toBe(result);
  }
});

it("a transaction function gives the results in the table", async () => {
  const cases = [...CASES, ...CLOSURES.map(([call, args, result]) => [`(${call} ${args})`, result])];
  const results = await inTransactionFunction(cases.map(([call]) => call));
  expect(cases.map(([call], at) => [call, results[at]])).toEqual(cases);
});

it("orders a string and a number by type in a query, not at all in XTDB's, and throws in a function", async () => {
  expect(await inQuery('[(> "a" 99) ?x]')).toBe("true");
  expect(await inXtdbQuery('[(> "a" 99) ?x]')).toBe("false");
  await xtdb.put('{:xt/id :compare :xt/fn (fn [_] (> "a" 99))}');
  expect((await xtdb.submit("[:xtdb.api/fn :compare]")).aborted).toContain("is not a number");
});
