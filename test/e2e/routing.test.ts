import { existsSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { fixedRoutes } from "../../lib/server/features.ts";
import { PACKAGE_ROOT } from "../../lib/support/package-root.ts";
import { startTestServer, type TestServer } from "../helpers/server.ts";

let server: TestServer;
beforeAll(async () => void (server = await startTestServer({ args: ["--empty"] })));
afterAll(() => server?.stop());

const ask = (path: string, init?: RequestInit) => fetch(server.url + path, { redirect: "manual", ...init });

describe("Next.js's router", () => {
  it("takes every path of the route table to a route handler, and past proxy.ts", async () => {
    for (const { method, path } of fixedRoutes.filter(({ path }) => path !== "/")) {
      const { headers } = await ask(path.replace(/\{.*?\}/g, "x"), { method: "OPTIONS" });
      expect(headers.get("allow"), `${path} needs a route.ts in app/`).toContain(method);
      expect(headers.get("content-security-policy"), `proxy.ts's matcher must leave out ${path}`).toBeNull();
    }
  });

  it("has a file for each /query route", () => {
    const paths = fixedRoutes.map(({ path }) => path).filter((path) => path.startsWith("/query/"));
    expect(paths).toContain("/query/load-data");
    expect(paths.filter((path) => !existsSync(join(PACKAGE_ROOT, "app", path, "route.ts")))).toEqual([]);
  });

  it("gives the root to an old Crux client, and Swagger UI to a browser", async () => {
    for (const name of ["accept", "content-type"]) {
      expect(await (await ask("/", { headers: { [name]: "application/edn" } })).text()).toContain(":crux.version/");
    }
    expect(await (await ask("/")).text()).toContain("Every route, ready to try");
  });

  it("hands a route its path and query as they were sent", async () => {
    const query = { path: "a/b", name: "x y", routePath: "1", "tx-id": "0" };
    const dump = await (await ask(`/basic/dump/?${new URLSearchParams(query)}`)).json();
    expect([dump.path, dump.query]).toEqual(["/basic/dump/", query]);

    const keys = ["a/b", "100%", "x.rsc", "x.json", "a\\b", "é ?#", "index", "_next"];
    const body = ["id,n", ...keys.map((key, i) => `${key},${i}`)].join("\n");
    const upload = { method: "POST", headers: { "content-type": "text/csv" }, body };
    expect((await ask("/api/datasets?name=odd&key=id", upload)).status).toBe(201);
    for (const id of keys) {
      expect(await (await ask(`/api/odd/${encodeURIComponent(id)}`)).json()).toMatchObject({ id });
      expect([id, (await ask(`/data/odd/${encodeURIComponent(id)}`)).status]).toEqual([id, 200]);
    }
  });

  it("leaves the API's errors to the API", async () => {
    const codeOf = async (path: string, init?: RequestInit) => (await (await ask(path, init)).json()).code;
    expect(await codeOf("/query/nmaes")).toBe("unknown-route");
    expect(await codeOf("/api")).toBe("unknown-route");
    expect(await codeOf("/query/names", { method: "DELETE" })).toBe("wrong-method");
    expect(await codeOf("/api/heroes/%E0%A4%A")).toBe("invalid-path");
  });

  it("redirects a page with a trailing slash, and forbids sniffing everywhere", async () => {
    const { status, headers } = await ask("/learn/?a=1");
    expect([status, new URL(headers.get("location"), server.url).href]).toEqual([308, `${server.url}/learn?a=1`]);
    for (const path of ["/learn", "/api/health", "/tx-log", "/icon.svg"]) {
      expect((await ask(path)).headers.get("x-content-type-options")).toBe("nosniff");
    }
  });
});
