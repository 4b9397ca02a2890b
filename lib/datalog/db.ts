import { kw } from "../edn/index.ts";
import { AttributeIndex } from "./indexes/attribute-index.ts";
import { listEntities } from "./indexes/entities.ts";
import type { Overlay } from "./indexes/overlay.ts";
import { type Schema, XT_ID } from "./schema/schema.ts";
import { ValueTable } from "./values/table.ts";

/** The entity of transaction 0; later ones count up from it. */
export const FIRST_TX = 536870913;

export interface DbParts {
  readonly values: ValueTable;
  readonly schema: Schema;
  /** One for each attribute that has, or has had, a datom. */
  readonly indexes: readonly AttributeIndex[];
  /** Where each attribute is in `indexes`. */
  readonly slots: ReadonlyMap<string, number>;
  /** The highest whole number below FIRST_TX that has been an entity's id. */
  readonly maxEntityId: number;
  /** The entity of the latest transaction. */
  readonly maxTx: number;
}

/** A table that knows `:xt/id`, so that reading that attribute need not add to it. */
export function newValueTable(): ValueTable {
  return new ValueTable([kw(XT_ID)]);
}

/** An immutable database value. Its members belong to the engine: read it with `q`, `pull`, `entity` and `datoms`. */
export class Db implements DbParts {
  readonly values: ValueTable;
  readonly schema: Schema;
  readonly indexes: readonly AttributeIndex[];
  readonly slots: ReadonlyMap<string, number>;
  readonly maxEntityId: number;
  readonly maxTx: number;
  private entities: AttributeIndex | undefined;

  constructor(parts: DbParts, entities?: Overlay) {
    this.values = parts.values;
    this.schema = parts.schema;
    this.indexes = parts.indexes;
    this.slots = parts.slots;
    this.maxEntityId = parts.maxEntityId;
    this.maxTx = parts.maxTx;
    this.entities = entities && this.entityIndex(entities);
  }

  /** By the attribute's name without the colon. For `xt/id`, the virtual index that pairs each entity with itself. */
  index(name: string): AttributeIndex | undefined {
    if (name === XT_ID) return (this.entities ??= this.entityIndex(listEntities(this.indexes)));
    const slot = this.slots.get(name);
    return slot === undefined ? undefined : this.indexes[slot];
  }

  /** The rows of `xt/id` if anyone has asked for them. From then on, writers keep them up. */
  get listedEntities(): Overlay | undefined {
    return this.entities?.overlay;
  }

  private entityIndex(entities: Overlay): AttributeIndex {
    return new AttributeIndex(this.values, this.values.find(kw(XT_ID)), entities);
  }
}
