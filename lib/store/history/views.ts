import { type Db, emptyDb } from "../../datalog/index.ts";
import { type DocumentChange, withDocuments } from "../../datalog/host.ts";
import type { TextSource } from "../storage/documents.ts";
import { damaged } from "../failures.ts";
import { parseDocument } from "../log/hashes.ts";
import { batches, eachInTurns, turn } from "../pacing.ts";
import { type TimelineEntry, entryAt, nextChange, type Span } from "./timeline.ts";
import type { Timelines } from "./timelines.ts";

/** The database as known at `txId` (-1: before the first), which is the same all through a span of valid time. */
export interface View extends Span {
  readonly db: Db;
  readonly txId: number;
}

export interface Target {
  readonly validTime: number;
  readonly txId: number;
  readonly timelines: Timelines;
  readonly texts: TextSource;
}

type Stored = TimelineEntry & { readonly contentHash: string };

/** An entity and the version that it is to have, if any. */
type Swap = readonly [idHash: string, version: Stored | undefined];

const SWAPS_AT_ONCE = 5000;

export const covers = (view: Span, validTime: number): boolean => view.from <= validTime && validTime < view.until;

export const stored = (entry: TimelineEntry | undefined): Stored | undefined =>
  entry?.contentHash ? (entry as Stored) : undefined;

/** The view at `target`, made from `start` by swapping the entities that differ. `known` made `start`. */
export async function shiftView(start: View, known: Timelines, target: Target): Promise<View> {
  const { validTime, txId, timelines } = target;
  // After further transactions and within the span, only what they touched can differ.
  const few = timelines !== known && covers(start, validTime);
  let [from, until] = few ? [validTime, start.until] : [-Infinity, Infinity];
  const differing: Swap[] = [];
  const present: Swap[] = [];
  await eachInTurns(few ? timelines.changed() : timelines.all(), (idHash) => {
    const timeline = timelines.of(idHash);
    const entry = entryAt(timeline, validTime, txId);
    from = Math.max(from, entry?.validTime ?? from);
    until = Math.min(until, nextChange(timeline, validTime, txId));
    const [before, after] = [stored(entryAt(known.of(idHash), start.from, start.txId)), stored(entry)];
    if (before?.contentHash !== after?.contentHash || before?.txId !== after?.txId) differing.push([idHash, after]);
    if (after) present.push([idHash, after]);
  });
  const afresh = !few && present.length < differing.length;
  const db = await swap(afresh ? emptyDb() : start.db, afresh ? present : differing, known, target);
  return { db, txId, from, until };
}

async function swap(db: Db, swaps: readonly Swap[], known: Timelines, { timelines, texts }: Target): Promise<Db> {
  const found = await texts(swaps.flatMap(([, version]) => version?.contentHash ?? []));
  // Declarations go first, as they decide how the engine reads the other documents.
  const declares = ([, version]: Swap): boolean =>
    found.get(version?.contentHash ?? "")?.includes(":db/ident ") ?? false;
  const ordered =
    swaps.length > SWAPS_AT_ONCE ? [...swaps.filter(declares), ...swaps.filter((one) => !declares(one))] : swaps;
  for (const batch of batches(ordered, SWAPS_AT_ONCE)) {
    const changes: DocumentChange[] = [];
    await eachInTurns(batch, ([idHash, version]) => {
      if (!version) return changes.push({ id: known.idOf(idHash) ?? null, document: null, txId: 0 });
      const document = parseDocument(requireText(found, version.contentHash));
      timelines.noteId(idHash, document["xt/id"]);
      changes.push({ id: document["xt/id"], document, txId: version.txId });
    });
    db = withDocuments(db, changes);
    if (batch.length === SWAPS_AT_ONCE) await turn();
  }
  return db;
}

export function requireText(texts: ReadonlyMap<string, string>, contentHash: string): string {
  const text = texts.get(contentHash);
  if (text === undefined) throw damaged(`document ${contentHash} is missing`);
  return text;
}
