import type { AsOfDb } from "./as-of-db.ts";

/** A datom's three ids, and its share of the sorted indexes that reads build. */
const BYTES_PER_DATOM = 32;
const BYTES_PER_PATCH = 200;

/**
 * The past databases that fit in `maxBytes`, taken in order. Each is charged only for what it does not share with the
 * present or with one taken before it, so a database that differs by a few edits costs almost nothing.
 */
export function withinMemory(views: readonly AsOfDb[], present: AsOfDb, maxBytes: number): Set<AsOfDb> {
  const kept = new Set([present]);
  /** For each segment that is held already, how many edits lie over it. */
  const held = new Map(present.db.indexes.map(({ overlay }) => [overlay.segment, overlay.edits]));
  let total = 0;
  for (const view of views) {
    const overlays = view.db.indexes.map(({ overlay }) => overlay);
    let bytes = 0;
    for (const { segment, edits } of overlays) {
      if (!held.has(segment)) bytes += segment.columns.entities.length * BYTES_PER_DATOM;
      bytes += Math.abs(edits - (held.get(segment) ?? 0)) * BYTES_PER_PATCH;
    }
    if (total + bytes > maxBytes) continue;
    total += bytes;
    kept.add(view);
    for (const { segment, edits } of overlays) held.set(segment, edits);
  }
  return kept;
}
