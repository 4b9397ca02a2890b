import { NONE } from "../values/ids.ts";
import type { AttributeIndex } from "./attribute-index.ts";
import { Overlay } from "./overlay.ts";
import { countDistinct } from "./directory.ts";
import { sortPairs } from "./sorted-pairs.ts";

// The virtual attribute :xt/id: one row (e, e) for each entity that has a datom.

export function listEntities(indexes: readonly AttributeIndex[]): Overlay {
  // The attributes of an imported table share these two arrays, which then need to be read only once.
  const columns = indexes
    .map((index) => index.scan())
    .filter(({ entities, txs }, at, all) => entities !== all[at - 1]?.entities || txs !== all[at - 1].txs);
  const allEntities = new Int32Array(columns.reduce((sum, { entities }) => sum + entities.length, 0));
  const allTxs = new Int32Array(allEntities.length);
  let filled = 0;
  for (const { entities, txs } of columns) {
    allEntities.set(entities, filled);
    allTxs.set(txs, filled);
    filled += entities.length;
  }
  const [sorted, sortedTxs] = sortPairs(allEntities, allTxs);
  const entities = new Int32Array(countDistinct(sorted));
  const txs = new Int32Array(entities.length);
  for (let row = 0, at = -1; row < sorted.length; row++) {
    if (at < 0 || entities[at] !== sorted[row]) entities[++at] = sorted[row];
    txs[at] = Math.max(txs[at], sortedTxs[row]);
  }
  return Overlay.of({ entities, values: entities, txs });
}

/** What `listEntities(indexes)` gives, from the list as it was before the `changed` entities changed. */
export function updateEntities(
  before: Overlay,
  indexes: readonly AttributeIndex[],
  changed: Iterable<number>,
): Overlay {
  const after = before.fork();
  for (const entity of changed) {
    const tx = latestTx(indexes, entity);
    const earlier = after.txOf(entity, entity);
    if (tx === earlier) continue;
    if (earlier !== NONE) after.remove(entity, entity);
    if (tx !== NONE) after.add(entity, entity, tx);
  }
  return after.isWorthPacking ? after.packed() : after;
}

function latestTx(indexes: readonly AttributeIndex[], entity: number): number {
  let latest = NONE;
  for (const { overlay } of indexes) {
    if (overlay.firstValue(entity) === NONE) continue;
    for (const value of overlay.valuesOf(entity)) latest = Math.max(latest, overlay.txOf(entity, value));
  }
  return latest;
}
