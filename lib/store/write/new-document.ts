import { documentOf } from "../../datalog/host.ts";
import type { Db } from "../../datalog/index.ts";
import type { Edn } from "../../edn/index.ts";
import { documentText, textHash } from "../log/hashes.ts";

/** A document that is about to be stored. */
export interface NewDocument {
  readonly hash: string;
  readonly idHash: string;
  readonly text: string;
}

export const newDocument = (idHash: string, text: string): NewDocument => ({ hash: textHash(text), idHash, text });

/**
 * A document that prints its text from the entity's datoms on demand, so that a large load never holds all its texts.
 */
export class LazyDocument implements NewDocument {
  readonly hash: string;
  readonly idHash: string;
  private readonly db: Db;
  private readonly id: Edn;

  constructor({ hash, idHash }: NewDocument, db: Db, id: Edn) {
    this.hash = hash;
    this.idHash = idHash;
    this.db = db;
    this.id = id;
  }

  get text(): string {
    return documentText(documentOf(this.db, this.id) ?? {});
  }
}
