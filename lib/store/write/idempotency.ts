import { type Edn, parseEdn, printEdn } from "../../edn/index.ts";
import { ExplorerError } from "../../support/errors.ts";
import { STORED_DEPTH, textHash } from "../log/hashes.ts";
import { decodeSummary } from "../log/log-entry.ts";
import type { IdempotencyRecord, Tables } from "../storage/tables.ts";
import type { WriteOptions, WriteResult } from "../types.ts";

type Idempotency = NonNullable<WriteOptions["idempotency"]>;

/**
 * The row that lets a retry get this result. The key is stored as a hash, since a client may have built it from data
 * that is later evicted. `body` is an EDN vector of the result, empty if that is undefined.
 */
export function encodeIdempotencyRecord(
  { key, requestHash }: Idempotency,
  { tx, value }: WriteResult<unknown>,
): IdempotencyRecord {
  const body = printEdn(value === undefined ? [] : [value]);
  return { keyHash: textHash(key), requestHash: textHash(requestHash), txId: tx?.txId ?? null, body };
}

/** The result of the first write with this key, if there was one. */
export async function findEarlierResult<T>(
  tables: Tables,
  { key, requestHash }: Idempotency,
): Promise<WriteResult<T> | undefined> {
  const record = await tables.idempotencyRecord(textHash(key));
  if (!record) return undefined;
  if (record.requestHash !== textHash(requestHash)) {
    throw new ExplorerError("This Idempotency-Key was first used with a different request.", {
      code: "idempotency-key-reused",
      kind: "conflict",
      hint: "Use a new key for each write, and the same one only to retry it.",
    });
  }
  if (record.body === null) {
    throw new ExplorerError("This write has been applied already, and an eviction has since erased its answer.", {
      code: "answer-erased",
      kind: "conflict",
      data: { "tx-id": record.txId },
    });
  }
  const entry = record.txId === null ? null : await tables.entrySummary(record.txId);
  const summary = entry && decodeSummary(entry);
  return {
    tx: summary && { txId: summary.txId, txTime: summary.txTime },
    committed: summary?.committed ?? true,
    value: (parseEdn(record.body, STORED_DEPTH) as Edn[])[0] as T,
    repeated: true,
  };
}
