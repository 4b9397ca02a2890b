// Behaviour that XTDB 1.x's own tests of queries and pulls pin down, on data of our own.
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { startTestSystem, type TestSystem } from "../../helpers/system.ts";
import { type XtdbClient, xtdbClient } from "./client.ts";

let system: TestSystem;
let xtdb: XtdbClient;

beforeAll(async () => {
  xtdb = xtdbClient((system = await startTestSystem()));
  await xtdb.put(
    '{:xt/id :fir :kind :tree :cm 900 :near #{:oak :gone} :in :wood :evergreen true :rings (3 4) :seed #xtdb/base64 "AAE="}',
    '{:xt/id :oak :kind :tree :cm 700 :near [:fir] :in :wood :evergreen false :seed #xtdb/base64 "AAE="}',
    '{:xt/id :cep :kind ["fungus" :food] :cm 12 :cap "brown" :in :wood :evergreen nil}',
    "{:xt/id :moss :kind :other :cm 12 :in :bog}",
    "{:xt/id :wood :acres 40}",
    '{:xt/id true :label "yes" :links [false 2.5]}',
    '{:xt/id false :label "no"}',
    '{:xt/id 2.5 :label "half"}',
    '{:xt/id #xtdb/id "https://example.org/a" :label "url" :see #xtdb/id ":fir"}',
    '{:xt/id #xtdb/id :tagged :see #crux/id "https://example.org/a"}',
  );
});
afterAll(() => system.stop());

/** Each line is a query, `=>`, and its rows in sorted order. */
const table = (text: string) =>
  text
    .trim()
    .split("\n")
    .map((line) => line.split("=>").map((part) => part.trim()));

describe("queries", () => {
  it.each(
    table(String.raw`
{:find [e v] :where [[e :cm 700] [(get-attr e :cap) v]]} => [:oak nil]
{:find [e] :where [[e :cm 12] [(get-attr e :cap)]]} => [:cep]
{:find [e v] :where [[e :cm 700] [(get-attr e :cap nil) [v ...]]]} => [:oak nil]
{:find [e] :where [[(get-attr e :cm) [n]] [(= n 700)] (or [e :kind :tree] [e :kind :other])]} => [:oak]
{:find [e] :where [[e :cm 700] [(get-attr e :cm) n] (or [(= a b)]) [(str n) a] [(str n) b]]} => [:oak]
{:find [x] :where [[(sorted-set 2 1) [x ...]]]} => [1] [2]
{:find [x] :where [[(hash-map 1 2) [x ...]]]} => [[1 2]]
{:find [x y] :where [[(identity []) [x y]]]} => [nil nil]
{:find [y] :where [[(identity #{[1] [2]}) [[_ y]]]]} => [nil]
{:find [x] :args [{x []}] :where [[(identity x) [_ ...]]]} =>
[:find x :args {x :a} :where [(identity x) _]] => [:a]
{:find [x] :where [[(identity 4) x] [(identity false)]]} =>
{:find [x] :args [{x 1}] :where [[(inc x) x]]} =>
{:find [a b] :args [{a 1 b 2} {a 1 b 3}] :where [[(inc a) b] [(dec b) a]]} => [1 2]
{:find [e] :where [[e :acres]] :args [{}]} => [:wood]
{:find [r] :where [[(q {:find [n] :where [[:oak :cm n]]}) r]]} => [[[700]]]
{:find [r] :where [[(q {:find [n] :where [[:oak :cap n]]}) r]]} => [nil]
{:find [r] :where [[(q {:find [n] :where [[:oak :cap n]]}) [r]]]} => [nil]
{:find [r] :where [[(q {:find [n] :where [[:oak :cm n]]}) [r]]]} => [[700]]
{:find [n] :where [[(q "[:find n :where [:oak :cm n]]") [[n]]]]} => [700]
{:find [n] :where [[(q [:find m :in $ k :where [(inc k) m]] 1) [[n]]]]} => [2]
{:find [e] :where [[e :cm n] [(q {:find [k] :in [$ k] :where [[(> k 800)]]} n)]]} => [:fir]
{:find [e] :where [[e :kind :tree] (not [(q {:find [k] :in [k] :where [[k :evergreen true]]} e)])]} => [:oak]
{:find [e] :where [[e :cm] (or [e :cap] [(q {:find [k] :in [k] :where [[k :in :bog]]} e)])]} => [:cep] [:moss]
{:find [e] :where [[e :acres] [(q {:find [k] :where [[k :cap]]})]]} => [:wood]
{:find [e] :where [[e :acres] [(q {:find [k] :where [[k :absent]]})]]} =>
{:find [e] :where [(tallest e)] :rules [[(tall e n) [e :cm n]] [(tallest e) [(q {:find [(max n)] :where [(tall _ n)]}) [[m]]] (tall e m)]]} => [:fir]
{:find [e] :where [[e :acres]] :rules [[(unused x) [(no.such/function x)]]]} => [:wood]
{:find [{:id e :sizes [n (* 2 n)] :tags #{k}}] :where [[e :cm n] [e :evergreen true] [e :kind k]]} => [{:id :fir, :sizes [900 1800], :tags #{:tree}}]
{:find [{:in p :n (count e)}] :where [[e :in p]]} => [{:in :bog, :n 1}] [{:in :wood, :n 3}]
{:find [1 "a" e] :where [[e :acres]]} => [1 "a" :wood]
{:find [(distinct [p])] :where [[:oak :in p]]} => [#{[:wood]}]
{:find [(/ (double (sum (* n 2))) (count n))] :where [[e :kind :tree] [e :cm n]]} => [1600]
{:find [(sum (if (> n 100) n 0))] :where [[e :cm n]]} => [1600]
{:find [(quot n 1000) (count e)] :where [[e :cm n]]} => [0 1] [0 1] [0 2]
{:find [e] :where [[e :evergreen nil]]} => [:cep]
{:find [e] :where [[e :evergreen #{nil false}]]} => [:cep] [:oak]
{:find [e] :where [[e :evergreen v]] :args [{v nil} {v true}]} => [:cep] [:fir]
{:find [v] :where [[nil :evergreen v]]} =>
{:find [v] :where [[#{nil} :evergreen v]]} =>
{:find [e] :where [[e :evergreen v] (or-join [v] (set? v) [(false? v)])] :rules [[(set? [v]) (not (none? v)) (not [(false? v)])] [(none? [v]) [(nil? v)]]]} => [:fir] [:oak]
{:find [e] :where [[e :cm n] (or-join [e n] [(= n 700)] [(= e :fir)])]} => [:fir] [:oak]
{:find [e] :where [[e :cm n] (or [(= n 700)] [(= e :fir)])]} => [:fir] [:oak]
{:find [e] :where [[e :in :wood] (or [e :cap] (not [e :kind :tree]))]} => [:cep]
{:find [e c] :where [[e :cm 12] (or (and [e :cap c]) (and [(identity e)] [(identity :none) c]))]} => [:cep "brown"] [:cep :none] [:moss :none]
{:find [e c] :where [[e :cm 12] (or-join [e c] [e :cap c] (and [(identity :none) c] (not [e :cap])))]} => [:cep "brown"] [:moss :none]
{:find [e] :where [[e :rings (3 4)]]} => [:fir]
{:find [e] :where [[:fir :seed s] [e :seed s]]} => [:fir] [:oak]
{:find [e] :where [[e :cm n] [(== n #{})]]} =>
{:find [e] :where [[e :acres n] [(!= n #{})]]} => [:wood]
{:find [e] :where [[e :cm n] [(< 100 n 800)]]} => [:oak]
{:find [e] :where [[e :acres n] [(> n -9223372036854775808)]]} => [:wood]
{:find [e] :where [[_ :absent ?f] [e :cm n] [(?f n)]]} =>
{:find [e] :args [{?f even?}] :where [[e :acres n] [(?f n)]]} => [:wood]
{:find [l] :where [[true :links e] [e :label l]]} => ["half"] ["no"]
{:find [(pull e [*])] :where [[e :label "no"]]} => [{:xt/id false, :label "no"}]
{:find [e l] :where [[:tagged :see e] [e :label l]]} => [#xtdb/id "https://example.org/a" "url"]
{:find [n] :where [[#xtdb/id "https://example.org/a" :see e] [e :cm n] [#xtdb/id :fir :cm n]]} => [900]
{:find [f] :where [(fib 10 f)] :rules [[(fib n f) [(<= n 1)] [(identity n) f]] [(fib n f) [(> n 1)] [(- n 1) a] [(- n 2) b] (fib a x) (fib b y) [(+ x y) f]]]} => [55]
{:find [a b] :where [(q a b)] :rules [[(q a b) [a :near b] (not (r a b))] [(r a b) [b :near a]]]} => [:fir :gone]
`),
  )("%s", async (query, rows) => {
    expect(await xtdb.bag(query)).toBe(rows);
  });

  it("give the rows of a range in ascending order, so that :limit takes the least", async () => {
    const range = "[[e :cm n] [(> n 0)]]";
    expect(await xtdb.rows(`{:find [e] :where ${range}}`)).toEqual(["[:cep]", "[:moss]", "[:oak]", "[:fir]"]);
    expect(await xtdb.rows(`{:find [n] :where ${range} :limit 3}`)).toEqual(["[12]", "[12]", "[700]"]);
    expect(await xtdb.rows(`{:find [e] :keys [id] :where ${range} :offset 3}`)).toEqual(["{:id :fir}"]);
    expect((await xtdb.post("query.csv", `{:query {:find [e] :where ${range} :limit 1}}`)).text).toBe("e\n:cep\n");
    expect((await xtdb.post("query.tsv", `{:query {:find [e n] :where ${range} :limit 1}}`)).text).toBe(
      "e\tn\n:cep\t12\n",
    );
  });

  it.each(
    table(`
{:find [(sum x)] :where [[e :cm]]} => find-unknown-vars
{:find [e] :where [[e :cm] [(> x 1)]]} => clause-unknown-var
{:find [e] :where [[e :cm] (or [a :cap] [b :cap])]} => or-variables
{:find [x] :where [(or-join [x] [e :cap])]} => or-variables
{:find [(sum (sum n))] :where [[_ :cm n]]} => unknown-function
{:find [e] :where [[_ nil e]]} => query-spec-failed
{:find [e] :where [[e :cm n] (big e n)] :rules [[(big n) [(> n 1)]]]} => rule-arity
{:find [e] :where [[e :cm n] (big e n)] :rules [[(big e n) [(> n 1)]] [(big e) [e :cap]]]} => rule-arity
{:find [e] :where [(loop e)] :rules [[(loop e) [(q {:find [x] :where [(loop x)]}) [[e]]]]]} => query-too-complex
`),
  )("%s is refused", async (query, key) => {
    const { status, text } = await xtdb.post("query", `{:query ${query}}`);
    expect([status, /error-key :([\w-]+)/.exec(text)?.[1]]).toEqual([400, key]);
  });
});

describe("pulls", () => {
  it.each(
    table(`
:oak [] => nil
:oak [:absent] => {}
:gone [*] => nil
:gone [:xt/id {:_near [:cm]}] => {:_near ({:cm 900})}
:fir [{:near [:cm]}] => {:near [nil {:cm 700}]}
:moss [:cm {:in [:acres]}] => {:cm 12}
:oak [{:kind {:tree [:cm] :food [:cap]}}] => {:cm 700}
:cep [{:kind {:tree [:in] "fungus" [:cap] :food [:cm]}}] => {:cap "brown", :cm 12}
:moss [:cm {:kind {:tree [:in]}}] => {:cm 12}
:oak [:cm {:in {:bog [:cap]}}] => {:cm 700}
:wood [* (:acres {:as "size"})] => {:xt/id :wood, "size" 40}
:oak [:cm {:near ...}] => {:cm 700, :near [{:cm 900, :near [nil {:xt/id :oak}]}]}
:oak [:cm {:near 1}] => {:cm 700, :near [{:cm 900}]}
:bog [{(:_in {:as :plants :into #{}}) [:absent]}] => {:plants #{{}}}
`),
  )("%s", async (input, pulled) => {
    const [, id, pattern] = /^(\S+) (.*)/.exec(input)!;
    expect(await xtdb.bag(`{:find [(pull e ${pattern})] :in [e]}`, id)).toBe(`[${pulled}]`);
  });

  it("take a pattern as text, and many ids, in a transaction function", async () => {
    const pulled = '(xtdb.api/pull-many (xtdb.api/db ctx) "[:cm]" [:oak :gone])';
    await xtdb.put(`{:xt/id :survey :xt/fn (fn [ctx] [[:xtdb.api/put {:xt/id :notes :pulled ${pulled}}]])}`);
    await xtdb.submit("[:xtdb.api/fn :survey]");
    expect((await xtdb.entity(":notes")).pulled).toEqual([{ cm: 700 }, null]);
  });
});

describe("valid-time bounds", () => {
  const bounds = async (basis: string) => {
    const query = "{:find [s t] :where [[e :rent] [(get-start-valid-time e) s] [(get-end-valid-time e :open) t]]}";
    return (await xtdb.bag(query, "", basis)).replace(/#inst "(\d+)[^"]*"/g, "$1");
  };

  it("span the versions that have the same content, as known at the transaction", async () => {
    const put = (rent: number, times: string) => xtdb.submit(`[:xtdb.api/put {:xt/id :plot :rent ${rent}} ${times}]`);
    const { txId } = await put(5, '#inst "2001"');
    await put(6, '#inst "2010" #inst "2020"');
    await put(5, '#inst "2005"');
    expect(await bounds(`tx-id=${txId}&valid-time=2002`)).toBe("[2001 :open]");
    expect(await bounds(`tx-id=${txId}&valid-time=2030`)).toBe("[2001 :open]");
    expect(await bounds("valid-time=2002")).toBe("[2001 2010]");
    expect(await bounds("valid-time=2007")).toBe("[2001 2010]");
    expect(await bounds("valid-time=2030")).toBe("[2020 :open]");
  });
});

describe("id literals", () => {
  it("name a URL under either product's tag, and come back under the client's", async () => {
    const crux = await system.request(
      `/_crux/entity?eid-edn=${encodeURIComponent('#crux/id "https://example.org/a"')}`,
    );
    expect(crux.text).toContain(':crux.db/id #crux/id "https://example.org/a"');
    expect((await xtdb.entity('#xtdb/id "https://example.org/a"')).label).toBe("url");
  });

  it("refuse a string that is no hash, uuid, keyword, URL or map", async () => {
    await expect(xtdb.put('{:xt/id #xtdb/id "plain"}')).rejects.toThrow(/^400 .*is not an id/);
  });
});

describe("what XTDB's Python client sends and expects", () => {
  const json = { "content-type": "application/json", accept: "application/json" };
  const get = async (path: string) => (await system.request(`/_xtdb/${path}`, { headers: json })).body;
  const submit = (...operations: unknown[]) =>
    system.request("/_xtdb/submit-tx", {
      method: "POST",
      headers: json,
      body: JSON.stringify({ "tx-ops": operations }),
    });

  it("gets the keys of versions in XTDB's order, and a revision in the status", async () => {
    await submit(["put", { "xt/id": "old" }, "1000-10-10T00:00:00"]);
    const [version] = await get("entity?eid=old&history=true&sortOrder=asc&withDocs=true");
    expect(Object.keys(version)).toEqual(["txTime", "txId", "validTime", "contentHash", "doc"]);
    expect(version.validTime).toBe("1000-10-10T00:00:00Z");
    expect(Object.keys(await get("entity-tx?eid=old"))).toEqual(["id", "contentHash", "validTime", "txTime", "txId"]);
    expect(await get("status")).toHaveProperty("revision");
  });

  it("evicts every version though it sends a time, but is refused a range", async () => {
    const now = "2026-01-05T10:00:00.123456+00:00";
    expect((await submit(["evict", "old", now, now])).status).toBe(400);
    expect((await submit(["evict", "old", now])).status).toBe(202);
    expect(await get("entity?eid=old&history=true&sort-order=asc")).toEqual([]);
  });
});
