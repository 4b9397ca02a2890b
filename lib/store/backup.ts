import { randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, rename, rm } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { ExplorerError } from "../support/errors.ts";
import { syncFolder } from "./storage/blobs/folder.ts";
import { Documents } from "./storage/documents.ts";
import { unavailable } from "./failures.ts";
import type { StoreOptions } from "./options.ts";
import type { NewDocument } from "./write/new-document.ts";
import { Database } from "./storage/database.ts";
import type { Tables } from "./storage/tables.ts";
import { readWhole, type VerifyReport, verify, verifyStore } from "./verify.ts";

const DOCUMENTS_AT_ONCE = 2000;

/**
 * Copies the store, as it stands at one moment, into a new SQLite file that holds the documents too, and verifies the
 * copy. Writers go on meanwhile. The file appears whole or not at all.
 */
export async function backUpStore(options: StoreOptions, file: string): Promise<VerifyReport> {
  const path = resolve(file);
  if (existsSync(path)) {
    throw new ExplorerError(`${path} exists already.`, {
      code: "file-exists",
      kind: "conflict",
      hint: "Name a new file.",
    });
  }
  const source = await Database.open(options.databaseUrl, "read");
  const workshop = join(dirname(path), `.${basename(path)}.${randomUUID()}.partial`);
  let draft = "";
  try {
    await mkdir(workshop, { recursive: true });
    const verdict = await readWhole(source, options, async (tables, documents) => {
      draft = join(workshop, randomUUID());
      await copyInto({ databaseUrl: `file:${draft}` }, "archive", tables, documents);
      return verifyStore({ databaseUrl: `file:${draft}` });
    });
    await rename(draft, path);
    await syncFolder(dirname(path));
    return verdict;
  } catch (error) {
    throw unavailable(`the file ${path}`, error);
  } finally {
    await source.close();
    await rm(workshop, { recursive: true, force: true }).catch(() => undefined);
  }
}

/** Copies a backup into an empty store of either kind, all or nothing. If the backup has problems, copies nothing. */
export async function restoreStore(file: string, options: StoreOptions): Promise<VerifyReport> {
  const backup = { databaseUrl: `file:${resolve(file)}` };
  const source = await Database.open(backup.databaseUrl, "read");
  try {
    return await readWhole(source, backup, async (tables, documents) => {
      const verdict = await verify(tables, documents);
      if (verdict.problems.length === 0) await copyInto(options, "write", tables, documents);
      return verdict;
    });
  } finally {
    await source.close();
  }
}

/** The copy keeps an id of its own, so it shares no checkpoint and no object in a bucket with the original. */
async function copyInto(
  options: StoreOptions,
  purpose: "write" | "archive",
  from: Tables,
  fromDocuments: Documents,
): Promise<void> {
  const target = await Database.open(options.databaseUrl, purpose);
  try {
    const documents = await Documents.open(target, (await target.tables.head()).storeId, options);
    await target.exclusively(async (to) => {
      if ((await to.head()).txId >= 0) throw notEmpty(target.name);
      const { txId, hash, evictedTxId } = await from.head();
      for await (const page of from.entries(-1, txId)) await to.addEntries(page);
      for await (const page of from.answers()) await to.addAnswers(page);
      const batch: NewDocument[] = [];
      for await (const [{ hash, idHash }, text] of fromDocuments.contents(from.allDocuments())) {
        if (text !== undefined) batch.push({ hash, idHash, text });
        if (batch.length === DOCUMENTS_AT_ONCE) await documents.add(to, batch.splice(0));
      }
      await documents.add(to, batch);
      await to.moveHead({ txId, hash, evictedTxId, erasedTxId: evictedTxId });
    });
  } finally {
    await target.close();
  }
}

function notEmpty(place: string): ExplorerError {
  return new ExplorerError(`The store in ${place} is not empty.`, {
    code: "store-not-empty",
    kind: "conflict",
    hint: "Set DATABASE_URL to a new file or an empty database.",
  });
}
