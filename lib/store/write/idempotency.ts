import { type Edn, parseEdn, printEdn } from "../../edn/index.ts";
import { ExplorerError } from "../../support/errors.ts";
import { STORED_DEPTH, textHash } from "../log/hashes.ts";
import { decodeSummary } from "../log/log-entry.ts";
import type { Answer, Tables } from "../storage/tables.ts";
import type { WriteOptions, WriteResult } from "../types.ts";

type Idempotency = NonNullable<WriteOptions["idempotency"]>;

/** The key is kept only as a hash, as a client may have made it from content. */
export function encodeAnswer({ key, requestHash }: Idempotency, { tx, value }: WriteResult<unknown>): Answer {
  const body = printEdn(value === undefined ? [] : [value]);
  return { keyHash: textHash(key), requestHash: textHash(requestHash), txId: tx?.txId ?? null, body };
}

/** What the first write with this key answered, if there was one. */
export async function recallAnswer<T>(
  tables: Tables,
  { key, requestHash }: Idempotency,
): Promise<WriteResult<T> | undefined> {
  const answer = await tables.answer(textHash(key));
  if (!answer) return undefined;
  if (answer.requestHash !== textHash(requestHash)) {
    throw new ExplorerError("This Idempotency-Key was first used with a different request.", {
      code: "idempotency-key-reused",
      kind: "conflict",
      hint: "Use a new key for each write, and the same one only to retry it.",
    });
  }
  if (answer.body === null) {
    throw new ExplorerError("This write has been applied already, and an eviction has since erased its answer.", {
      code: "answer-erased",
      kind: "conflict",
      data: { "tx-id": answer.txId },
    });
  }
  const entry = answer.txId === null ? null : await tables.entrySummary(answer.txId);
  const summary = entry && decodeSummary(entry);
  return {
    tx: summary && { txId: summary.txId, txTime: summary.txTime },
    committed: summary?.committed ?? true,
    value: (parseEdn(answer.body, STORED_DEPTH) as Edn[])[0] as T,
    repeated: true,
  };
}
