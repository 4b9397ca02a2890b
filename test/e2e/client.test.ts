import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { build } from "esbuild";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import {
  aggregate,
  ApiError,
  clause,
  type Client,
  createClient,
  find,
  kw,
  NetworkError,
  pull,
  TimeoutError,
  transaction,
  variable,
} from "../../lib/client/index.ts";
import { launchBrowser } from "../helpers/browser.ts";
import { startTestServer, type TestServer } from "../helpers/server.ts";
import { tokenIssuer } from "../helpers/tokens.ts";

let server: TestServer;
let client: Client;
let token: string;

beforeAll(async () => {
  const issuer = await tokenIssuer();
  server = await startTestServer({ env: { JWKS: issuer.JWKS } });
  token = await issuer.sign();
  client = createClient({ url: server.url, token: async () => token });
});
afterAll(() => server.stop());

const [hero, name, power, other] = ["hero", "name", "power", "other"].map((each) => variable(each));
const { fact } = clause;

describe("the client's hero routes", () => {
  it("read", async () => {
    expect(await client.names()).toContain("Storm");
    expect(await client.hero("Superman")).toMatchObject({ race: "kryptonian" });
    expect(await client.similar("Superman", { limit: 2 })).toHaveLength(2);
    expect((await client.search("spiderman")).items[0].name).toBe("Spider-Man");
    expect((await client.histogram({ attribute: "height", where: { race: "kryptonian" } })).total).toBe(7);
    expect(await client.schema()).toContainEqual(expect.objectContaining({ "db/ident": "powers" }));
    expect(await client.datomCount()).toBeGreaterThan(10_000);
  });

  it("give null for what is missing, but not for a wrong address", async () => {
    const answers = [
      client.hero("No/one"),
      client.similar("No/one"),
      client.heroes.get("No/one"),
      client.documents.get(7),
    ];
    expect(await Promise.all(answers)).toEqual([null, null, null, null]);
    expect([await client.heroes.history("No/one"), await client.documents.history(7)]).toEqual([[], []]);
    for (const key of ["", ".", ".."]) expect(await client.heroes.get(key)).toBeNull();
    await expect(client.resource("nothing").get(1)).rejects.toMatchObject({ status: 404 });
  });

  it("filter and page", async () => {
    const where = { powers: ["flight", "super-strength"], height: { ge: 180, lt: 300 }, name: { ne: "in:a,b" } };
    const { total } = await client.heroes.list({ where, limit: 0 });
    const heights = [];
    for await (const { height } of client.heroes.all({ where, orderBy: "height:asc", limit: 7 })) heights.push(height);
    expect(total).toBeGreaterThan(7);
    expect(heights).toHaveLength(total);
    expect(heights).toEqual(heights.toSorted((a, b) => a - b));
  });

  it("filter by a field that has a parameter's name", async () => {
    const init = {
      method: "POST",
      headers: { authorization: `Bearer ${token}` },
      body: "Limit,Format\n1,hard\n2,soft\n",
    };
    await fetch(`${server.url}/api/datasets?name=loans`, init);
    const { items } = await client.resource("loans").list({ where: { limit: { ge: 1 }, format: "soft" } });
    expect(items).toMatchObject([{ limit: 2 }]);
  });

  it("edit without overwriting another's change, and keep a history", async () => {
    const key = "A/B 100%";
    const { etag } = await client.heroes.create({ name: key, height: 1 });
    expect(await client.add({ name: key, powers: ["flight"] })).toBe((await client.hero(key))["db/id"]);
    await expect(client.heroes.update(key, { height: 2 }, { ifMatch: etag })).rejects.toMatchObject({ status: 412 });
    await expect(client.heroes.replace(key, { height: -1 })).rejects.toMatchObject({ errors: [{ field: "height" }] });
    await client.heroes.delete(key);
    const history = await client.heroes.history(key);
    expect(history.map(({ action }) => action)).toEqual(["deleted", "changed", "created"]);
    expect((await client.with({ txId: history[2]["tx-id"] }).heroes.get(key)).item).toEqual({ name: key, height: 1 });
  });
});

describe("the query builder", () => {
  it("aggregates, orders and pages", async () => {
    const count = aggregate("count", power);
    const ranking = find(name, count).where(fact(hero, "name", name), fact(hero, "powers", power));
    const text = "[:find ?n (count ?p) :where [?h :name ?n] [?h :powers ?p] :order-by (count ?p) :desc ?n]";
    const page = ranking.orderBy(count, "desc").orderBy(name).offset(1).limit(3);
    expect(await client.q(page)).toEqual((await client.q(text)).slice(1, 4));
  });

  it("has inputs, recursive rules, negation and pull", async () => {
    const between = variable("between");
    const rows = await client.q(
      find(pull(other, ["name", { publisher: ["name"] }]))
        .givenAny(name, ["Batman"])
        .where(
          fact(hero, "name", name),
          clause.rule("foe", hero, other),
          clause.not(fact(other, "alignment", kw("good"))),
        )
        .rule("foe", [hero, other], fact(hero, "nemesis", other))
        .rule("foe", [hero, other], clause.rule("foe", hero, between), fact(between, "nemesis", other)),
    );
    expect(rows).toContainEqual([{ name: "Joker", publisher: [{ name: "DC Comics" }] }]);
  });

  it.each(["?name", ":name", '"] [?x'])("keeps the text %s a value", async (text) => {
    expect(await client.q(find(hero).where(fact(hero, "name", text)))).toEqual([]);
    expect(
      await client.q(
        find(other)
          .given(name, text)
          .where(clause.bind(other, "str", name, "!")),
      ),
    ).toEqual([[`${text}!`]]);
  });
});

describe("the transaction builder", () => {
  it("puts over a range, matches, deletes and evicts", async () => {
    const id = kw("ember");
    const document = { "xt/id": id, "test/tags": new Set([kw("a")]) };
    const [start, end] = [new Date("2001-01-01"), new Date("2002-01-01")];
    expect(await client.documents.submit(transaction().match(id, null).put(document, { start, end }))).toMatchObject({
      committed: true,
    });
    expect(await client.with({ validTime: start }).documents.get(id)).toEqual(document);
    expect(await client.documents.history(id)).toMatchObject([
      { validTime: start, document },
      { validTime: end, document: null },
    ]);
    const refused = await client.documents.submit(transaction().match(id, document).delete(id, { start }));
    expect(refused).toMatchObject({ committed: false, abortReason: expect.any(String) });
    await client.documents.submit(transaction().evict(id));
    expect(await client.documents.history(id)).toEqual([]);
  });
});

describe("the client's errors", () => {
  it("carry the server's code and place", async () => {
    const error = await client.q("[:find ?x\n :where [(incc 1) ?x]]").catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ApiError);
    expect(error).toMatchObject({
      status: 400,
      code: "unknown-function",
      line: 2,
      hint: expect.stringContaining("inc"),
    });
    await expect(client.with({ token: undefined }).names()).rejects.toMatchObject({
      status: 401,
      code: "missing-token",
    });
    await expect(client.with({ token: "x" }).documents.get(1)).rejects.toMatchObject({ status: 401 });
  });

  it("tell a silent server from one that is gone", async () => {
    const silent = createServer(() => {}).listen(0, "127.0.0.1");
    await once(silent, "listening");
    const url = `http://127.0.0.1:${silent.address().port}`;
    await expect(createClient({ url, timeoutMs: 50 }).names()).rejects.toBeInstanceOf(TimeoutError);
    const dropped = createClient({ url }).names();
    silent.once("request", (request) => request.socket.destroy());
    await expect(dropped).rejects.toBeInstanceOf(NetworkError);
    silent.closeAllConnections();
    silent.close();
  });
});

describe("in a browser", () => {
  it("the client and the engine both run", async () => {
    const contents = 'export * from "./lib/client/index.ts"; export { q } from "./lib/datalog/index.ts";';
    const bundle = await build({ stdin: { contents, resolveDir: "." }, bundle: true, write: false, globalName: "lib" });
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.goto(`${server.url}/api/health`);
    const script = `(async () => { ${bundle.outputFiles[0].text}
      const names = await lib.createClient({ url: location.origin, token: ${JSON.stringify(token)} }).names();
      return lib.q('[:find [?n ...] :in [?n ...] :where [(re-matches #"Stor." ?n)]]', names); })()`;
    expect(await page.evaluate(script)).toEqual(["Storm"]);
  });
});

describe("the manual's example", () => {
  it("runs", async () => {
    const blocks = [...readFileSync("docs/reference/client.md", "utf8").matchAll(/```ts\n([^]*?)```/g)].map(
      ([, code]) => code,
    );
    const contents = `${blocks.join("\n")}\nexport { ranking, earlier };`
      .replace("hero-explorer/client", "./lib/client/index.ts")
      .replace('url: "http://127.0.0.1:3000"', `url: "${server.url}", token: "${token}"`);
    const bundle = await build({
      stdin: { contents, resolveDir: ".", loader: "ts" },
      bundle: true,
      write: false,
      format: "esm",
    });
    const example = await import(
      `data:text/javascript;base64,${Buffer.from(bundle.outputFiles[0].text).toString("base64")}`
    );
    expect(example.ranking).toHaveLength(5);
    expect(example.earlier).toMatchObject({ motto: "Burn bright" });
  });
});
