// A timeline is one entity's history on two axes: valid time (when a version was true) and transaction (when the store
// learned of it). Transactions only add entries, so what was known earlier can still be read.
//
//   transaction 0 puts A, valid from 10           (10, tx 0, A)
//   transaction 1 puts B, valid from 20 to 30     (20, tx 1, B) (30, tx 0, A)     A resumes at 30
//
// A read takes the last entry that is not after its valid time and not after its transaction:
//
//   valid time 25 as of transaction 1: B     as of transaction 0: A     valid time 35: A     valid time 5: nothing

import type { Basis, HistoryOptions, ValidRange } from "../types.ts";

export interface TimelineEntry {
  readonly validTime: number;
  readonly txId: number;
  /** Null for a deletion. */
  readonly contentHash: string | null;
}

/** One entity's entries, sorted by valid time and then by transaction. No two have the same pair. */
export type Timeline = readonly TimelineEntry[];

/** The valid times from `from` (inclusive) to `until` (exclusive). Either may be infinite. */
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

/** The valid time of the first entry after `validTime`, as known at `txId`. Infinity if there is none. */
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
  const covered = end === undefined ? resumptionsAfter(timeline, start) : timesBetween(timeline, start, end);
  // The version that was in force at `end` resumes there, and keeps its original transaction id.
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

/**
 * The later valid times at which the version in force at `start` resumes, because a put with a range once split it. A
 * put with no end overwrites those too.
 */
function resumptionsAfter(timeline: Timeline, start: number): number[] {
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

/**
 * Filters and orders a history. The bounds apply first; then entries overwritten at the same valid time are dropped.
 */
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
      (entry) =>
        holds(entry, options.start, (distance) => distance >= 0) &&
        holds(entry, options.end, (distance) => distance < 0),
    )
    .filter((entry, i, all) => options.withCorrections || all.at(i + 1)?.validTime !== entry.validTime);
  return direction === 1 ? selected : selected.reverse();
}
