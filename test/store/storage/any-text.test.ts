import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { Char, kw, sym, Tagged } from "../../../lib/edn/index.ts";
import { backUpStore, type Document, restoreStore, type Store, verifyStore } from "../../../lib/store/index.ts";
import { startTestSystem } from "../../helpers/system.ts";
import { open, origin, put, sql, sqliteUrl, tempFolder, usePostgres } from "../support.ts";

const postgres = usePostgres();
const keyed = (key: string) => ({ origin, idempotency: { key, requestHash: "" } });

const UNITS = ["a", "\0", "\ud800", "\udc00", "\ufffd", "\ufeff", "\u2028", "\n", "\x01", "\\", '"', " ", "/", "é"];
const text = fc.array(fc.constantFrom(...UNITS), { maxLength: 3 }).map((units) => `k${units.join("")}`);

/** Each text in every place where EDN can hold one. */
const documentsOf = (name: string): Document[] => [
  { "xt/id": name, [name]: [name, kw(name), sym(name), { [name]: 1 }, new Map([[name, 1]])] },
  { "xt/id": kw(`id${name}`), other: true },
  { "xt/id": `tag ${name}`, nested: [new Tagged(name, 1)] },
  { "xt/id": `char ${name}`, nested: [Char.of(name.slice(1))] },
];

async function expectWhole(store: Store, documents: Document[]): Promise<void> {
  const snapshot = await store.at();
  for (const document of documents) expect(await snapshot.document(document["xt/id"])).toEqual(document);
}

it.each(["SQLite", "PostgreSQL", "a folder"])(
  "gives back whatever %s accepts, after a restart, from a checkpoint and from a backup, and refuses the rest",
  async (kind) => {
    const [folder, names] = [tempFolder(), new Set(fc.sample(text, { seed: 1, numRuns: 40 }))];
    const databaseUrl = kind === "PostgreSQL" ? await postgres().createDatabase() : sqliteUrl();
    const options = { databaseUrl, documentStoreUrl: kind === "a folder" ? join(folder, "documents") : undefined };
    const checkpointed = { ...options, checkpointUrl: join(folder, "checkpoints") };
    const store = await open(databaseUrl, checkpointed);
    const accepted: Document[] = [];
    for (const name of names.add("k\0").add("k\ud800").add("k\udc00").add("k\ufffd")) {
      const [plain, withKeywordId, ...unusual] = documentsOf(name);
      const both = await store.write(
        (draft) => draft.put(plain).then(() => draft.put(withKeywordId).then(() => plain)),
        keyed(JSON.stringify(name)),
      );
      accepted.push(both.value, withKeywordId);
      for (const document of unusual) {
        await put(store, document).then(
          () => accepted.push(document),
          (error) => expect(error).toMatchObject({ code: "not-edn", kind: "invalid" }),
        );
      }
    }
    await store.checkpoint();
    expect((await backUpStore(options, join(folder, "backup.db"))).problems).toEqual([]);
    const restored = kind === "PostgreSQL" ? sqliteUrl() : await postgres().createDatabase();
    await restoreStore(join(folder, "backup.db"), { databaseUrl: restored });

    for (const node of [
      await open(databaseUrl, options),
      await open(databaseUrl, checkpointed),
      await open(restored),
    ]) {
      await expectWhole(node, accepted);
      for (const name of names) {
        expect((await node.write(() => ({}), keyed(JSON.stringify(name)))).value).toEqual(documentsOf(name)[0]);
      }
    }
  },
);

it("opens, verifies, backs up and restores a store in which format 1 kept a bare NUL", async () => {
  const [databaseUrl, file] = [sqliteUrl(), join(tempFolder(), "backup.db")];
  const document = { "xt/id": 1, "a\0b": [1] };
  await (await open(databaseUrl)).write((draft) => draft.put(document).then(() => document), keyed("k"));
  for (const table of ["document", "answer"]) {
    await sql(databaseUrl, `UPDATE ${table} SET body = replace(replace(body, '"', ''), '\\u0000', char(0))`);
    expect(await sql(databaseUrl, `SELECT hex(body) AS hex FROM ${table}`)).toEqual([
      { hex: expect.stringMatching(/^(5B)?7B.*3A610062/) },
    ]);
  }
  expect(await verifyStore({ databaseUrl })).toEqual({ transactions: 1, documents: 1, problems: [] });
  await backUpStore({ databaseUrl }, file);
  const restored = await postgres().createDatabase();
  expect((await restoreStore(file, { databaseUrl: restored })).problems).toEqual([]);
  for (const node of [await open(databaseUrl), await open(restored)]) {
    await expectWhole(node, [document]);
    expect((await node.write(() => ({}), keyed("k"))).value).toEqual(document);
  }
});

it("takes a NUL and a lone surrogate in a JSON key, and answers 400 to a Transit tag that EDN cannot spell", async () => {
  const system = await startTestSystem();
  try {
    const submit = (type: string, body: string) =>
      system.request("/_xtdb/submit-tx", { method: "POST", headers: { "content-type": type }, body });
    const document = { "xt/id": "odd", "a\0b": 1, "c\ud800": 2 };
    expect((await submit("application/json", JSON.stringify({ "tx-ops": [["put", document]] }))).status).toBe(202);
    const transit = '["^ ","~:tx-ops",[["~:xtdb.api/put",["^ ","~:xt/id",1,"~:v",["~#two words",1]]]]]';
    expect((await submit("application/transit+json", transit)).status).toBe(400);
    const databaseUrl = system.settings.DATABASE_URL;
    expect(await verifyStore({ databaseUrl })).toEqual({ transactions: 1, documents: 1, problems: [] });
    await expectWhole(await open(databaseUrl), [document]);
  } finally {
    await system.stop();
  }
});
