import { pino } from "pino";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { z } from "zod";
import { kw, parseEdn } from "../../lib/edn/index.ts";
import { Api } from "../../lib/http/api.ts";
import { parseTransit } from "../../lib/http/formats/transit.ts";
import { defineRoute, pathOf } from "../../lib/http/route.ts";
import { integerParameter } from "../../lib/support/numbers.ts";
import { startTestSystem, type TestSystem } from "../helpers/system.ts";

const common = { tag: "Test", summary: "Test", access: "read", response: z.unknown() } as const;
const routes = [
  defineRoute({ ...common, name: "member", method: "GET", path: "/t/{key}", handle: ({ params }) => params }),
  defineRoute({ ...common, name: "literal", method: "GET", path: "/t/all", handle: () => "all" }),
  defineRoute({
    ...common,
    name: "echo",
    method: "POST",
    path: "/t/echo/body",
    body: z.unknown(),
    handle: ({ rawBody }) => rawBody,
  }),
  defineRoute({
    ...common,
    name: "count",
    method: "GET",
    path: "/t/count/up",
    query: z.object({ to: integerParameter(), cell: z.array(z.string()).default([]) }),
    response: z.array(z.array(z.unknown())),
    handle: ({ query }) => Array.from({ length: query.to }, (_, i) => [-i, kw("a/b"), ...query.cell]),
    toTable: (rows) => ({ columns: ["n", "=k"], rows: rows as unknown[][], name: 'a"b\r\n' }),
  }),
  defineRoute({
    ...common,
    name: "bug",
    method: "GET",
    path: "/t/a/bug",
    handle: () => {
      throw new TypeError("a secret");
    },
  }),
];

let system: TestSystem;
let api: Api;
const logged: string[] = [];

beforeAll(async () => {
  const log = pino({}, { write: (line) => logged.push(line) });
  system = await startTestSystem({ log, env: { MAX_BODY_MB: "1" } });
  api = new Api(system, routes, []);
});
afterAll(() => system.stop());

const send = (path: string, init?: RequestInit) => api.handle(new Request(`http://localhost${path}`, init));
const echo = (body: BodyInit, type: string, accept = type) =>
  send("/t/echo/body", {
    method: "POST",
    body,
    headers: { "content-type": type, accept },
    duplex: "half",
  } as RequestInit);

describe("dispatch", () => {
  it.each(["a/b", "100%", "<b>é</b>", "a b+c?#", "__proto__"])("carries %s through a path", async (key) => {
    expect(await (await send(pathOf(routes[0], { params: { key } }))).json()).toEqual({ key });
  });

  it("prefers a literal segment to a parameter", async () => {
    expect(await (await send("/t/all")).json()).toBe("all");
  });

  it("answers 404 with the nearest path, 405 with Allow, and 400 for a broken escape", async () => {
    expect(await (await send("/t/cuont/up")).json()).toMatchObject({ status: 404, hint: "Did you mean /t/count/up?" });
    const wrong = await send("/t/all", { method: "PUT" });
    expect([wrong.status, wrong.headers.get("allow")]).toEqual([405, "GET, HEAD"]);
    expect(await (await send("/t/%zz")).json()).toMatchObject({ status: 400, code: "invalid-path" });
  });

  it("answers HEAD without a body", async () => {
    const response = await send("/t/all", { method: "HEAD" });
    expect([response.status, await response.text()]).toEqual([200, ""]);
  });

  it.each([
    ["", "The parameter to is required."],
    ["?to=", "The parameter to must be a whole number."],
    ["?to=1.5", "The parameter to must be a whole number."],
  ])("names the parameter at fault in %j", async (search, detail) => {
    const response = await send(`/t/count/up${search}`);
    expect(response.headers.get("content-type")).toContain("application/problem+json");
    expect(await response.json()).toMatchObject({ status: 400, code: "invalid-parameter", detail });
  });

  it("logs a bug, and tells the client nothing of it", async () => {
    const response = await send("/t/a/bug?token=hunter2", { headers: { authorization: "Bearer hunter2" } });
    expect(response.status).toBe(500);
    expect(await response.text()).not.toContain("secret");
    expect(logged.join()).toContain("a secret");
    expect(logged.join()).not.toContain("hunter2");
  });
});

describe("formats", () => {
  const text = `{:a/b #{:x} :__proto__ [1 2.5 nil "~^x" 9007199254740993 (s \\c)] :at #inst "1963-09-01"
    :id #uuid "f81d4fae-7dec-11d0-a765-00a0c91e6bf6" :by {[1] #my/tag {:a/b ##Inf} "text" {1 :a/b}}}`;

  it("carries every kind of value from EDN to Transit and back", async () => {
    const transit = await (await echo(text, "application/edn", "application/transit+json")).text();
    expect(parseTransit(transit)).toEqual(parseEdn(text));
    const edn = await (await echo(transit, "application/transit+json", "application/edn")).text();
    expect(parseEdn(edn)).toEqual(parseEdn(text));
  });

  it("writes JSON by default, with bare keywords and ISO instants", async () => {
    const response = await echo('{:a/b #{:x} :at #inst "1963-09-01"}', "application/edn", "text/html");
    expect(await response.json()).toEqual({ "a/b": ["x"], at: "1963-09-01T00:00:00.000Z" });
  });

  it.each([
    ["application/json", '{\n"a" 1}', 400, "json-syntax"],
    ["application/edn", "{:a", 400, "edn-syntax"],
    ["application/transit+json", '["~#set",1]', 400, "transit-syntax"],
    ["application/transit+json", '["^ ","^0",1]', 400, "transit-syntax"],
    ["application/json", "[".repeat(201) + "]".repeat(201), 400, "nesting-limit"],
    ["application/edn", "[".repeat(100_000), 400, "nesting-limit"],
    ["application/json", new Uint8Array([0x22, 0xe9, 0x22]), 400, "invalid-encoding"],
    ["application/xml", "<a/>", 415, "unsupported-media-type"],
  ])("refuses a bad body of %s (%#)", async (type, body, status, code) => {
    expect(await (await echo(body, type, "application/json")).json()).toMatchObject({ status, code });
  });

  it("stops reading an endless body at the limit", async () => {
    const endless = new ReadableStream({ pull: (controller) => controller.enqueue(new Uint8Array(65536).fill(32)) });
    const problem = await (await echo(endless, "application/json")).json();
    expect(problem).toMatchObject({ status: 413, detail: expect.stringContaining("MAX_BODY_MB") });
  });

  it("streams a long array as valid JSON and EDN", async () => {
    expect(await (await send("/t/count/up?to=12345")).json()).toHaveLength(12345);
    const edn = await send("/t/count/up?to=12345", { headers: { accept: "application/edn; charset=utf-8" } });
    expect(parseEdn(await edn.text())).toHaveLength(12345);
  });

  it("keeps formulas as text and negative numbers as numbers in a table", async () => {
    const response = await send("/t/count/up?to=2&cell=%3D1%2B1&cell=-2.5&cell=@x,y&format=csv");
    expect(await response.text()).toBe(`n,'=k\n0,a/b,'=1+1,-2.5,"'@x,y"\n-1,a/b,'=1+1,-2.5,"'@x,y"\n`);
    expect(response.headers.get("content-disposition")).toBe('attachment; filename="a-b-.csv"');
  });

  it("offers a table as TSV and JSON Lines", async () => {
    const as = async (accept: string) => (await send("/t/count/up?to=1", { headers: { accept } })).text();
    expect(await as("text/tab-separated-values")).toBe("n\t'=k\n0\ta/b\n");
    expect(await as("application/x-ndjson")).toBe('{"n":0,"=k":"a/b"}\n');
  });
});
