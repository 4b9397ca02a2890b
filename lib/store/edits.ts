import { documentOf } from "../datalog/host.ts";
import type { Db } from "../datalog/index.ts";
import { type Edn, ednEqual, getField, setField } from "../edn/index.ts";
import type { TextSource } from "./documents.ts";
import { documentText, parseDocument, textHash } from "./hashes.ts";
import { eachInTurns } from "./pacing.ts";
import type { Document } from "./types.ts";
import { requireText } from "./views.ts";

/** What datom-style transactions have made of one entity. */
export interface Edit {
  readonly id: Edn;
  readonly idHash: string;
  /** Undefined if nothing is left of it. */
  readonly document: Document | undefined;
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
  const { before, after } = entities;
  const richer: { edit: Edit; old: Document; contentHash: string }[] = [];
  await eachInTurns(entities.ids, ([idHash, id]) => {
    const contentHash = entities.versionOf(idHash);
    const edit = { id, idHash, document: documentOf(after, id), existed: contentHash !== undefined };
    const old = contentHash === undefined ? undefined : documentOf(before, id);
    if (!old || !edit.document || contentHash === undefined) {
      if (edit.existed || edit.document) visit(edit);
      return;
    }
    const oldText = documentText(old);
    if (oldText === documentText(edit.document)) return;
    if (textHash(oldText) === contentHash) visit(edit);
    else richer.push({ edit, old, contentHash });
  });

  const texts = await entities.texts(richer.map(({ contentHash }) => contentHash));
  await eachInTurns(richer, ({ edit, old, contentHash }) => {
    const original = parseDocument(requireText(texts, contentHash));
    visit({ ...edit, document: keepUntouched(original, old, edit.document ?? {}) });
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
