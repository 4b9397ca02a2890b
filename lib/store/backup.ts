import { randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, rename, rm } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { ExplorerError } from "../support/errors.ts";
import { syncFolder } from "./storage/blobs/folder.ts";
import { DocumentStore } from "./storage/documents.ts";
import { unavailable } from "./errors.ts";
import type { StoreOptions } from "./options.ts";
import type { NewDocument } from "./write/new-document.ts";
import { Database } from "./storage/database.ts";
import type { Tables } from "./storage/tables.ts";
import { readConsistently, type VerifyReport, verify, verifyStore } from "./verify.ts";

/** How many characters of documents are copied at a time. */
const BATCH_CHARACTERS = 4_000_000;

/**
 * Copies the store as of one moment, documents included, into a new SQLite file and verifies the copy. Writers are not
 * blocked. The file gets its final name only once it is complete.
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
  const tempFolder = join(dirname(path), `.${basename(path)}.${randomUUID()}.partial`);
  let tempFile = "";
  try {
    await mkdir(tempFolder, { recursive: true });
    const report = await readConsistently(source, options, async (tables, documents) => {
      tempFile = join(tempFolder, randomUUID());
      await copyInto({ databaseUrl: `file:${tempFile}` }, "archive", tables, documents);
      return verifyStore({ databaseUrl: `file:${tempFile}` });
    });
    await rename(tempFile, path);
    await syncFolder(dirname(path));
    return report;
  } catch (error) {
    throw unavailable(`the file ${path}`, error);
  } finally {
    await source.close();
    await rm(tempFolder, { recursive: true, force: true }).catch(() => undefined);
  }
}

/** Copies a backup into an empty store of either kind, all or nothing. If the backup has problems, copies nothing. */
export async function restoreStore(file: string, options: StoreOptions): Promise<VerifyReport> {
  const backup = { databaseUrl: `file:${resolve(file)}` };
  const source = await Database.open(backup.databaseUrl, "read");
  try {
    return await readConsistently(source, backup, async (tables, documents) => {
      const report = await verify(tables, documents);
      if (report.problems.length === 0) await copyInto(options, "write", tables, documents);
      return report;
    });
  } finally {
    await source.close();
  }
}

/**
 * Copies every row into an empty store. The copy has its own store id, so it never uses or deletes the original's
 * checkpoints and bucket objects.
 */
async function copyInto(
  options: StoreOptions,
  purpose: "write" | "archive",
  from: Tables,
  fromDocuments: DocumentStore,
): Promise<void> {
  const target = await Database.open(options.databaseUrl, purpose);
  try {
    const documents = await DocumentStore.open(target, (await target.tables.head()).storeId, options);
    await target.writeTransaction(async (to) => {
      if ((await to.head()).txId >= 0) throw notEmpty(target.name);
      const { txId, hash, evictedTxId } = await from.head();
      for await (const page of from.entries(-1, txId)) await to.addEntries(page);
      for await (const page of from.idempotencyRecords()) await to.addIdempotencyRecords(page);
      const batch: NewDocument[] = [];
      let characters = 0;
      for await (const [{ hash, idHash }, text] of fromDocuments.contents(from.allDocuments())) {
        if (text !== undefined) batch.push({ hash, idHash, text });
        if ((characters += text?.length ?? 0) < BATCH_CHARACTERS) continue;
        await documents.newUpload().record(to, { documents: batch.splice(0) });
        characters = 0;
      }
      await documents.newUpload().record(to, { documents: batch });
      await to.updateHead({ txId, hash, evictedTxId, erasedTxId: evictedTxId });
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
