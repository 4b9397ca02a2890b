import { entityRef, valueRef } from "../../datalog/host.ts";
import type { Db } from "../../datalog/index.ts";
import { canonicalEdn, type Edn, type EdnRecord, kw } from "../../edn/index.ts";
import { ExplorerError } from "../../support/errors.ts";
import type { Field } from "../model/field.ts";
import { clientValue, type DocumentReader, type Item, readerOf, valueIdentity, valuesAt } from "../model/items.ts";
import { holdersOf } from "../model/members.ts";

/** An entity that the transaction creates. It is a class, since any tempid could also be a stored entity's id. */
class NewEntity {
  readonly tempid: number;

  constructor(tempid: number) {
    this.tempid = tempid;
  }
}

/** The id of an entity, or one that has no id yet. */
export type Subject = Edn | NewEntity;

/** Builds the operations that make stored entities match given items. Values that already match are not touched. */
export class TransactionBuilder {
  readonly operations: Edn[] = [];
  private readonly db: Db;
  private readonly read: DocumentReader;
  private readonly named = new Map<string, Subject>();
  private tempids = 0;

  constructor(db: Db) {
    this.db = db;
    this.read = readerOf(db);
  }

  newEntity(): NewEntity {
    return new NewEntity(-++this.tempids);
  }

  /** Records a key that an entity gets in this transaction, so that references in the same transaction can find it. */
  name(id: Subject, attribute: string, key: Edn): void {
    this.named.set(canonicalEdn([attribute, key]), id);
  }

  assert(id: Subject, facts: EdnRecord): void {
    for (const attribute of Object.keys(facts)) {
      for (const value of valuesAt(facts, attribute)) this.write("db/add", id, attribute, value);
    }
  }

  remove(id: Edn): void {
    this.operations.push([kw("db/retractEntity"), entityRef(id)]);
  }

  update(id: Subject, fields: readonly Field[], item: Item, document: EdnRecord = {}): void {
    for (const field of fields) {
      const wanted = new Map(valuesAt(item, field.name).map((value) => [valueIdentity(field, value), value]));
      for (const stored of valuesAt(document, field.attribute)) {
        const current = clientValue(field, stored, this.read);
        if (current === undefined) continue;
        const identity = valueIdentity(field, current);
        const kept = wanted.get(identity);
        wanted.delete(identity);
        if (field.parts && kept !== undefined) this.update(stored, field.parts.fields, kept as Item, this.read(stored));
        else if (field.parts) this.remove(stored);
        else if (kept === undefined) this.write("db/retract", id, field.attribute, stored);
      }
      for (const value of wanted.values()) this.write("db/add", id, field.attribute, this.storedValue(field, value));
    }
  }

  /** Gives each part of an entity the identity that its owner's key and its own values call for. */
  renewIdentities(id: Edn, fields: readonly Field[], ownerKey: string): void {
    for (const { attribute, parts } of fields) {
      if (!parts?.identity) continue;
      for (const part of valuesAt(this.read(id), attribute)) {
        const identity = parts.identity.of(ownerKey, this.read(part) ?? {});
        // The id can be taken if a hero was renamed by a raw transaction, which leaves its parts' ids as they were.
        // That part keeps it.
        if (holdersOf(this.db, parts.identity.attribute, identity).length === 0) {
          this.write("db/add", part, parts.identity.attribute, identity);
        }
      }
    }
  }

  private write(operation: "db/add" | "db/retract", id: Subject, attribute: string, value: Subject): void {
    this.operations.push([
      kw(operation),
      id instanceof NewEntity ? id.tempid : entityRef(id),
      kw(attribute),
      value instanceof NewEntity ? value.tempid : valueRef(this.db, attribute, value),
    ]);
  }

  private storedValue(field: Field, value: Edn): Subject {
    if (!field.parts) return field.targetKey === undefined ? value : this.target(field, field.targetKey, value);
    const part = this.newEntity();
    this.update(part, field.parts.fields, value as Item);
    return part;
  }

  private target({ name, creates }: Field, attribute: string, key: Edn): Subject {
    const known = this.named.get(canonicalEdn([attribute, key])) ?? holdersOf(this.db, attribute, key).at(0);
    if (known !== undefined) return known;
    if (!creates) {
      throw new ExplorerError(`The field ${name} refers to ${canonicalEdn(key)}, which no longer exists.`, {
        code: "unknown-reference",
        kind: "conflict",
      });
    }
    const id = this.newEntity();
    this.assert(id, { ...creates, [attribute]: key });
    this.name(id, attribute, key);
    return id;
  }
}
