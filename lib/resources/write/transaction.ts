import type { Db } from "../../datalog/index.ts";
import { canonicalEdn, type Edn, type EdnRecord, kw } from "../../edn/index.ts";
import { ExplorerError } from "../../support/errors.ts";
import type { Field } from "../model/field.ts";
import { clientValue, type DocumentReader, type Item, readerOf, valueIdentity, valuesAt } from "../model/items.ts";
import { holdersOf } from "../model/members.ts";

/** Builds the operations that make stored entities match given items. Values that already match are not touched. */
export class TransactionBuilder {
  readonly operations: Edn[] = [];
  private readonly db: Db;
  private readonly read: DocumentReader;
  private readonly named = new Map<string, Edn>();
  private tempids = 0;

  constructor(db: Db) {
    this.db = db;
    this.read = readerOf(db);
  }

  newEntity(): number {
    return -++this.tempids;
  }

  /** Records a key that an entity gets in this transaction, so that references in the same transaction can find it. */
  name(id: Edn, attribute: string, key: Edn): void {
    this.named.set(canonicalEdn([attribute, key]), id);
  }

  assert(id: Edn, facts: EdnRecord): void {
    for (const attribute of Object.keys(facts)) {
      for (const value of valuesAt(facts, attribute)) this.add(id, attribute, value);
    }
  }

  remove(id: Edn): void {
    this.operations.push([kw("db/retractEntity"), id]);
  }

  update(id: Edn, fields: readonly Field[], item: Item, document: EdnRecord = {}): void {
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
        else if (kept === undefined) this.operations.push([kw("db/retract"), id, kw(field.attribute), stored]);
      }
      for (const value of wanted.values()) this.add(id, field.attribute, this.storedValue(field, value));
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
          this.add(part, parts.identity.attribute, identity);
        }
      }
    }
  }

  private add(id: Edn, attribute: string, value: Edn): void {
    this.operations.push([kw("db/add"), id, kw(attribute), value]);
  }

  private storedValue(field: Field, value: Edn): Edn {
    if (!field.parts) return field.targetKey === undefined ? value : this.target(field, field.targetKey, value);
    const part = this.newEntity();
    this.update(part, field.parts.fields, value as Item);
    return part;
  }

  private target({ name, creates }: Field, attribute: string, key: Edn): Edn {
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
