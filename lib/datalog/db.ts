import { kw } from "../edn/index.ts";
import { AttributeIndex } from "./indexes/attribute-index.ts";
import { listEntities } from "./indexes/entities.ts";
import type { Overlay } from "./indexes/overlay.ts";
import { type Schema, XT_ID } from "./schema/schema.ts";
import { NONE } from "./values/ids.ts";
import { ValueTable } from "./values/table.ts";

/** The entity of transaction 0; later ones count up from it. */
export const FIRST_TX = 536870913;

type Parts = Pick<Db, "values" | "schema" | "indexes" | "slots" | "maxEntityId" | "maxTx">;

/** A table that knows `:xt/id`, so that reading that attribute need not add to it. */
export function newValueTable(): ValueTable {
  return new ValueTable([kw(XT_ID)]);
}

// Members with the internal tag are left out of the published types.

/**
 * An immutable database value. Read it with `q`, `pull`, `entity` and `datoms`.
 * @example const db: Db = dbWith(emptyDb(), [{ name: "Storm" }])
 */
export class Db {
  /** @internal */
  readonly values: ValueTable;
  /** @internal */
  readonly schema: Schema;
  /** @internal One for each attribute that has, or has had, a datom. */
  readonly indexes: readonly AttributeIndex[];
  /** @internal Where each attribute is in `indexes`. */
  readonly slots: ReadonlyMap<string, number>;
  /** @internal The highest whole number below FIRST_TX that has been an entity's id. */
  readonly maxEntityId: number;
  /** @internal The entity of the latest transaction. */
  readonly maxTx: number;
  private entities: AttributeIndex | undefined;

  /** @internal */
  constructor(parts: Parts, entities?: Overlay) {
    this.values = parts.values;
    this.schema = parts.schema;
    this.indexes = parts.indexes;
    this.slots = parts.slots;
    this.maxEntityId = parts.maxEntityId;
    this.maxTx = parts.maxTx;
    this.entities = entities && this.entityIndex(entities);
  }

  /** @internal By name without the colon. For `xt/id`, the virtual index that pairs each entity with itself. */
  index(name: string): AttributeIndex | undefined {
    if (name === XT_ID) return (this.entities ??= this.entityIndex(listEntities(this.indexes)));
    const slot = this.slots.get(name);
    return slot === undefined ? undefined : this.indexes[slot];
  }

  /** @internal */
  hasFacts(entity: number): boolean {
    return this.indexes.some((index) => index.firstValue(entity) !== NONE);
  }

  /** @internal The `xt/id` index, if a read has built it. From then on, each transaction updates it. */
  get listedEntities(): Overlay | undefined {
    return this.entities?.overlay;
  }

  private entityIndex(entities: Overlay): AttributeIndex {
    return new AttributeIndex(this.values, this.values.find(kw(XT_ID)), entities);
  }
}
