import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { backUpStore, restoreStore, verifyStore } from "../../lib/store/index.ts";
import {
  all,
  apply,
  contents,
  open,
  origin,
  put,
  SCHEMA,
  sql,
  sqliteUrl,
  tempFolder,
  usePostgres,
  write,
} from "./support.ts";

const postgres = usePostgres();
const newUrl = async (kind: string) => (kind === "SQLite" ? sqliteUrl() : postgres().createDatabase());

it.each([
  ["SQLite", "PostgreSQL"],
  ["PostgreSQL", "SQLite"],
])("copies one moment of a busy store on %s, and restores it on %s", async (from, to) => {
  const [source, target, folder] = [await newUrl(from), await newUrl(to), tempFolder()];
  const store = await open(source);
  const keyed = { origin, idempotency: { key: "k", requestHash: "r" } };
  await apply(store, SCHEMA);
  await store.write(
    (draft) => draft.apply(Array.from({ length: 2500 }, (_, i) => ({ name: `Hero ${i}` }))).then(() => 7),
    keyed,
  );
  await write(store, (draft) => draft.abort("no"));
  await put(store, { "xt/id": 1 });
  await write(store, (draft) => draft.evict(1));

  let copying = true;
  const writing = (async () => {
    for (let age = 0; copying; age++) await apply(store, [{ name: "Hero 1", age }]);
  })();
  const verdict = await backUpStore({ databaseUrl: source }, join(folder, "backup.db")).finally(
    () => (copying = false),
  );
  await writing;
  expect(verdict.problems).toEqual([]);
  expect(readdirSync(folder)).toEqual(["backup.db"]);

  expect(await restoreStore(join(folder, "backup.db"), { databaseUrl: target })).toEqual(verdict);
  expect(await verifyStore({ databaseUrl: target })).toEqual(verdict);
  const restored = await open(target);
  expect(contents((await restored.at()).db)).toEqual(contents((await store.at({ txId: verdict.transactions - 1 })).db));
  expect(await all(restored.log())).toEqual((await all(store.log())).slice(0, verdict.transactions));
  expect(await restored.write(() => 8, keyed)).toMatchObject({ value: 7, repeated: true });
  expect((await put(restored, { "xt/id": 2 })).tx?.txId).toBe(verdict.transactions);
});

it("overwrites neither a file nor a store, and restores nothing from a damaged backup", async () => {
  const [databaseUrl, file, empty] = [sqliteUrl(), join(tempFolder(), "backup.db"), sqliteUrl()];
  await put(await open(databaseUrl), { "xt/id": 1 });
  await backUpStore({ databaseUrl }, file);
  await expect(backUpStore({ databaseUrl }, file)).rejects.toMatchObject({ code: "file-exists" });
  await expect(restoreStore(file, { databaseUrl })).rejects.toMatchObject({ code: "store-not-empty" });
  await sql(`file:${file}`, "DELETE FROM document");
  expect((await restoreStore(file, { databaseUrl: empty })).problems).toHaveLength(1);
  expect((await open(empty)).latest()).toBeNull();
});

it("leaves a file that is not a database as it is", async () => {
  const file = join(tempFolder(), "notes.txt");
  writeFileSync(file, "Not a database.\n".repeat(100));
  await expect(restoreStore(file, { databaseUrl: sqliteUrl() })).rejects.toThrow(/notes.txt: .*not a database/);
  await expect(open(`file:${file}`)).rejects.toThrow(/notes.txt: .*not a database/);
  expect(readFileSync(file, "utf8")).toBe("Not a database.\n".repeat(100));
});

it("keeps stores in different schemas of one database apart", async () => {
  const url = await postgres().createDatabase();
  await put(await open(`${url}?schema=Earth 616`), { "xt/id": 1, n: [1] });
  expect((await open(url)).latest()).toBeNull();
  expect(await (await (await open(`${url}?schema=Earth 616`)).at()).document(1)).toMatchObject({ n: [1] });
});

it("backs up, restores and verifies from the command line", async () => {
  const [source, target, file] = [sqliteUrl(), await postgres().createDatabase(), join(tempFolder(), "backup.db")];
  const run = (DATABASE_URL: string, ...args: string[]) => {
    const env = { ...process.env, DATABASE_URL };
    const { status, stdout } = spawnSync(process.execPath, ["--import", "tsx", "lib/cli/main.ts", ...args], { env });
    return [status, String(stdout)];
  };
  await put(await open(source), { "xt/id": 1 });
  expect(run(source, "backup", file)).toEqual([0, `Backed up 1 transaction and 1 document to ${file}.\n`]);
  expect(run(target, "restore", file)).toEqual([0, `Restored 1 transaction and 1 document from ${file}.\n`]);
  await sql(target, "UPDATE log_entry SET tx_time = 0");
  expect(run(target, "verify")).toEqual([1, "Log entry 0 has been changed.\nThe store is damaged: 1 problem.\n"]);
});
