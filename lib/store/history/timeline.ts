import type { Basis, HistoryOptions, ValidRange } from "../types.ts";

export interface TimelineEntry {
  readonly validTime: number;
  readonly txId: number;
  /** Null for a deletion. */
  readonly contentHash: string | null;
}

/** One entity's entries, sorted by valid time and then by transaction, with no two alike in both. */
export type Timeline = readonly TimelineEntry[];

/** Valid times from `from` up to, but without, `until`. Either may be infinite. */
export interface Span {
  readonly from: number;
  readonly until: number;
}

/** The index of the first entry past (`validTime`, `txId`). */
function indexAfter(timeline: Timeline, validTime: number, txId = Infinity): number {
  let [low, high] = [0, timeline.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    const entry = timeline[middle];
    if (entry.validTime < validTime || (entry.validTime === validTime && entry.txId <= txId)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The entry in force at `validTime`, as known at `txId`. */
export function entryAt(timeline: Timeline, validTime: number, txId = Infinity): TimelineEntry | undefined {
  for (let i = indexAfter(timeline, validTime) - 1; i >= 0; i--) if (timeline[i].txId <= txId) return timeline[i];
  return undefined;
}

/** When the next entry takes over from the one in force at `validTime`, as known at `txId`. */
export function nextChange(timeline: Timeline, validTime: number, txId = Infinity): number {
  for (let i = indexAfter(timeline, validTime); i < timeline.length; i++) {
    if (timeline[i].txId <= txId) return timeline[i].validTime;
  }
  return Infinity;
}

/** Writes a version, or a deletion, by XTDB's rules. `txId` is the latest transaction. */
export function writeVersion(
  timeline: TimelineEntry[],
  txId: number,
  contentHash: string | null,
  { start, end }: ValidRange & { start: number },
): void {
  if (start === end) return;
  const covered = end === undefined ? piecesAfter(timeline, start) : timesBetween(timeline, start, end);
  // What was in force at the end resumes there, under its own transaction.
  if (end !== undefined) insert(timeline, { txId, contentHash: null, ...entryAt(timeline, end), validTime: end });
  for (const validTime of [start, ...covered]) insert(timeline, { validTime, txId, contentHash });
}

/** Whether a version written over `range` would be the one in force at `validTime`. */
export function wouldCover(timeline: Timeline, range: ValidRange & { start: number }, validTime: number): boolean {
  const [trial, contentHash] = [[...timeline], "trial"];
  writeVersion(trial, Infinity, contentHash, range);
  return entryAt(trial, validTime)?.contentHash === contentHash;
}

function insert(timeline: TimelineEntry[], entry: TimelineEntry): void {
  const index = indexAfter(timeline, entry.validTime, entry.txId);
  const before = index > 0 ? timeline[index - 1] : undefined;
  if (before?.validTime === entry.validTime && before.txId === entry.txId) timeline[index - 1] = entry;
  else timeline.splice(index, 0, entry);
}

function timesBetween(timeline: Timeline, start: number, end: number): number[] {
  return timeline.slice(indexAfter(timeline, start), indexAfter(timeline, end, -1)).map((entry) => entry.validTime);
}

/** The valid times of the further pieces of the version in force at `start`, which a range has split. */
function piecesAfter(timeline: Timeline, start: number): number[] {
  const version = entryAt(timeline, start);
  const times: number[] = [];
  for (let i = indexAfter(timeline, start); version && i < timeline.length; i++) {
    const { validTime, txId, contentHash } = timeline[i];
    if (timeline.at(i + 1)?.validTime === validTime) continue;
    if (txId !== version.txId || contentHash !== version.contentHash) break;
    times.push(validTime);
  }
  return times;
}

/** The entries that `options` select. Bounds apply first, and then corrected entries drop out. */
export function selectHistory<T extends TimelineEntry & { txTime: number }>(
  entries: readonly T[],
  options: HistoryOptions,
): T[] {
  const direction = options.order === "asc" ? 1 : -1;
  const holds = (entry: T, bound: Basis | undefined, test: (distance: number) => boolean): boolean =>
    (["validTime", "txId", "txTime"] as const).every((axis) => {
      const limit = bound?.[axis];
      return limit === undefined || test(direction * (entry[axis] - limit));
    });
  const selected = entries
    .filter(
      (entry) => holds(entry, options.start, (past) => past >= 0) && holds(entry, options.end, (past) => past < 0),
    )
    .filter((entry, i, all) => options.withCorrections || all.at(i + 1)?.validTime !== entry.validTime);
  return direction === 1 ? selected : selected.reverse();
}
