import type { Task } from "../../support/task.ts";
import { type Db, FIRST_TX } from "../db.ts";
import { Overlay } from "../indexes/overlay.ts";
import { type Columns, newColumns } from "../indexes/segment.ts";
import { lowerBound, type Pairs, sortPairs } from "../indexes/sorted-pairs.ts";
import { type PendingColumn, PendingDb } from "../transact/pending-db.ts";
import { removeStaleTuples } from "../transact/tuples.ts";
import { concatIds, idSetOf, NO_IDS, sameIds, spansOverlap, unionOf } from "./id-sets.ts";
import { internColumn } from "./intern-column.ts";
import { differingEntities, forEachRow, replaceEntities } from "./merge.ts";
import { emptyRows, type Rows } from "./rows.ts";

/** A change to a smaller share of an attribute's entities becomes patches, so that its sorted indexes are kept. */
const SHARE_TO_PATCH = 1 / 1000;

/** What one call of `set` asks of one attribute: that the `named` entities have exactly these pairs. */
interface Part extends Pairs {
  readonly named: Int32Array;
  readonly tx: number;
}

/** Where the pairs of some parts go, once they are run together. */
interface Layout {
  readonly parts: readonly Pick<Part, "entities" | "tx">[];
  readonly unsorted: Int32Array;
  readonly entities: Int32Array;
  readonly txs: Int32Array;
}

export interface BulkResult {
  readonly db: Db;
  /** The entities that gained or lost a datom, in ascending order. */
  readonly changed: Int32Array;
}

/**
 * Writes whole columns straight into segments, with no work for a row beyond finding its value's id.
 *
 *   :price before      (1, 9.5) (2, 4) (3, 7)
 *   set                entities [2 3 4], price [4, none, 12]
 *   :price after       (1, 9.5) (2, 4) (4, 12)                  changed: 3 and 4
 *
 * Attributes that the rows do not name stay as they are. Like `withDocuments`, it validates nothing (see check.ts).
 */
export class BulkWrite {
  private readonly db: Db;
  private readonly pending: PendingDb;
  private readonly parts = new Map<string, Part[]>();
  /** The transaction of each patched entity, for the composite tuples that follow from its patches. */
  private readonly patchTxs = new Map<number, number>();
  /** The columns that the next attribute is most likely to share its entities with. */
  private previous: Columns;
  /** Of the last attribute that had one value in every row. The next such attribute need not be laid out again. */
  private fullLayout: Layout | undefined;

  constructor(db: Db) {
    this.db = db;
    this.pending = new PendingDb(db);
    this.previous = db.indexes.at(-1)?.overlay.segment.columns ?? newColumns(0);
  }

  /** No entity may be given the same attribute in two calls. `txId` counts from 0. */
  *set({ entities, columns }: Rows, txId: number): Task {
    const tx = FIRST_TX + txId;
    this.pending.maxTx = Math.max(this.pending.maxTx, tx);
    for (const [name, vector] of columns) {
      const pairs = vector ? yield* internColumn(this.db.values, entities, vector) : newColumns(0);
      const parts = this.parts.get(name) ?? [];
      parts.push({ named: entities, entities: pairs.entities, values: pairs.values, tx });
      this.parts.set(name, parts);
    }
  }

  *commit(): Task<BulkResult> {
    const { pending } = this;
    let changed = NO_IDS;
    for (const [name, parts] of this.parts) {
      this.parts.delete(name);
      changed = unionOf(changed, this.write(name, parts));
      yield;
    }
    for (const { column, entity, value } of removeStaleTuples(pending)) {
      pending.add(column, entity, value, this.patchTxs.get(entity) ?? pending.maxTx);
    }
    const highest = changed[lowerBound(changed, FIRST_TX, 0, changed.length) - 1] as number | undefined;
    pending.maxEntityId = Math.max(pending.maxEntityId, highest ?? 0);
    return { db: pending.commit(), changed };
  }

  private write(name: string, parts: readonly Part[]): Int32Array {
    const slot = this.db.slots.get(name);
    const old = slot === undefined ? newColumns(0) : this.db.indexes[slot].scan();
    const wanted = this.sortedColumns(parts);
    if (old.entities.length === 0 && wanted.entities.length > 0 && !this.db.schema.compositesOf(name)) {
      const hasOneEach = wanted.entities === this.fullLayout?.entities;
      const overlay = Overlay.of(this.shared(wanted), hasOneEach ? wanted.entities.length : undefined);
      this.pending.replace(this.pending.column(name), overlay);
      const { entities } = overlay.segment.columns;
      return overlay.entityCount === entities.length ? entities : idSetOf(entities);
    }
    const named = idSetOf(concatIds(parts.map((part) => part.named)));
    if (wanted.entities.length === 0 && !spansOverlap(named, old.entities)) return NO_IDS;
    const changed = differingEntities(named, old, wanted);
    if (changed.length === 0) return changed;
    const column = this.pending.column(name);
    const isFew = changed.length < old.entities.length * SHARE_TO_PATCH;
    if (isFew || column.composites) this.patch(column, changed, old, wanted, parts[0].tx);
    else this.pending.replace(column, Overlay.of(this.shared(replaceEntities(old, changed, wanted))));
    return changed;
  }

  private sortedColumns(parts: readonly Part[]): Columns {
    const layout = this.fullLayout && fits(this.fullLayout, parts) ? this.fullLayout : layoutOf(parts);
    if (parts.every((part) => part.entities === part.named)) this.fullLayout = layout;
    const { unsorted, entities, txs } = layout;
    const values = concatIds(parts.map((part) => part.values));
    // The sort is stable, so each entity's values stay in order.
    return { entities, values: entities === unsorted ? values : sortPairs(unsorted, values)[1], txs };
  }

  private patch(column: PendingColumn, changed: Int32Array, old: Columns, wanted: Columns, tx: number): void {
    const { pending, patchTxs } = this;
    for (const entity of changed) if (!patchTxs.has(entity)) patchTxs.set(entity, tx);
    forEachRow(old, changed, (row) => pending.remove(column, old.entities[row], old.values[row]));
    forEachRow(wanted, changed, (row) => {
      pending.add(column, wanted.entities[row], wanted.values[row], wanted.txs[row]);
      patchTxs.set(wanted.entities[row], wanted.txs[row]);
    });
  }

  /** A table's attributes mostly have the same entities and transactions. Sharing them saves two thirds of the memory. */
  private shared(columns: Columns): Columns {
    const { entities, txs } = this.previous;
    const isSame = sameIds(entities, columns.entities) && sameIds(txs, columns.txs);
    return (this.previous = isSame ? { entities, values: columns.values, txs } : columns);
  }
}

function layoutOf(parts: readonly Part[]): Layout {
  const unsorted = concatIds(parts.map((part) => part.entities));
  const unsortedTxs = new Int32Array(unsorted.length);
  let at = 0;
  for (const part of parts) unsortedTxs.fill(part.tx, at, (at += part.entities.length));
  const [entities, txs] = sortPairs(unsorted, unsortedTxs);
  return { parts: parts.map((part) => ({ entities: part.entities, tx: part.tx })), unsorted, entities, txs };
}

function fits({ parts: laidOut }: Layout, parts: readonly Part[]): boolean {
  return (
    parts.length === laidOut.length &&
    parts.every(({ entities, tx }, at) => entities === laidOut[at].entities && tx === laidOut[at].tx)
  );
}

/** Gives the entities exactly the rows' values, for the attributes that the rows name. */
export function* withRows(db: Db, rows: Rows, txId: number): Task<BulkResult> {
  const write = new BulkWrite(db);
  yield* write.set(rows, txId);
  return yield* write.commit();
}

/** Removes every fact of the entities. References to them stay. */
export function* withoutEntities(db: Db, entities: Int32Array): Task<Db> {
  if (entities.length === 0) return db;
  const written = [...db.slots.keys()].filter((name) => !db.schema.get(name)?.tupleAttrs);
  return (yield* withRows(db, emptyRows(entities, written), db.maxTx - FIRST_TX)).db;
}

/** Marks every datom of the entities, which are in ascending order, as added by one transaction. */
export function* withTxOf(db: Db, entities: Int32Array, txId: number): Task<Db> {
  const pending = new PendingDb(db);
  let last: { readonly columns: Columns; readonly txs: Int32Array } | undefined;
  for (const index of db.indexes) {
    const columns = index.scan();
    if (!spansOverlap(entities, columns.entities)) continue;
    // Attributes that share their entities and transactions go on sharing them.
    if (last?.columns.entities !== columns.entities || last.columns.txs !== columns.txs) {
      last = { columns, txs: stamped(columns, entities, FIRST_TX + txId) };
    }
    if (last.txs !== columns.txs)
      pending.replace(pending.column(index.name), Overlay.of({ ...columns, txs: last.txs }));
    yield;
  }
  return pending.commit();
}

/** The columns' transactions, with `tx` in the entities' rows. It is the same array if they have it already. */
function stamped(columns: Columns, entities: Int32Array, tx: number): Int32Array {
  let txs: Int32Array | undefined;
  forEachRow(columns, entities, (row) => {
    if (columns.txs[row] !== tx) (txs ??= columns.txs.slice())[row] = tx;
  });
  return txs ?? columns.txs;
}
