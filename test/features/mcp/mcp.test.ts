import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { send } from "../../helpers/resources.ts";
import { startWithShops } from "../../helpers/shop-tables.ts";
import { startTestSystem, type TestSystem } from "../../helpers/system.ts";
import { tokenIssuer } from "../../helpers/tokens.ts";

async function connect(to: TestSystem, headers = {}) {
  const connected = new Client({ name: "test", version: "1" });
  const fetch = (url, init) => to.api.handle(new Request(url, init));
  await connected.connect(
    new StreamableHTTPClientTransport(new URL("http://localhost/mcp"), { fetch, requestInit: { headers } }),
  );
  return connected;
}

let system: TestSystem;
let client: Client;
beforeAll(async () => {
  system = await startWithShops({ env: { QUERY_MAX_ROWS: "50" } });
  const query = "[:find ?name :in $ ?tier :where [?s :shops/tier ?tier] [?s :shops/name ?name]]";
  await system.call("saveQuery", { params: { name: "by-tier" }, body: { query } });
  client = await connect(system);
});
afterAll(async () => {
  await client.close();
  await system.stop();
});

describe("the MCP endpoint", () => {
  const CALLS = [
    ["list_tables", {}, { tables: expect.arrayContaining([expect.objectContaining({ name: "orders", rows: 6 })]) }],
    [
      "describe_table",
      { table: "owners" },
      { key: "name", fields: [{ attribute: "owners/name" }, {}], examples: [{ name: "Ida" }] },
    ],
    [
      "list_rows",
      { table: "orders", where: { id: ["gt:1", "lt:4"] }, fields: ["id"] },
      { items: [{ id: 2 }, { id: 3 }] },
    ],
    ["search", { q: "anvl" }, { items: [{ name: "Anvil" }] }],
    [
      "aggregate",
      { table: "orders", "group-by": ["shop.tier"], measure: ["sum:amount"], where: { region: "north" } },
      { items: [{ "shop.tier": "gold", "sum:amount": 0.3 }] },
    ],
    [
      "query",
      { query: "[:find ?n :in $ ?p :where [?h :powers ?p] [?h :name ?n]]", args: ["fire"] },
      { rows: [["Cinder"]] },
    ],
    ["list_saved_queries", {}, { items: [{ name: "by-tier", parameters: [{ name: "tier" }] }] }],
    [
      "run_saved_query",
      { name: "by-tier", parameters: { tier: "gold" }, limit: 1 },
      { items: [{ name: "Mill" }], total: 2 },
    ],
  ] as const;

  it("lists its tools, all of which only read", async () => {
    const { tools } = await client.listTools();
    expect(tools.map(({ name, annotations }) => [name, annotations.readOnlyHint])).toEqual(
      CALLS.map(([name]) => [name, true]),
    );
  });

  it.each(CALLS)("answers %s", async (name, input, expected) => {
    const { content, structuredContent } = await client.callTool({ name, arguments: input });
    expect(JSON.parse(content[0].text)).toMatchObject(expected);
    expect(structuredContent).toEqual(JSON.parse(content[0].text));
  });

  it.each([
    ["query", { query: "[:find ?nmae :where [_ :name ?name]]" }, "Did you mean ?name?"],
    ["query", { query: "[:find ?n :where [(range 51) [?n ...]]]" }, "QUERY_MAX_ROWS"],
    ["aggregate", { table: "orders", measure: ["sum:amuont"] }, "Did you mean amount?"],
    ["list_rows", { table: "orders", limit: 5000 }, "MAX_PAGE_SIZE"],
    ["list_rows", { table: "events" }, 'no resource named "events"'],
    ["describe_table", { table: "orders", "tx-id": 0 }, 'no resource named "orders"'],
  ])("passes on why %s refuses %j", async (name, input, text) => {
    const result = await client.callTool({ name, arguments: input });
    expect(result).toMatchObject({ isError: true, content: [{ text: expect.stringContaining(text) }] });
  });

  it("answers malformed JSON as the protocol says", async () => {
    const { status, body } = await system.request("/mcp", { method: "POST", body: "{" });
    expect([status, body.error.code]).toEqual([400, -32700]);
  });

  it("needs a reader, and counts each message of a batch against the rate limit", async () => {
    const { JWKS, sign } = await tokenIssuer();
    const guarded = await startTestSystem({ env: { JWKS, ROLES_CLAIM: "roles", RATE_LIMIT: "10" } });
    onTestFinished(guarded.stop);
    const as = async (role: string) => ({ authorization: `Bearer ${await sign({ sub: role, roles: [role] })}` });
    await expect(connect(guarded)).rejects.toMatchObject({ code: 401 });
    await expect(connect(guarded, await as("visitor"))).rejects.toMatchObject({ code: 403 });
    const reader = await connect(guarded, await as("reader"));
    onTestFinished(() => reader.close());
    expect((await reader.callTool({ name: "list_tables", arguments: {} })).structuredContent).toEqual({ tables: [] });
    const batch = Array.from({ length: 11 }, (_, id) => ({ jsonrpc: "2.0", id, method: "ping" }));
    expect((await send(guarded, "POST", "/mcp", batch, await as("editor"))).status).toBe(429);
  });
});
