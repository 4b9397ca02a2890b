import { chmodSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import { backUpStore, restoreStore, verifyStore } from "../../lib/store/index.ts";
import { freePort, POSTGRES_PASSWORD } from "../helpers/postgres.ts";
import { hasProgram, startProgram } from "../helpers/programs.ts";
import { open, put, sql, tempFolder, usePostgres, write } from "../store/support.ts";

describe.skipIf(!hasProgram("pgbouncer"))("behind PgBouncer in transaction mode", () => {
  const postgres = usePostgres();
  let [folder, port] = ["", ""];
  let pooler: Awaited<ReturnType<typeof startProgram>>;
  const pooled = (url: string) => Object.assign(new URL(url), { port }).href;

  beforeAll(async () => {
    [folder, port] = [mkdtempSync(join(tmpdir(), "hero-explorer-pgbouncer-")), String(await freePort())];
    chmodSync(folder, 0o755);
    writeFileSync(join(folder, "users"), `"hero" "${POSTGRES_PASSWORD}"\n`);
    const settings = [
      "[databases]",
      `* = host=127.0.0.1 port=${postgres().port}`,
      "[pgbouncer]",
      "pool_mode = transaction",
      "listen_addr = 127.0.0.1",
      `listen_port = ${port}`,
      "unix_socket_dir =",
      `auth_file = ${join(folder, "users")}`,
    ];
    writeFileSync(join(folder, "pgbouncer.ini"), settings.join("\n"));
    // PgBouncer refuses to run as root.
    const user = process.getuid?.() === 0 ? ["-u", "nobody"] : [];
    const url = pooled(await postgres().createDatabase());
    const isReady = () => sql(url, "SELECT 1").then(() => true);
    pooler = await startProgram("pgbouncer", [...user, join(folder, "pgbouncer.ini")], isReady, {
      stopSignal: "SIGKILL",
    });
  });

  afterAll(async () => {
    await pooler?.stop();
    rmSync(folder, { recursive: true, force: true });
  });

  it("keeps a store in a schema apart from the one in public, through an eviction", async () => {
    const direct = await postgres().createDatabase();
    const urls = [pooled(direct), `${pooled(direct)}?schema=Earth 616`];
    const warn = vi.fn();
    const [inPublic, inSchema] = [await open(urls[0], { warn }), await open(urls[1], { warn })];
    await put(inPublic, { "xt/id": 1, name: "Storm" });
    await put(inSchema, { "xt/id": 1, name: "Kestrel" });
    await put(inSchema, { "xt/id": 2, name: "Rogue" });
    await write(inSchema, (draft) => draft.evict(1));

    expect(await sql(direct, "SELECT body FROM public.document")).toEqual([{ body: '{:name "Storm", :xt/id 1}' }]);
    expect(await sql(direct, 'SELECT body FROM "Earth 616".document')).toEqual([{ body: '{:name "Rogue", :xt/id 2}' }]);
    for (const databaseUrl of urls) expect(await verifyStore({ databaseUrl })).toMatchObject({ problems: [] });
    expect(await (await (await open(urls[1])).at()).document(2)).toMatchObject({ name: "Rogue" });
    expect(warn).not.toHaveBeenCalled();
  });

  it("loses no increment of nodes that contend, and backs up and restores", async () => {
    const url = pooled(await postgres().createDatabase());
    const [databaseUrl, file] = [`${url}?schema=one`, join(tempFolder(), "backup.db")];
    const nodes = await Promise.all([open(databaseUrl), open(databaseUrl), open(databaseUrl)]);
    const increments = Array.from({ length: 15 }, (_, i) =>
      write(nodes[i % 3], async (draft) => {
        await draft.put({ "xt/id": 1, n: Number((await (await draft.snapshot()).document(1))?.n ?? 0) + 1 });
      }),
    );
    await Promise.all(increments);
    await backUpStore({ databaseUrl }, file);
    await restoreStore(file, { databaseUrl: `${url}?schema=two` });
    expect(await (await (await open(`${url}?schema=two`)).at()).document(1)).toMatchObject({ n: 15 });
  });
});
