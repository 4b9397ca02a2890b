import { documentOf } from "../../datalog/host.ts";
import type { Db } from "../../datalog/index.ts";
import { type Edn, ednEqual, getField, setField } from "../../edn/index.ts";
import type { TextSource } from "../storage/documents.ts";
import { documentText, parseDocument, textHash } from "../log/hashes.ts";
import { type NewDocument, newDocument, ReprintedDocument } from "./new-document.ts";
import { eachInTurns } from "../pacing.ts";
import type { Document } from "../types.ts";
import { requireText } from "../history/views.ts";

const MOST_TEXTS_HELD = 20_000;

/** What datom-style transactions have made of one entity. */
export interface Edit {
  readonly id: Edn;
  readonly idHash: string;
  /** Absent if nothing is left of it. */
  readonly content?: { readonly document: Document; readonly stored: NewDocument };
  readonly existed: boolean;
}

export interface EditedEntities {
  readonly ids: ReadonlyMap<string, Edn>;
  readonly before: Db;
  readonly after: Db;
  /** The content hash of an entity's version in `before`. */
  readonly versionOf: (idHash: string) => string | undefined;
  readonly texts: TextSource;
}

/** The entities' new documents. Those that end as they began are left out. */
export async function eachEdit(entities: EditedEntities, visit: (edit: Edit) => void): Promise<void> {
  const { ids, before, after } = entities;
  const richer: { id: Edn; idHash: string; contentHash: string }[] = [];
  await eachInTurns(ids, ([idHash, id]) => {
    const contentHash = entities.versionOf(idHash);
    const [document, existed] = [documentOf(after, id), contentHash !== undefined];
    if (!document) {
      if (existed) visit({ id, idHash, existed });
      return;
    }
    const printed = newDocument(idHash, documentText(document));
    if (contentHash !== undefined) {
      const oldText = documentText(documentOf(before, id) ?? {});
      if (oldText === printed.text) return;
      if (textHash(oldText) !== contentHash) return richer.push({ id, idHash, contentHash });
    }
    const stored = ids.size > MOST_TEXTS_HELD ? new ReprintedDocument(printed, after, id) : printed;
    visit({ id, idHash, existed, content: { document, stored } });
  });

  const texts = await entities.texts(richer.map(({ contentHash }) => contentHash));
  await eachInTurns(richer, ({ id, idHash, contentHash }) => {
    const original = parseDocument(requireText(texts, contentHash));
    const document = keepUntouched(original, documentOf(before, id) ?? {}, documentOf(after, id) ?? {});
    visit({ id, idHash, existed: true, content: { document, stored: newDocument(idHash, documentText(document)) } });
  });
}

/** Datoms lose a vector's order and repeats, and empty collections. Fields that did not change keep them. */
function keepUntouched(original: Document, before: Document, after: Document): Document {
  const merged: Record<string, Edn> = {};
  for (const key of new Set([...Object.keys(original), ...Object.keys(after)])) {
    const [was, is] = [getField(before, key), getField(after, key)];
    const untouched = was === undefined || is === undefined ? was === is : ednEqual(was, is);
    const value = untouched && Object.hasOwn(original, key) ? getField(original, key) : is;
    if (value !== undefined) setField(merged, key, value);
  }
  return merged;
}
