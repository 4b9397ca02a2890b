import { attribute, show } from "../../datalog/host.ts";
import type { Db } from "../../datalog/index.ts";
import { ednEqual, getField } from "../../edn/index.ts";
import { idHash } from "../../store/log/hashes.ts";
import type { Document, Draft, EntityId, Origin, Snapshot, Store, ValidRange, Version } from "../../store/types.ts";
import { ExplorerError } from "../../support/errors.ts";
import { XTDB } from "./namespaces.ts";

/**
 * Stops a put from replacing an entity that this server numbered with an unrelated document.
 *
 * Heroes and imported rows get integer ids from the server. A program written for XTDB chooses its own ids, and a put
 * replaces the whole document. So `{:xt/id 1000286 :invoice/total 40}` would erase Storm, whose id that is.
 */
export class IdentityGuard {
  private readonly store: Store;
  private readonly draft: Draft;
  private readonly snapshot: Snapshot;
  /** The hashes of the ids whose documents the transaction has matched. The client knows what those are. */
  private readonly matched = new Set<string>();
  private readonly origins = new Map<number, Origin | undefined>();

  /** `snapshot` is the draft's, taken before its first operation. */
  constructor(store: Store, draft: Draft, snapshot: Snapshot) {
    this.store = store;
    this.draft = draft;
    this.snapshot = snapshot;
  }

  noteMatch(id: EntityId): void {
    this.matched.add(idHash(id));
  }

  /** Throws a conflict if the put would overwrite a version of one of our entities, and is not an edit of it. */
  async checkPut(document: Document, range: ValidRange): Promise<void> {
    const id = document[XTDB.id];
    if (!Number.isSafeInteger(id) || this.matched.has(idHash(id))) return;
    const { txId, txTime } = this.draft.tx;
    const versions = this.snapshot
      .history(id, { order: "asc", withCorrections: true })
      .filter((one) => one.txId < txId);
    if (versions.length === 0 || (await this.isClientsOwn(versions))) return;
    const hashes = overwritten(versions, { start: range.start ?? txTime, end: range.end });
    for (const existing of (await this.store.documents(hashes)).values()) {
      if (!isEdit(this.snapshot.db, existing, document)) throw identityLost(this.snapshot.db, existing);
    }
  }

  /** Whether the entity was first written through XTDB's routes, so that a client chose its id. */
  private async isClientsOwn(versions: readonly Version[]): Promise<boolean> {
    const first = versions.reduce((least, { txId }) => Math.min(least, txId), Infinity);
    if (!this.origins.has(first)) this.origins.set(first, (await this.store.summary(first))?.origin);
    const origin = this.origins.get(first);
    return origin?.kind === "route" && /^POST (\/_\w+\/submit-tx|\/tx-log)$/.test(origin.route);
  }
}

/** The content hashes of the version in force at the range's start, and of those that begin inside the range. */
function overwritten(versions: readonly Version[], { start, end = start }: ValidRange & { start: number }): string[] {
  const current = versions.filter(({ validTime }, at) => versions.at(at + 1)?.validTime !== validTime);
  const inside = current.filter(({ validTime }) => validTime > start && validTime < end);
  return [current.findLast(({ validTime }) => validTime <= start), ...inside].flatMap((one) => one?.contentHash ?? []);
}

const uniqueAttributes = (db: Db, document: Document): string[] =>
  Object.keys(document).filter((name) => name !== XTDB.id && (name === "db/ident" || attribute(db, name)?.unique));

/** An edit keeps a unique value, such as a hero's name. Or it renames the entity, and keeps most of the rest. */
function isEdit(db: Db, before: Document, after: Document): boolean {
  const isPresent = (name: string): boolean => (getField(after, name) ?? null) !== null;
  const isUnchanged = (name: string): boolean => isPresent(name) && ednEqual(before[name], after[name]);
  const keys = uniqueAttributes(db, before);
  const others = Object.keys(before).filter((name) => name !== XTDB.id && !keys.includes(name));
  if (keys.some(isUnchanged)) return true;
  if (keys.length > 0 && !keys.some(isPresent)) return false;
  if (others.length === 0) return Object.keys(after).every((name) => Object.hasOwn(before, name));
  return 2 * others.filter(keys.length > 0 ? isUnchanged : isPresent).length >= others.length;
}

function identityLost(db: Db, existing: Document): ExplorerError {
  const id = existing[XTDB.id];
  const key = uniqueAttributes(db, existing).at(0);
  const lost = key ? `its :${key}, ${show(existing[key])}` : "most of its attributes";
  return new ExplorerError(`This server gave the id ${show(id)} to another entity, and the put would remove ${lost}.`, {
    code: "identity-lost",
    kind: "conflict",
    hint: "Choose another id. To replace that entity on purpose, match its document earlier in the same transaction.",
    data: { id },
  });
}
