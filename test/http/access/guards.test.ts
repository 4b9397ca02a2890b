import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { UnsecuredJWT } from "jose";
import { describe, expect, it, onTestFinished } from "vitest";
import { loadHeroFiles } from "../../../lib/features/heroes/load/index.ts";
import { isWrite } from "../../../lib/http/access/authorize.ts";
import type { Route } from "../../../lib/http/route.ts";
import { startTestSystem, type TestSystem } from "../../helpers/system.ts";
import { tokenIssuer } from "../../helpers/tokens.ts";

async function start(env: Record<string, string> = {}) {
  const system = await startTestSystem({ env });
  onTestFinished(system.stop);
  return system;
}

/** Sends the example of every route that `wanted` picks, and lists those that did not answer `status`. */
async function exceptions(system: TestSystem, wanted: (route: Route) => boolean, status: number, headers = {}) {
  await loadHeroFiles(system.store, [system.settings.HERO_DATA_DIR], {});
  const before = system.store.latest();
  const routes = (await system.api.table()).routes.filter(wanted);
  expect(routes.length).toBeGreaterThan(10);
  const others = [];
  for (const { name, example } of routes) {
    if ((await system.call(name, { ...example, headers })).status !== status) others.push(name);
  }
  expect(system.store.latest()).toEqual(before);
  return others.sort();
}

const writes = ({ access }: Route) => isWrite(access);

describe("the whole route table", () => {
  it("needs a token under JWKS, but for the routes that show no data", async () => {
    const system = await start({ JWKS: (await tokenIssuer()).JWKS });
    expect(await exceptions(system, () => true, 401)).toEqual([
      "dump",
      "health",
      "hello",
      "openApi",
      "session",
      "signOut",
    ]);
    const { body } = await system.call("openApi");
    expect(body.components.securitySchemes.bearer.scheme).toBe("bearer");
    expect(body.paths).not.toHaveProperty("/api/heroes");
    expect((await system.request("/api/no-such-dataset")).status).toBe(401);
  });

  it("needs a token only to write under PUBLIC_READS", async () => {
    const system = await start({ JWKS: (await tokenIssuer()).JWKS, PUBLIC_READS: "true" });
    expect(await exceptions(system, writes, 401)).toEqual([]);
    expect((await system.call("names")).status).toBe(200);
  });

  it.each([{ READ_ONLY: "true" }, { HOST: "0.0.0.0" }])("refuses every write under %o", async (env) => {
    expect(await exceptions(await start(env), writes, 403)).toEqual([]);
  });

  it.each([
    { "sec-fetch-site": "cross-site" },
    { "sec-fetch-site": "same-site" },
    { origin: "https://elsewhere.example", host: "localhost" },
    { origin: "null", host: "localhost" },
    { referer: "http://localhost:9/page", host: "localhost" },
  ])("refuses every write that comes with %o", async (headers) => {
    expect(await exceptions(await start(), writes, 403, headers)).toEqual([]);
  });

  it("refuses a foreign host name on loopback", async () => {
    expect(await exceptions(await start(), () => true, 403, { host: "rebound.example:3000" })).toEqual([]);
  });
});

describe("tokens", () => {
  it("checks the signature, expiry, issuer and audience", async () => {
    const [ours, theirs] = [await tokenIssuer("RS256"), await tokenIssuer("RS256")];
    const system = await start({ JWKS: ours.JWKS, JWT_ISSUER: "us", JWT_AUDIENCE: "heroes" });
    const statusWith = async (token: string) =>
      (await system.call("datomCount", { headers: { authorization: `Bearer ${token}` } })).status;
    const good = { iss: "us", aud: "heroes" };
    expect(await statusWith(await ours.sign(good))).toBe(200);
    for (const bad of [{ exp: 1 }, { nbf: Date.now() }, { iss: "them" }, { aud: "villains" }]) {
      expect(await statusWith(await ours.sign({ ...good, ...bad }))).toBe(401);
    }
    expect(await statusWith(await theirs.sign(good))).toBe(401);
    expect(await statusWith(new UnsecuredJWT(good).encode())).toBe(401);
    expect(await statusWith("nonsense")).toBe(401);
  });

  it("reads keys from a file, tries each, and accepts the cookie that signing in sets", async () => {
    const [first, second] = [await tokenIssuer(), await tokenIssuer()];
    const file = join((await start()).folder, "keys.json");
    writeFileSync(file, JSON.stringify({ keys: [first.key, second.key] }));
    const system = await start({ JWKS: file });
    const signedIn = await system.call("signIn", { body: { token: await second.sign() } });
    const [cookie, ...attributes] = signedIn.headers.get("set-cookie").split("; ");
    expect(attributes).toContain("HttpOnly");
    expect((await system.call("session", { headers: { cookie } })).body).toMatchObject({
      user: "tester",
      "can-write": true,
    });
  });

  it.each(["{}", '{"keys": []}', '{"keys": [{"kty": "oct", "k": "c2VjcmV0"}]}', "/no/such/file"])(
    "does not start with JWKS=%s",
    (JWKS) => expect(startTestSystem({ env: { JWKS } })).rejects.toThrow(/^JWKS must be/),
  );

  it("is masked in the dump of a request", async () => {
    const headers = { authorization: "Bearer s3", cookie: "a=s3", "x-api-key": "s3", "x-colour": "red" };
    const { text, body } = await (await start()).call("dump", { headers, query: { access_token: "s3" } });
    expect(text).not.toContain("s3");
    expect(body.headers["x-colour"]).toBe("red");
  });
});

describe("other origins", () => {
  const headers = { origin: "https://friend.example", "sec-fetch-site": "cross-site" };

  it("get no CORS header unless listed", async () => {
    const answer = await (await start()).call("hello", { headers });
    expect(answer.headers.get("access-control-allow-origin")).toBeNull();
  });

  it("may read and write once listed", async () => {
    const system = await start({ CORS_ORIGINS: "https://other.example, https://friend.example" });
    const preflight = await system.request("/query/add", { method: "OPTIONS", headers });
    expect([preflight.status, preflight.headers.get("access-control-allow-methods")]).toEqual([204, "POST"]);
    const written = await system.request("/query/load-schemas", { method: "POST", headers });
    expect([written.status, written.headers.get("access-control-allow-origin")]).toEqual([200, headers.origin]);
  });

  it("may name a host that ALLOWED_HOSTS lists", async () => {
    const system = await start({ ALLOWED_HOSTS: "heroes.example" });
    expect((await system.call("hello", { headers: { host: "Heroes.example:443" } })).status).toBe(200);
  });
});

describe("PUBLIC_URL", () => {
  const PUBLIC_URL = "https://heroes.example:8443";

  it("settles which pages may write, whatever a proxy makes of Host", async () => {
    const system = await start({ PUBLIC_URL });
    const statusFrom = async (origin: string, host: string) =>
      (await system.call("loadSchemas", { headers: { origin, host } })).status;
    for (const host of ["heroes.example", "heroes.example:8443", "127.0.0.1:3000"]) {
      expect(await statusFrom(PUBLIC_URL, host)).toBe(200);
      expect(await statusFrom("https://heroes.example", host)).toBe(403);
      expect(await statusFrom("http://heroes.example:8443", host)).toBe(403);
    }
    expect(await statusFrom(PUBLIC_URL, "rebound.example")).toBe(403);
  });

  it.each([
    [{ PUBLIC_URL }, {}, true],
    [{ PUBLIC_URL: "http://heroes.example" }, { "x-forwarded-proto": "https" }, false],
    [{}, { "x-forwarded-proto": "https" }, true],
    [{}, {}, false],
  ])("under %o and with %o makes cookies secure: %s", async (env, headers, isSecure) => {
    const answer = await (await start(env)).call("signOut", { headers });
    expect(answer.headers.get("set-cookie").includes("; Secure")).toBe(isSecure);
  });
});
