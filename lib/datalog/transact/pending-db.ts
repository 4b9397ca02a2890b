import { Db } from "../db.ts";
import { AttributeIndex } from "../indexes/attribute-index.ts";
import { updateEntities } from "../indexes/entities.ts";
import { Overlay } from "../indexes/overlay.ts";
import type { DbView } from "../resolve.ts";
import { type Attribute, plainAttribute } from "../schema/attribute.ts";
import { updateInstalled } from "../schema/installed.ts";
import { BUILT_INS, type Schema } from "../schema/schema.ts";
import { NONE } from "../values/ids.ts";
import type { ValueTable } from "../values/table.ts";

/** One attribute's definition and datoms during a transaction. */
export interface PendingColumn {
  /** The id of the attribute's keyword. */
  readonly id: number;
  attribute: Attribute;
  composites: readonly Attribute[] | undefined;
  datoms: Overlay;
  /** Whether `datoms` is a private fork, which may be changed in place. */
  forked: boolean;
  readonly describesSchema: boolean;
}

/**
 * The change log is a flat array with four numbers for each change: the entity id, the attribute id, the value id, and
 * the datom's transaction for an addition or NONE for a retraction.
 */
export const LOG_STRIDE = 4;

/**
 * A database while a transaction changes it. It validates nothing, which is DatomWriter's job, but it tracks which
 * attribute definitions and composite tuples the changes have made stale.
 */
export class PendingDb implements DbView {
  readonly values: ValueTable;
  schema: Schema;
  maxEntityId: number;
  maxTx: number;
  private readonly log: number[] | undefined;
  /** The changed entities, in order. One may appear many times, but not twice in a row between commits. */
  private readonly touched: number[] = [];
  private committedCount = 0;
  private lastTouched = NONE;
  /** Whether `touched` is incomplete, because a whole column was replaced. */
  private replaced = false;
  private db: Db;
  private readonly columns = new Map<string, PendingColumn>();
  private everyColumn: PendingColumn[] | undefined;
  private staleAttributes: Set<number> | undefined;
  private staleTuples: Map<number, Set<string>> | undefined;

  /** Each change is appended to `log`, if there is one. */
  constructor(db: Db, log?: number[]) {
    this.log = log;
    this.db = db;
    this.values = db.values;
    this.schema = db.schema;
    this.maxEntityId = db.maxEntityId;
    this.maxTx = db.maxTx;
  }

  /** An attribute's datoms. For `xt/id`, these are only the placeholders of entities that have no other fact. */
  index(name: string): Overlay | undefined {
    const open = this.columns.get(name);
    if (open) return open.datoms;
    const slot = this.db.slots.get(name);
    return slot === undefined ? undefined : this.db.indexes[slot].overlay;
  }

  column(name: string): PendingColumn {
    return this.columns.get(name) ?? this.open(name);
  }

  allColumns(): readonly PendingColumn[] {
    if (!this.everyColumn) {
      for (const name of this.db.slots.keys()) this.column(name);
      this.everyColumn = [...this.columns.values()];
    }
    return this.everyColumn;
  }

  hasFacts(entity: number): boolean {
    return this.allColumns().some(({ datoms }) => datoms.firstValue(entity) !== NONE);
  }

  /** The datom must be absent. */
  add(column: PendingColumn, entity: number, value: number, tx: number): void {
    this.touch(column, entity).add(entity, value, tx);
    this.log?.push(entity, column.id, value, tx);
  }

  /** The datom must be present. */
  remove(column: PendingColumn, entity: number, value: number): void {
    this.touch(column, entity).remove(entity, value);
    this.log?.push(entity, column.id, value, NONE);
  }

  /** Swaps all of an attribute's datoms, for a bulk write. No change is logged, and no definition or tuple follows. */
  replace(column: PendingColumn, datoms: Overlay): void {
    column.datoms = datoms;
    column.forked = true;
    this.replaced = true;
  }

  changedEntities(): Set<number> {
    return new Set(this.touched);
  }

  /** Rebuilds the schema if an entity that defines an attribute has changed. */
  refreshSchema(): void {
    if (!this.staleAttributes) return;
    const before = this.schema;
    this.schema = updateInstalled(this, this.staleAttributes);
    this.staleAttributes = undefined;
    if (this.schema === before) return;
    for (const [name, column] of this.columns) {
      column.attribute = this.schema.get(name) ?? plainAttribute(name);
      column.composites = this.schema.compositesOf(name);
    }
    for (const { name, tupleAttrs } of this.schema.attributes) {
      if (!tupleAttrs || tupleAttrs.join() === before.get(name)?.tupleAttrs?.join()) continue;
      for (const source of [name, ...tupleAttrs]) {
        for (const entity of this.index(source)?.merge().entities ?? []) this.markTuple(entity, name);
      }
    }
  }

  /** The composite tuples, by entity, whose parts have changed since the last call. */
  takeStaleTuples(): ReadonlyMap<number, ReadonlySet<string>> | undefined {
    const stale = this.staleTuples;
    this.staleTuples = undefined;
    return stale;
  }

  /** Returns the current state as an immutable database. More changes may follow, and do not affect it. */
  commit(): Db {
    const { values, schema, maxEntityId, maxTx } = this;
    const indexes = this.db.indexes.slice();
    let grown: Map<string, number> | undefined;
    for (const [name, column] of this.columns) {
      if (!column.forked) continue;
      column.forked = false;
      if (column.datoms.isWorthPacking) column.datoms = column.datoms.packed();
      const slot = this.db.slots.get(name) ?? indexes.length;
      if (slot === indexes.length) (grown ??= new Map(this.db.slots)).set(name, slot);
      indexes[slot] = new AttributeIndex(values, column.id, column.datoms);
    }
    const listed = this.replaced ? undefined : this.db.listedEntities;
    const entities = listed && updateEntities(listed, indexes, new Set(this.touched.slice(this.committedCount)));
    this.committedCount = this.touched.length;
    this.lastTouched = NONE;
    this.db = new Db({ values, schema, indexes, slots: grown ?? this.db.slots, maxEntityId, maxTx }, entities);
    return this.db;
  }

  private open(name: string): PendingColumn {
    const slot = this.db.slots.get(name);
    const index = slot === undefined ? undefined : this.db.indexes[slot];
    const attribute = this.schema.get(name) ?? plainAttribute(name, index?.keyword);
    const column = {
      id: index?.id ?? this.values.intern(attribute.keyword),
      attribute,
      composites: this.schema.compositesOf(name),
      datoms: index?.overlay ?? Overlay.of(),
      forked: false,
      describesSchema: BUILT_INS.has(name),
    };
    this.columns.set(name, column);
    this.everyColumn?.push(column);
    return column;
  }

  private touch(column: PendingColumn, entity: number): Overlay {
    if (!column.forked) {
      column.datoms = column.datoms.fork();
      column.forked = true;
    }
    if (entity !== this.lastTouched) this.touched.push((this.lastTouched = entity));
    if (column.describesSchema || this.schema.installed.has(entity)) (this.staleAttributes ??= new Set()).add(entity);
    if (column.composites) for (const { name } of column.composites) this.markTuple(entity, name);
    return column.datoms;
  }

  private markTuple(entity: number, name: string): void {
    this.staleTuples ??= new Map();
    this.staleTuples.set(entity, (this.staleTuples.get(entity) ?? new Set<string>()).add(name));
  }
}
