import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { Agent, get, request } from "node:http";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { expectPageMeetsBars, launchBrowser, openPage, takeFaults } from "../helpers/browser.ts";
import { CLI, startTestServer } from "../helpers/server.ts";
import { SLOW_QUERY } from "../helpers/slow-query.ts";
import { tokenIssuer } from "../helpers/tokens.ts";

async function start(options?: Parameters<typeof startTestServer>[0]) {
  const server = await startTestServer(options);
  onTestFinished(async () => void (await server.stop()));
  return server;
}

const post = (url: string, body: unknown, init: RequestInit = {}) =>
  fetch(url, { method: "POST", body: JSON.stringify(body), ...init });

const activeQueries = async (url: string) =>
  (await fetch(`${url}/_xtdb/active-queries`, { headers: { accept: "application/json" } })).json();

describe("the server", () => {
  it("guards its pages with a content security policy and a check of the host name", async () => {
    const { url } = await start();
    const page = await fetch(`${url}/dashboard`);
    const nonce = /'nonce-(.+?)'/.exec(page.headers.get("content-security-policy"))[1];
    expect(await page.text()).toContain(`nonce="${nonce}"`);
    const foreign = await new Promise((done) =>
      get(`${url}/dashboard`, { headers: { host: "rebound.example" } }, (res) => done(res.resume().statusCode)),
    );
    expect(foreign).toBe(403);
    expect((await fetch(`${url}/heroes/%E0%A4%A`)).status).toBe(400);
    expect((await fetch(`${url}/no-such-page`)).status).toBe(404);
  });

  it("compresses the API's answers and Swagger UI for a client that accepts it, but no event stream", async () => {
    const { url } = await start();
    const encodingOf = async (path: string, accepted: string) => {
      const { headers, body } = await fetch(url + path, { headers: { "accept-encoding": accepted } });
      expect((await body.getReader().read()).value.length).toBeGreaterThan(0);
      return headers.get("content-encoding");
    };
    for (const path of ["/query/names", "/api/heroes?format=csv", "/swagger-ui/swagger-ui.css"]) {
      expect([await encodingOf(path, "gzip"), await encodingOf(path, "identity")]).toEqual(["gzip", null]);
    }
    expect(await encodingOf("/api/events", "gzip")).toBeNull();
  });

  it("logs each request at the debug level, without its query string or headers", async () => {
    const server = await start({ env: { LOG_LEVEL: "debug" }, args: ["--empty"] });
    await fetch(`${server.url}/query/hero?name=s3cret`, { headers: { authorization: "Bearer s3cret" } });
    const line = await vi.waitUntil(() => /^.*"request".*$/m.exec(server.output())?.[0], 30_000);
    expect(JSON.parse(line)).toMatchObject({ level: "debug", method: "GET", path: "/query/hero", status: 404 });
    expect(server.output()).not.toContain("s3cret");
  });

  it("keeps a connection usable after refusing a body midway, or a method", async () => {
    const { url } = await start({ env: { MAX_BODY_MB: "1" }, args: ["--empty"] });
    const agent = new Agent({ keepAlive: true, maxSockets: 1 });
    onTestFinished(() => agent.destroy());
    const send = async (method: string, path: string, chunk?: Buffer) => {
      const req = request(url + path, { method, agent });
      if (chunk) req.write(chunk);
      const [res] = await once(req.end(), "response");
      await once(res.resume(), "end");
      return res.statusCode;
    };
    expect(await send("POST", "/query/q", Buffer.alloc(20_000_000, " "))).toBe(413);
    expect([await send("TRACE", "/api/heroes"), await send("PROPFIND", "/dashboard")]).toEqual([405, 405]);
    expect(await send("GET", "/api/health")).toBe(200);
  });

  it("answers others during a long query, and stops it when its client leaves", async () => {
    const { url } = await start({ env: { QUERY_TIMEOUT_MS: "600000" } });
    const leaving = new AbortController();
    const asked = post(`${url}/query/q`, SLOW_QUERY, { signal: leaving.signal }).catch(() => "left");
    await vi.waitFor(async () => expect(await activeQueries(url)).toHaveLength(1), 30_000);
    leaving.abort();
    expect(await asked).toBe("left");
    await vi.waitFor(async () => expect(await activeQueries(url)).toEqual([]), 30_000);
  });

  it("on SIGTERM finishes the requests under way, ends event streams and exits", async () => {
    const server = await start({ env: { QUERY_TIMEOUT_MS: "3000" } });
    const events = await fetch(`${server.url}/api/events`);
    const asked = post(`${server.url}/query/q`, SLOW_QUERY);
    await vi.waitFor(async () => expect(await activeQueries(server.url)).toHaveLength(1), 30_000);
    expect(await server.stop()).toBe(0);
    expect((await (await asked).json()).detail).toContain("QUERY_TIMEOUT_MS");
    await expect(events.text()).resolves.toBeTypeOf("string");
  });

  it("goes on answering, and still stops, once nobody reads its log", async () => {
    const server = await start({ env: { LOG_LEVEL: "debug" }, args: ["--empty"] });
    server.child.stderr.destroy();
    for (let count = 0; count < 3; count++) expect((await fetch(`${server.url}/api/health`)).status).toBe(200);
    expect(await server.stop()).toBe(0);
  });

  it("stops when the npm that started it is stopped", async () => {
    const { folder } = await start({ args: ["--empty"] });
    const env = { ...process.env, PORT: "0", DATABASE_URL: `file:${folder}/other.db` };
    const npm = spawn("npm", ["start", "--ignore-scripts", "--", "--empty"], { env });
    let output = "";
    for (const stream of [npm.stdout, npm.stderr]) stream.on("data", (chunk) => (output += chunk));
    await vi.waitFor(() => expect(output).toContain("is ready"), 120_000);
    npm.kill("SIGTERM");
    // The pipes close only once the server, which shares them, has gone too.
    await once(npm, "close");
    expect(output).toContain('"msg":"stopping"');
  });

  it("sees what a command stores beside it", async () => {
    const { url, folder } = await start({ args: ["--empty"] });
    const names = async () => (await fetch(`${url}/query/names`)).json();
    expect(await names()).toEqual([]);
    expect(spawnSync(process.execPath, [CLI, "seed"], { cwd: folder, env: {} }).status).toBe(0);
    await vi.waitFor(async () => expect(await names()).toContain("Storm"), 30_000);
  });

  it("says in one line why it cannot start", async () => {
    const { url, folder } = await start({ args: ["--empty"] });
    const fail = (env: Record<string, string>) => {
      const { status, stderr } = spawnSync(process.execPath, [CLI, "serve"], { cwd: folder, env, encoding: "utf8" });
      return [status, stderr];
    };
    const { port } = new URL(url);
    expect(fail({ PORT: port })).toEqual([1, `Error: Port ${port} on 127.0.0.1 is in use. Set PORT to another.\n`]);
    expect(fail({ MAX_BINS: "many" })).toEqual([1, expect.stringMatching(/^Error: MAX_BINS must be .*\n$/)]);
  });

  it("under JWKS shows no page until a token is given", async () => {
    const issuer = await tokenIssuer();
    const { url } = await start({ env: { JWKS: issuer.JWKS } });
    for (const headers of [{}, { rsc: "1" }]) {
      const locked = await fetch(`${url}/heroes/Storm`, { headers });
      expect(await locked.text()).not.toContain("Ororo");
    }
    expect((await fetch(`${url}/heroes/Storm`)).status).toBe(401);

    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const page = await openPage(browser, `${url}/heroes/Storm`);
    expect(takeFaults(page)).toEqual([expect.stringContaining("401")]);
    await expectPageMeetsBars(page);
    await page.getByLabel("Token").fill("nonsense");
    await page.getByRole("button", { name: "Sign in" }).click();
    await page.getByText("The bearer token is not valid").waitFor();
    await page.getByLabel("Token").fill(await issuer.sign());
    await page.getByRole("button", { name: "Sign in" }).click();
    await page.getByText("Ororo").first().waitFor();
    expect(page.url()).toBe(`${url}/heroes/Storm`);
  });
});
