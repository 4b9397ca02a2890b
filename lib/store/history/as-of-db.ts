import { type Db, emptyDb } from "../../datalog/index.ts";
import { type DocumentChange, withDocuments } from "../../datalog/host.ts";
import { applyRowChanges, BEFORE_ALL, countsAt, planRowChanges, spanAround } from "../blocks/row-changes.ts";
import type { Contents } from "./contents.ts";
import { damaged } from "../errors.ts";
import { parseDocument } from "../log/hashes.ts";
import { batches, forEachYielding, yieldToEventLoop } from "../batching.ts";
import { type TimelineEntry, entryAt, nextChange, type Span } from "./timeline.ts";
import type { Timelines } from "./timelines.ts";

/**
 * The database as known at transaction `txId` (-1 is before the first). It is the same for every valid time in its
 * span, so one value serves all reads in that span.
 */
export interface AsOfDb extends Span {
  readonly db: Db;
  readonly txId: number;
  /** Set on a checkpoint's database, which leaves the rows of blocks to be loaded from the blocks. */
  readonly lacksRows?: boolean;
}

export interface AsOfTarget {
  readonly validTime: number;
  readonly txId: number;
  readonly timelines: Timelines;
  readonly contents: Contents;
}

type PutEntry = TimelineEntry & { readonly contentHash: string };

/** An entity and the version to give it. Undefined removes the entity. */
type Replacement = readonly [idHash: string, version: PutEntry | undefined];

const BATCH_SIZE = 5000;

export const covers = (asOf: Span, validTime: number): boolean => asOf.from <= validTime && validTime < asOf.until;

/** The entry if it is a put; undefined if it is a deletion or absent. */
export const asPut = (entry: TimelineEntry | undefined): PutEntry | undefined =>
  entry?.contentHash ? (entry as PutEntry) : undefined;

/**
 * Builds the database at `target` from the one at `start`, by replacing only the entities whose versions differ. If a
 * million entities exist and three changed in between, three documents are fetched. `startTimelines` are the timelines
 * that `start` was built from.
 */
export async function deriveAsOfDb(start: AsOfDb, startTimelines: Timelines, target: AsOfTarget): Promise<AsOfDb> {
  const { validTime, txId, timelines, contents } = target;
  // When moving to newer transactions within the same span of valid time, only the entities they touched can differ.
  const onlyChanged = timelines !== startTimelines && covers(start, validTime);
  let { from, until } = spanAround(timelines, target);
  if (onlyChanged) [from, until] = [validTime, Math.min(until, start.until)];
  // This comes before any pause. A row that gets its own timeline during one is then loaded twice, and never missed.
  const startPoint = start.lacksRows ? BEFORE_ALL : { validTime: start.from, txId: start.txId };
  const rowChanges = planRowChanges(timelines, startPoint, target);
  const differing: Replacement[] = [];
  const existing: Replacement[] = [];
  await forEachYielding(onlyChanged ? timelines.changed() : timelines.all(), (idHash) => {
    const id = timelines.idOf(idHash);
    const timeline = timelines.of(idHash, id);
    const entry = entryAt(timeline, validTime, txId);
    from = Math.max(from, entry?.validTime ?? from);
    until = Math.min(until, nextChange(timeline, validTime, txId));
    const known = startTimelines.of(idHash, start.lacksRows ? undefined : id);
    const [before, after] = [asPut(entryAt(known, start.from, start.txId)), asPut(entry)];
    if (before?.contentHash !== after?.contentHash || before?.txId !== after?.txId) differing.push([idHash, after]);
    if (after) existing.push([idHash, after]);
  });
  const needsBlocks = timelines.blocks.versions.some((version) => countsAt(version, target));
  if (!onlyChanged && !needsBlocks && existing.length < differing.length) {
    return { db: await replaceEntities(emptyDb(), existing, startTimelines, target), txId, from, until };
  }
  // An evicted entity goes before blocks are loaded, as a later block may have given its id a new row.
  const evicted = differing.filter(([idHash]) => !timelines.hasOwn(idHash));
  const others = differing.filter(([idHash]) => timelines.hasOwn(idHash));
  let db = await replaceEntities(start.db, evicted, startTimelines, target);
  db = await applyRowChanges(db, rowChanges, contents);
  db = await replaceEntities(db, others, startTimelines, target);
  return { db, txId, from, until };
}

async function replaceEntities(
  db: Db,
  replacements: readonly Replacement[],
  startTimelines: Timelines,
  { timelines, contents }: AsOfTarget,
): Promise<Db> {
  const found = await contents.texts(replacements.flatMap(([, version]) => version?.contentHash ?? []));
  // Attribute declarations go first, as they decide how the engine reads the other documents.
  const declares = ([, version]: Replacement): boolean =>
    found.get(version?.contentHash ?? "")?.includes(":db/ident ") ?? false;
  const ordered =
    replacements.length > BATCH_SIZE
      ? [...replacements.filter(declares), ...replacements.filter((one) => !declares(one))]
      : replacements;
  for (const batch of batches(ordered, BATCH_SIZE)) {
    const changes: DocumentChange[] = [];
    await forEachYielding(batch, ([idHash, version]) => {
      if (!version) {
        return changes.push({
          id: startTimelines.idOf(idHash) ?? timelines.idOf(idHash) ?? null,
          document: null,
          txId: 0,
        });
      }
      const document = parseDocument(requireText(found, version.contentHash));
      timelines.noteId(idHash, document["xt/id"]);
      changes.push({ id: document["xt/id"], document, txId: version.txId });
    });
    db = withDocuments(db, changes);
    if (batch.length === BATCH_SIZE) await yieldToEventLoop();
  }
  return db;
}

export function requireText(texts: ReadonlyMap<string, string>, contentHash: string): string {
  const text = texts.get(contentHash);
  if (text === undefined) throw damaged(`document ${contentHash} is missing`);
  return text;
}
