// Brings the rows in blocks from one point in time to another. Only the blocks that count at one of the two points can
// change anything, so only their rows are looked at:
//
//   transaction 3 puts block A with 1001 to 1004; transaction 5 puts block B with 1002, and deletes 1004
//
//   from nothing to 5     load 1001 and 1003 from A, and 1002 from B
//   from 5 back to 3      remove 1002 and 1004; load both from A
//
// A row that has a timeline of its own is passed over, as its timeline decides (see history/timelines.ts).

import { BulkWrite, concatIds, filterRows, idSetOf, spansOverlap, withoutEntities } from "../../datalog/bulk/index.ts";
import type { Db } from "../../datalog/index.ts";
import { runYielding } from "../batching.ts";
import { damaged } from "../errors.ts";
import type { Contents } from "../history/contents.ts";
import type { Span } from "../history/timeline.ts";
import type { Timelines } from "../history/timelines.ts";
import type { BlockVersion } from "./block-timelines.ts";

export interface PointInTime {
  readonly validTime: number;
  readonly txId: number;
}

export interface RowChanges {
  /** The entities whose version may differ between the two points, in ascending order. */
  readonly stale: Int32Array;
  readonly loads: readonly BlockLoad[];
}

interface BlockLoad {
  readonly block: string;
  readonly txId: number;
  /** Whether this block has the version that the entity is to get. */
  readonly isWanted: (id: number) => boolean;
  readonly count: number;
}

export const BEFORE_ALL: PointInTime = { validTime: -Infinity, txId: -1 };

/** After this fraction of the blocks, their new values tell how many the value table must make room for. */
const SAMPLE_DIVISOR = 8;

const NOT_STALE = 0;
const NO_VERSION = -1;

export const countsAt = (version: BlockVersion, { validTime, txId }: PointInTime): boolean =>
  version.txId <= txId && version.validTime <= validTime;

/** The valid times around the point in which no block begins to count. */
export function spanAround({ blocks }: Timelines, point: PointInTime): Span {
  let [from, until] = [-Infinity, Infinity];
  for (const { txId, validTime } of blocks.versions) {
    if (txId > point.txId) continue;
    if (validTime <= point.validTime) from = Math.max(from, validTime);
    else until = Math.min(until, validTime);
  }
  return { from, until };
}

export function planRowChanges(timelines: Timelines, start: PointInTime, target: PointInTime): RowChanges {
  const { versions } = timelines.blocks;
  const differing = versions.filter((version) => countsAt(version, start) !== countsAt(version, target));
  const stale = timelines.withoutOwn(idSetOf(concatIds(differing.map(({ ids }) => ids))));
  if (stale.length === 0) return { stale, loads: [] };

  // The sort is stable, so of two versions with one valid time the later in the log comes last, and wins.
  const candidates = versions
    .filter((version) => countsAt(version, target) && spansOverlap(version.ids, stale))
    .sort((a, b) => a.validTime - b.validTime);
  // For each id from `lowest` up: NOT_STALE, NO_VERSION, or 1 plus the position in `candidates` of its version.
  const lowest = stale[0];
  const winners = new Int32Array(stale[stale.length - 1] - lowest + 1);
  const winnerOf = (id: number): number =>
    id >= lowest && id - lowest < winners.length ? winners[id - lowest] : NOT_STALE;
  // These loops run once, over millions of rows, and an index is then several times as fast as `for … of`.
  for (let row = 0; row < stale.length; row++) winners[stale[row] - lowest] = NO_VERSION;
  candidates.forEach(({ ids }, at) => {
    for (let row = 0; row < ids.length; row++)
      if (winnerOf(ids[row]) !== NOT_STALE) winners[ids[row] - lowest] = at + 1;
  });
  const counts = new Int32Array(candidates.length);
  for (let at = 0; at < winners.length; at++) if (winners[at] > 0) counts[winners[at] - 1]++;
  const loads = candidates.flatMap(({ block, txId }, at) => {
    const isWanted = (id: number): boolean => winnerOf(id) === at + 1;
    return block === null || counts[at] === 0 ? [] : { block, txId, isWanted, count: counts[at] };
  });
  return { stale, loads };
}

export async function applyRowChanges(db: Db, { stale, loads }: RowChanges, contents: Contents): Promise<Db> {
  if (stale.length === 0) return db;
  const write = new BulkWrite(await runYielding(withoutEntities(db, stale)));
  const [firstId, sample] = [db.values.nextId, Math.floor(loads.length / SAMPLE_DIVISOR)];
  let at = 0;
  for await (const stored of contents.blocks(loads.map(({ block }) => block))) {
    const { block, txId, isWanted, count } = loads[at++];
    const rows = filterRows(stored, isWanted);
    if (rows.entities.length !== count) throw damaged(`block ${block} lacks some of its rows`);
    await runYielding(write.set(rows, txId));
    if (at === sample) await runYielding(db.values.reserve((db.values.nextId - firstId) * (SAMPLE_DIVISOR - 1)));
  }
  return (await runYielding(write.commit())).db;
}
