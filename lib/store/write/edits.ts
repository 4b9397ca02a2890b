import { documentOf } from "../../datalog/host.ts";
import type { Db } from "../../datalog/index.ts";
import { type Edn, ednEqual, getField, setField } from "../../edn/index.ts";
import type { HistorySources } from "../history/snapshot.ts";
import { documentText, parseDocument, textHash } from "../log/hashes.ts";
import { type NewDocument, newDocument, LazyDocument } from "./new-document.ts";
import { forEachYielding } from "../batching.ts";
import type { Document } from "../types.ts";
import { requireText } from "../history/as-of-db.ts";

/** Above this many entities, documents' texts are printed again when stored instead of being kept in memory. */
const MAX_TEXTS_IN_MEMORY = 20_000;

/** The net effect of datom-style transactions on one entity. */
export interface Edit {
  readonly id: Edn;
  readonly idHash: string;
  /** The new document. Absent if the entity has no datoms left. */
  readonly content?: { readonly document: Document; readonly stored: NewDocument };
  readonly existed: boolean;
}

export interface EditedEntities {
  readonly ids: ReadonlyMap<string, Edn>;
  readonly before: Db;
  readonly after: Db;
  /** The content hash of an entity's version in `before`. */
  readonly versionOf: (idHash: string, id: Edn) => string | undefined;
  readonly sources: HistorySources;
}

/** Calls `visit` with each entity's new document or deletion. Entities that end up unchanged are skipped. */
export async function forEachEdit(entities: EditedEntities, visit: (edit: Edit) => void): Promise<void> {
  const { ids, before, after, sources } = entities;
  /** Entities whose stored document has more than its datoms show, so that it must be fetched and merged. */
  const toMerge: { id: Edn; idHash: string; contentHash: string }[] = [];
  await forEachYielding(ids, ([idHash, id]) => {
    const contentHash = entities.versionOf(idHash, id);
    const [document, existed] = [documentOf(after, id), contentHash !== undefined];
    if (!document) {
      if (existed) visit({ id, idHash, existed });
      return;
    }
    const printed = newDocument(idHash, documentText(document));
    if (contentHash !== undefined) {
      const oldText = documentText(documentOf(before, id) ?? {});
      if (oldText === printed.text) return;
      const isRow = sources.timelines.blocks.find(contentHash) !== undefined;
      if (!isRow && textHash(oldText) !== contentHash) return toMerge.push({ id, idHash, contentHash });
    }
    const stored = ids.size > MAX_TEXTS_IN_MEMORY ? new LazyDocument(printed, after, id) : printed;
    visit({ id, idHash, existed, content: { document, stored } });
  });

  const texts = await sources.contents.texts(toMerge.map(({ contentHash }) => contentHash));
  await forEachYielding(toMerge, ({ id, idHash, contentHash }) => {
    const original = parseDocument(requireText(texts, contentHash));
    const document = keepUntouched(original, documentOf(before, id) ?? {}, documentOf(after, id) ?? {});
    visit({ id, idHash, existed: true, content: { document, stored: newDocument(idHash, documentText(document)) } });
  });
}

/**
 * Takes changed fields from `after` and the others from the original document. Datoms cannot hold a vector's order, its
 * duplicates or an empty collection, and an edit to another field must not lose those.
 */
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
