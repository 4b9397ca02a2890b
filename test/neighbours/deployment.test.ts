import { readdirSync, utimesSync, writeFileSync } from "node:fs";
import { Agent } from "node:https";
import { join } from "node:path";
import { json, text } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { restoreStore } from "../../lib/store/index.ts";
import { launchBrowser, openPage } from "../helpers/browser.ts";
import { MANY_GROUPS, signInAs } from "../helpers/identity-provider.ts";
import { hasProgram } from "../helpers/programs.ts";
import { startTestSystem } from "../helpers/system.ts";
import { deploy } from "./deployment.ts";

describe.skipIf(!hasProgram("nginx"))("the deployment guide's two nodes behind nginx", () => {
  const stops: (() => unknown)[] = [];
  let site: Awaited<ReturnType<typeof deploy>>;
  let bearer: { authorization: string };

  beforeAll(async () => {
    site = await deploy(stops);
    bearer = { authorization: `Bearer ${await site.provider.sign({ sub: "program", roles: "editor" })}` };
  });
  afterAll(async () => {
    for (const stop of stops.reverse()) await stop();
  });

  const statusOf = async (...request: Parameters<typeof site.send>) =>
    (await site.send(...request)).resume().statusCode;

  it("start without a warning, and load the heroes once", async () => {
    for (const node of site.nodes) expect(node.output()).not.toMatch(/warn/i);
    expect(await json(await site.send("/api/transactions", { headers: bearer }))).toMatchObject({ total: 1 });
    expect(await statusOf("/query/names")).toBe(401);
  });

  it("let a person sign in and edit in a browser, with a session that holds on both", async () => {
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const page = await openPage(browser, `${site.url}/heroes/Storm/edit`, { ignoreHTTPSErrors: true });
    await signInAs(page, "editor");
    await page.getByLabel("Height (cm)").fill("181");
    await page.getByRole("button", { name: "Save" }).click();
    await page.getByRole("link", { name: "History", exact: true }).click();
    await page.getByText("by editor@example.org").waitFor();

    const cookies = await page.context().cookies(site.url);
    expect(cookies).toMatchObject([{ secure: true, httpOnly: true }]);
    const headers = { cookie: `${cookies[0].name}=${cookies[0].value}` };
    for (const node of site.nodes) {
      const metrics = await (await fetch(`${node.url}/metrics`, { headers })).text();
      expect(metrics).toMatch(/^hero_explorer_requests_total\{route="session",status="200",via="internal"\}/m);
    }
  });

  it("take a pasted token with 90 groups, and writes from our own pages only", async () => {
    const token = await site.provider.sign({ sub: "paster", roles: [...MANY_GROUPS, "editor"] });
    expect(token.length).toBeGreaterThan(4096);
    const pasted = await site.send("/api/session", { method: "POST" }, JSON.stringify({ token }));
    expect(await json(pasted)).toMatchObject({ role: "editor" });
    const cookie = pasted.headers["set-cookie"][0].split(";")[0];
    const writeFrom = (origin: string) =>
      statusOf("/api/heroes/Storm", { method: "PATCH", headers: { cookie, origin } }, '{"weight": 60}');
    // nginx sends a Host without the port, which is the second origin's host.
    expect([await writeFrom(site.url), await writeFrom("https://127.0.0.1")]).toEqual([200, 403]);
  });

  it("serve pages with long addresses, and redirect within the public one", async () => {
    for (const path of ["/", "/dashboard", "/powers", "/data", `/workbench?query=${"x".repeat(50_000)}`]) {
      expect([path.slice(0, 20), await statusOf(path, { headers: bearer })]).toEqual([path.slice(0, 20), 200]);
    }
    const { location } = (await site.send("/learn/?a=1")).resume().headers;
    expect(new URL(location, site.url).href).toBe(`${site.url}/learn?a=1`);
  });

  it("unpack a gzipped upload, refuse a large body in their own words, and pass on events at once", async () => {
    const events = await site.send("/api/events", { headers: bearer });
    let received = "";
    events.on("data", (chunk) => (received += chunk));
    const upload = { method: "POST", headers: { ...bearer, "content-encoding": "gzip" } };
    expect(await statusOf("/api/datasets?name=notes", upload, gzipSync("id,n\n1,2\n"))).toBe(201);
    await expect.poll(() => received, { timeout: 20_000 }).toContain("notes.csv");
    events.destroy();

    const query = { method: "POST", headers: { ...bearer, connection: "keep-alive" } };
    expect(await text(await site.send("/query/q", query, Buffer.alloc(17 * 1024 * 1024, " ")))).toContain(
      "MAX_BODY_MB",
    );
  });

  it("answer every read while one of them restarts", async () => {
    let restarted = false;
    const restart = site.nodes[0]
      .stop()
      .then(() => site.startNode(0))
      .finally(() => (restarted = true));
    const statuses = new Set();
    for (let i = 0; !restarted; i++) {
      // Each reader is a caller of its own, so that none meets the rate limit.
      const authorization = `Bearer ${await site.provider.sign({ sub: `reader-${i}`, roles: "reader" })}`;
      statuses.add(await statusOf("/query/datom-count", { headers: { authorization } }));
    }
    await restart;
    expect([...statuses]).toEqual([200]);
  });

  it("make a backup that restores, and drop those older than 30 days", async () => {
    const backups = join(site.folder, "backups");
    writeFileSync(join(backups, "old.db"), "");
    utimesSync(join(backups, "old.db"), new Date(0), new Date(0));
    await site.backUp();
    const files = readdirSync(backups).filter((name) => name.endsWith(".db"));
    expect(files).toEqual([expect.stringMatching(/^hero-explorer-backup-/)]);

    const databaseUrl = await site.postgres.createDatabase();
    expect((await restoreStore(join(backups, files[0]), { databaseUrl })).problems).toEqual([]);
    const restored = await startTestSystem({ env: { DATABASE_URL: databaseUrl } });
    onTestFinished(restored.stop);
    const live = await json(await site.send("/api/transactions", { headers: bearer }));
    expect((await restored.call("transactions")).body).toEqual(live);
  });

  it("limit a caller whatever address it claims, and go on while the provider is away", async () => {
    await site.provider.stop();
    const agent = new Agent({ keepAlive: true });
    onTestFinished(() => agent.destroy());
    // Each node counts for itself, and a new minute may begin meanwhile.
    const bound = 3 * 2 * Number(site.env.RATE_LIMIT);
    let status = 200;
    for (let i = 0; i < bound && status === 200; i++) {
      status = await statusOf("/basic/hello", { agent, headers: { "x-forwarded-for": `192.0.2.${i % 250}` } });
    }
    expect(status).toBe(429);
    expect(await statusOf("/query/datom-count", { headers: bearer })).toBe(200);
  });
});
