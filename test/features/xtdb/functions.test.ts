import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { startTestSystem, type TestSystem } from "../../helpers/system.ts";
import { type XtdbClient, xtdbClient } from "./client.ts";

let system: TestSystem;
let xtdb: XtdbClient;
beforeAll(
  async () => void (xtdb = xtdbClient((system = await startTestSystem({ env: { QUERY_TIMEOUT_MS: "60000" } })))),
);
afterAll(() => system.stop());

const define = (name: string, source: string) => xtdb.put(`{:xt/id :${name} :xt/fn ${source}}`);

describe("transaction functions", () => {
  it("query the database with the transaction's earlier operations in it", async () => {
    await define(
      "census",
      `(fn [ctx team]
         (let [db (xtdb.api/db ctx)
               members (xtdb.api/q db (quote {:find [e] :in [t] :where [[e :team t]]}) team)]
           [[:xtdb.api/put {:xt/id team :size (count members) :first (xtdb.api/pull db [:team] :a)}]]))`,
    );
    await xtdb.submit(
      "[:xtdb.api/put {:xt/id :a :team :red}] [:xtdb.api/put {:xt/id :b :team :red}] [:xtdb.api/fn :census :red]",
    );
    expect(await xtdb.bag("{:find [n f] :where [[:red :size n] [:red :first f]]}")).toBe("[2 {:team :red}]");
  });

  it("may be written with Clojure's shorthands", async () => {
    await define(
      "sum",
      "(fn [ctx] [[:xtdb.api/put {:xt/id :total :sum (reduce #(+ %1 %2) (map #(first %) (xtdb.api/q (xtdb.api/db ctx) '{:find [n] :in [[n ...]]} [1 2])))}]])",
    );
    await xtdb.submit("[:xtdb.api/fn :sum]");
    expect((await xtdb.entity(":total")).sum).toBe(3);
  });

  it("lose no update among concurrent calls", async () => {
    await define(
      "bump",
      "(fn [ctx] [[:xtdb.api/put (update (or (xtdb.api/entity (xtdb.api/db ctx) :n) {:xt/id :n}) :n (fnil inc 0))]])",
    );
    await Promise.all(Array.from({ length: 20 }, () => xtdb.submit("[:xtdb.api/fn :bump]")));
    expect((await xtdb.entity(":n")).n).toBe(20);
  });

  it("call each other, and the log nests what they did", async () => {
    await define(
      "countdown",
      "(fn [_ n] (when (pos? n) [[:xtdb.api/put {:xt/id n :down true}] [:xtdb.api/fn :countdown (dec n)]]))",
    );
    const { txId } = await xtdb.submit("[:xtdb.api/fn :countdown 2]");
    expect(await xtdb.bag("{:find [e] :where [[e :down]]}")).toBe("[1] [2]");
    const log = await xtdb.get("tx-log", { "after-tx-id": String(txId - 1), "with-ops?": "true" });
    expect(log.text.match(/:xtdb.api\/(fn|put)/g)?.join("")).toBe(
      ["fn", "put", "fn", "put", "fn"].map((op) => `:xtdb.api/${op}`).join(""),
    );
  });

  it("are installed and called in JSON", async () => {
    const source = "(fn [ctx id] [[:xtdb.api/put {:xt/id id :from :json}]])";
    const body = JSON.stringify({
      "tx-ops": [
        ["put", { "xt/id": "make", "xt/fn": source }],
        ["fn", "make", "made"],
      ],
    });
    await system.request("/_xtdb/submit-tx", { method: "POST", headers: { "content-type": "application/json" }, body });
    expect(await xtdb.bag("{:find [e] :where [[e :from :json]]}")).toBe('["made"]');
  });

  it("are refused by name when they are put, and nothing is logged", async () => {
    const before = system.store.latest();
    await expect(define("reader", '(fn [ctx] (slurp "notes.txt"))')).rejects.toThrow(/^400 .*cannot use slurp/);
    expect(system.store.latest()).toEqual(before);
  });

  it.each([
    ["(fn [_] (loop [] (recur)))", "steps"],
    ["(fn [_] [[:xtdb.api/fn :faulty]])", "100 deep"],
    ["(fn [ctx] [[:xtdb.api/put {:xt/id :x :held ctx}]])", "not plain data"],
    ["(fn [_] [[:xtdb.api/put {:no :id}]])", "has no :xt/id"],
    ["(fn [_] [[:xtdb.api/match :x {:xt/id :x}]])", "match"],
    ["(fn [_] 42)", "vector of operations"],
  ])("%s aborts the whole transaction and says why", async (source, reason) => {
    await define("faulty", source);
    const { txId, aborted } = await xtdb.submit("[:xtdb.api/put {:xt/id :bystander}] [:xtdb.api/fn :faulty]");
    expect(aborted).toContain(reason);
    expect((await xtdb.get("tx-committed", { "tx-id": String(txId) })).text).toBe("{:tx-committed? false}");
    expect((await xtdb.get("entity", { "eid-edn": ":bystander" })).status).toBe(404);
  });

  it("leave no data in the logged reason for an abort", async () => {
    await define("blurt", "(fn [_ secret] (throw (Exception. secret)))");
    const { txId, aborted } = await xtdb.submit('[:xtdb.api/fn :blurt "hush\\n1962"]');
    expect(aborted).toContain("hush?1962");
    expect((await system.store.summary(txId))?.abortReason).toBe("A transaction function failed (function-threw).");
  });
});
