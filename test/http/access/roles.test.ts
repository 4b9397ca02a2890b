import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { identityOf, roleOf } from "../../../lib/http/access/roles.ts";
import { readSettings } from "../../../lib/support/settings.ts";
import { startTestSystem, type TestSystem } from "../../helpers/system.ts";
import { tokenIssuer } from "../../helpers/tokens.ts";

const { JWKS, sign } = await tokenIssuer();
const as = async (role: string) => ({ authorization: `Bearer ${await sign({ sub: role, roles: [role] })}` });

let system: TestSystem;
let roleShown: Map<string, string | undefined>;
beforeAll(async () => {
  system = await startTestSystem({ heroes: true, env: { JWKS, ROLES_CLAIM: "roles", ADMINS: "root@example.org" } });
  const { paths } = (await system.call("openApi", { headers: await as("reader") })).body;
  const operations = Object.values(paths).flatMap((methods) => Object.values(methods));
  roleShown = new Map(operations.map((operation) => [operation.operationId, operation["x-role"]]));
});
afterAll(() => system.stop());

describe("the whole route table", () => {
  it.each([
    ["a stranger", undefined, 401, []],
    ["a person with no role", "visitor", 403, []],
    ["a reader", "reader", 403, ["reader"]],
    ["an editor", "editor", 403, ["reader", "editor"]],
    ["an admin", "admin", 403, ["reader", "editor", "admin"]],
  ])("lets %s call just the routes that OpenAPI gives that role", async (_, role, refusal, held) => {
    const headers = role ? await as(role) : {};
    const routes = (await system.api.table()).routes.filter(({ name }) => roleShown.get(name) !== undefined);
    expect(routes.length).toBeGreaterThan(100);
    const before = system.store.latest();
    const wrong = [];
    for (const { name, example } of routes) {
      const { status } = await system.call(name, { ...example, headers: { ...example?.headers, ...headers } });
      const isRight = held.includes(roleShown.get(name)) ? ![401, 403, 500].includes(status) : status === refusal;
      if (!isRight) wrong.push(`${name}: ${status}`);
    }
    expect(wrong).toEqual([]);
    if (!held.includes("editor")) expect(system.store.latest()).toEqual(before);
  });

  it("gives each kind of route its role", () => {
    const expected = {
      health: undefined,
      names: "reader",
      events: "reader",
      metrics: "reader",
      importDataset: "editor",
      loadDataByGet: "editor",
      "xtdb.submitTx": "editor",
      deleteDataset: "admin",
    };
    expect(Object.keys(expected).map((name) => [name, roleShown.has(name) ? roleShown.get(name) : "no route"])).toEqual(
      Object.entries(expected),
    );
  });

  it("hides the generated routes from a person with no role, and tells them whom to ask", async () => {
    const headers = await as("visitor");
    expect((await system.call("openApi", { headers })).body.paths).not.toHaveProperty("/api/heroes");
    expect((await system.request("/api/no-such-dataset", { headers })).body).toMatchObject({
      status: 403,
      code: "missing-role",
      detail: "This request needs the reader role, and visitor has no role.",
      hint: "Ask root@example.org for it.",
    });
    expect((await system.call("session")).body.contact).toBeNull();
  });
});

describe("a transaction", () => {
  const submit = async (role: string, operations: string, route = "xtdb.submitTx") =>
    system.call(route, {
      body: route.startsWith("old") ? `[${operations}]` : `{:tx-ops [${operations}]}`,
      headers: { ...(await as(role)), "content-type": "application/edn" },
    });

  beforeAll(async () => {
    const stored = await submit(
      "admin",
      `[:xtdb.api/put {:xt/id :lamp}]
       [:xtdb.api/put {:xt/id :run :xt/fn (fn [ctx operation] [operation])}]
       [:xtdb.api/put {:xt/id :catalogued :dataset/name "catalogued"}]
       [:xtdb.api/put {:xt/id :column :dataset.column/field "n"}]`,
    );
    expect([stored.status, stored.headers.get("abort-reason")]).toEqual([202, null]);
  });

  it.each([
    "[:xtdb.api/evict :lamp]",
    "[:xtdb.api/put {:xt/id :mine :xt/fn (fn [ctx] [])}]",
    "[:xtdb.api/put {:xt/id :mine :crux.db/fn (fn [ctx] [])}]",
    "[:xtdb.api/cas nil {:xt/id :mine :xt/fn (fn [ctx] [])}]",
    "[:xtdb.api/put {:xt/id :run}]",
    '[:xtdb.api/delete :run #inst "2999-01-01"]',
    "[:xtdb.api/delete :catalogued]",
    "[:xtdb.api/delete :column]",
  ])("of an editor may not %s, itself or through a function", async (operation) => {
    const before = system.store.latest();
    const called = `[:xtdb.api/fn :run ${operation}]`;
    for (const attempt of [operation, called, `[:xtdb.api/fn :run ${called}]`]) {
      const { status, text } = await submit("editor", `[:xtdb.api/put {:xt/id :first}] ${attempt}`);
      expect([status, text]).toEqual([403, expect.stringContaining("needs the admin role")]);
    }
    expect(system.store.latest()).toEqual(before);
  });

  it.each(["crux.submitTx", "oldCrux.submitTx"])("of an editor may not evict through %s", async (route) => {
    expect((await submit("editor", "[:crux.tx/evict :lamp]", route)).status).toBe(403);
  });

  it("may call a function that stays within the caller's role", async () => {
    for (const [role, operation] of [
      ["editor", "[:xtdb.api/put {:xt/id :lamp :lit true}]"],
      ["admin", "[:xtdb.api/evict :lamp]"],
    ]) {
      const { status, headers } = await submit(role, `[:xtdb.api/fn :run ${operation}]`);
      expect([status, headers.get("abort-reason")]).toEqual([202, null]);
    }
  });

  it("records who wrote it, also when it imports a file", async () => {
    const token = await sign({ sub: "7f3a", email: "ada@example.org", email_verified: true, roles: "editor" });
    const headers = { authorization: `Bearer ${token}` };
    await system.call("importDataset", { query: { name: "notes" }, body: "id,n\n1,2\n", headers });
    await system.request("/api/notes/1", { method: "PATCH", body: '{"n": 3}', headers });
    const { items } = (await system.call("transactions", { query: { limit: 2 }, headers })).body;
    const author = { user: "7f3a", "user-name": "ada@example.org" };
    expect(items.map(({ origin }) => origin)).toMatchObject([
      { kind: "route", ...author },
      { kind: "files", ...author },
    ]);
  });
});

describe("a person's role", () => {
  const ada = { sub: "7f3a", email: "Ada@Example.org", email_verified: true };

  it.each([
    [{}, {}, "admin"],
    [{ ROLES_CLAIM: "scope" }, { scope: "openid reader editor" }, "editor"],
    [{ ROLES_CLAIM: "scope" }, { scope: "read administrator" }, undefined],
    [{ ROLES_CLAIM: "groups" }, { groups: ["not admin", { admin: true }, ["admin"]] }, undefined],
    [{ ROLES_CLAIM: "realm_access.roles" }, { realm_access: { roles: ["admin", "reader"] } }, "admin"],
    [{ ROLES_CLAIM: "realm_access.roles" }, { realm_access: null, roles: ["admin"] }, undefined],
    [{ ROLES_CLAIM: "https://example.org/app.roles" }, { "https://example.org/app": { roles: "reader" } }, "reader"],
    [{ ROLES_CLAIM: "roles", EDITORS: "7f3a" }, { ...ada, roles: ["reader"] }, "editor"],
    [{ READERS: "@example.org", ADMINS: "x, ada@example.org" }, ada, "admin"],
    [{ READERS: "@example.org" }, { ...ada, email_verified: "true" }, "reader"],
    [{ READERS: "@example.org, ada@example.org" }, { ...ada, email_verified: "false" }, undefined],
    [{ READERS: "ada@example.org" }, { sub: "1", email: "ada@example.org" }, undefined],
    [{ READERS: "ada@example.org" }, { sub: "1", preferred_username: "ada@example.org" }, undefined],
    [{ READERS: "@example.org" }, { ...ada, email: "ada@not-example.org" }, undefined],
    [{ READERS: "@example.org" }, { ...ada, email: "ada@example.org.test" }, undefined],
    [{ READERS: "@example.org" }, { sub: "@example.org" }, undefined],
    [{ READERS: "kit@example.org" }, { ...ada, email: "\u212Ait@example.org" }, undefined],
    [{ READERS: "7F3A" }, ada, undefined],
  ])("under %j and with the claims %j is %s", (env, claims, role) => {
    const settings = readSettings({ JWKS, ...env });
    expect(roleOf(identityOf(claims, settings), settings)).toBe(role);
  });

  it("is at least reader under PUBLIC_READS", async () => {
    const open = await startTestSystem({ env: { JWKS, ROLES_CLAIM: "roles", PUBLIC_READS: "true" } });
    onTestFinished(open.stop);
    const headers = await as("visitor");
    expect((await open.call("datomCount", { headers })).status).toBe(200);
    expect((await open.call("loadSchemas", { headers })).status).toBe(403);
    expect((await open.call("loadSchemas")).status).toBe(401);
  });
});
