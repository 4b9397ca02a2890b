import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { Agent, get, request } from "node:http";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { PACKAGE_ROOT } from "../../lib/support/package-root.ts";
import { launchBrowser, openPage, takeFaults } from "../helpers/browser.ts";
import { startUnderNext, type TestServer } from "../helpers/server.ts";
import { tokenIssuer } from "../helpers/tokens.ts";

const statusForHost = (url: string, host: string) =>
  new Promise((done) => get(url, { headers: { host } }, (res) => done(res.resume().statusCode)));

const patchStorm = (url: string, headers = {}) =>
  fetch(`${url}/api/heroes/Storm`, { method: "PATCH", body: '{"height": 181}', headers });

describe.each(["start", "dev"] as const)("next %s, with JWKS", (command) => {
  let server: TestServer;
  let bearer: { authorization: string };
  beforeAll(async () => {
    const issuer = await tokenIssuer();
    bearer = { authorization: `Bearer ${await issuer.sign()}` };
    server = await startUnderNext(command, { JWKS: issuer.JWKS, HOST: "127.0.0.1" });
  });
  afterAll(() => server?.stop());

  it("serves the seeded heroes to a token, by route and by page", async () => {
    for (const path of ["/query/hero?name=Storm", "/api/heroes/Storm", "/heroes/Storm"]) {
      const response = await fetch(server.url + path, { headers: bearer });
      expect([path, response.status, await response.text()]).toEqual([path, 200, expect.stringContaining("Ororo")]);
    }
    expect((await patchStorm(server.url, bearer)).status).toBe(200);
  });

  it("shows no data without one, in a page or in a payload", async () => {
    for (const path of ["/query/hero?name=Storm", "/api/heroes/Storm", "/heroes/Storm", "/heroes/Storm/"]) {
      for (const headers of [{}, { rsc: "1" }, { rsc: "1", "next-router-prefetch": "1" }]) {
        const response = await fetch(server.url + path, { headers });
        expect([path, response.status]).toEqual([path, 401]);
        expect(await response.text()).not.toContain("Ororo");
      }
    }
    expect((await patchStorm(server.url)).status).toBe(401);
    expect((await fetch(`${server.url}/swagger-ui/swagger-ui.css`)).status).toBe(200);
  });

  it("checks the host name and the origin of a write, and sets a content security policy", async () => {
    for (const path of ["/heroes/Storm", "/query/names"]) {
      expect(await statusForHost(server.url + path, "rebound.example")).toBe(403);
    }
    expect((await patchStorm(server.url, { ...bearer, origin: "https://other.example" })).status).toBe(403);
    const page = await fetch(`${server.url}/heroes/Storm`, { headers: bearer });
    const nonce = /'nonce-(.+?)'/.exec(page.headers.get("content-security-policy"))[1];
    expect(await page.text()).toContain(`nonce="${nonce}"`);
  });

  it("runs a page's scripts in a browser", async () => {
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const page = await openPage(browser, `${server.url}/heroes/Storm`, { extraHTTPHeaders: bearer });
    await page.getByText("Ororo").first().waitFor();
    expect(takeFaults(page)).toEqual([]);
  });
});

describe("next start", () => {
  it("counts as reachable from other machines unless HOST says otherwise, so it is read-only", async () => {
    const server = await startUnderNext("start");
    onTestFinished(async () => void (await server.stop()));
    expect(await (await patchStorm(server.url)).json()).toMatchObject({ status: 403, code: "read-only" });
    expect(await (await fetch(`${server.url}/query/names`)).json()).toContain("Storm");
    expect(server.output()).toContain("the server is read-only");
  });

  it("takes an upload of over 10 MB whole, frees a connection after a 413, and ends event streams to stop", async () => {
    const server = await startUnderNext("start", { HOST: "127.0.0.1" });
    const agent = new Agent({ keepAlive: true, maxSockets: 1 });
    onTestFinished(() => agent.destroy());
    const ask = async (padding: number) => {
      const req = request(`${server.url}/query/q`, { method: "POST", agent });
      req.write(Buffer.alloc(padding, " "));
      const [res] = await once(req.end(JSON.stringify({ query: '[:find ?e :where [?e :name "Storm"]]' })), "response");
      await once(res.resume(), "end");
      return res.statusCode;
    };
    expect([await ask(30_000_000), await ask(12_000_000)]).toEqual([413, 200]);

    const events = await fetch(`${server.url}/api/events`);
    await server.stop();
    await expect(events.text()).resolves.toContain("retry:");
  });

  it("says why it cannot start", () => {
    const args = ["node_modules/next/dist/bin/next", "start", "--hostname", "127.0.0.1", "--port", "0"];
    const env = { MAX_BINS: "many", NEXT_TELEMETRY_DISABLED: "1" };
    const outcome = spawnSync(process.execPath, args, { cwd: PACKAGE_ROOT, env, encoding: "utf8", timeout: 200_000 });
    expect(outcome).toMatchObject({ status: 1, stderr: expect.stringContaining("Error: MAX_BINS must be") });
  });
});
