// Reads DataScript's transaction data and resolves its entities to numbers. The engine does the rest: cardinality,
// uniqueness, components, tuples and compare-and-swap.

import { forwardName, show, StepwiseTransaction } from "../datalog/host.ts";
import { DatalogError } from "../datalog/index.ts";
import { type Edn, type EdnRecord, isRecord, kw } from "../edn/index.ts";
import { didYouMean } from "../support/errors.ts";
import { Datom, datomOf, factOf } from "./datom.ts";
import { checkDb, DB } from "./db.ts";
import { findId, requireId, storedValue } from "./entity-ids.ts";
import { ID_KEY, keywordOf, nameOf } from "./names.ts";
import { isTempid, Restart, Tempids, TX_NAMES } from "./tempids.ts";

/**
 * A transaction: entity maps, operations and datoms. An item that is null is skipped.
 * @example const data: TxData = [{ name: "Storm" }, [":db/add", 1, "age", 30]]
 */
export type TxData = readonly (object | null | undefined)[];

/** One value of one key of an entity map. `reverse` is set for a key such as `_mentor`, whose `name` is `mentor`. */
interface MapField {
  readonly name: string;
  readonly reverse: boolean;
  readonly value: unknown;
}

interface Outcome {
  readonly after: DB;
  readonly tempids: Record<string, number>;
  txData(): Datom[];
}

const ADD = kw("db/add");
const RETRACTIONS = [":db/retract", ":db.fn/retractAttribute", ":db/retractEntity", ":db.fn/retractEntity"];
const OPERATIONS = [":db/add", ...RETRACTIONS, ":db/cas", ":db.fn/cas", ":db.fn/call"];

/**
 * Returns the database after a transaction. `db` itself does not change.
 * @example pull(db_with(empty_db(), [{ name: "Storm" }]), "[*]", 1) // => { ":db/id": 1, name: "Storm" }
 */
export function db_with(db: DB, data: TxData | null | undefined): DB {
  return runTransaction(db, data).after;
}

export function runTransaction(db: DB, data: TxData | null | undefined): Outcome {
  if (checkDb(db).unfiltered) throw new DatalogError("A filtered database cannot be changed.", { code: "filtered-db" });
  const tempids = new Tempids();
  for (;;) {
    try {
      return new Attempt(db, tempids).run(data);
    } catch (error) {
      if (!(error instanceof Restart)) throw error;
    }
  }
}

function itemsOf(data: unknown): readonly unknown[] {
  if (Array.isArray(data ?? [])) return (data ?? []) as unknown[];
  const message = `A transaction is an array of maps and operations, and ${show(data)} is not one.`;
  throw new DatalogError(message, { code: "bad-transaction" });
}

class Attempt {
  private readonly before: DB;
  private readonly tempids: Tempids;
  private readonly steps: StepwiseTransaction;

  constructor(before: DB, tempids: Tempids) {
    this.before = before;
    this.tempids = tempids;
    this.steps = new StepwiseTransaction(before.engine, (entity, holder) => tempids.onClash(entity, holder));
    tempids.startAttempt(before.maxEntityId, this.steps.tx);
  }

  run(data: unknown): Outcome {
    for (const item of itemsOf(data)) {
      this.apply(item);
      this.steps.finishItem();
    }
    const txData = (): Datom[] => this.steps.txData().map((datom) => datomOf(factOf(datom)));
    return { tempids: this.tempids.finish(), after: this.current(), txData };
  }

  private current(): DB {
    return new DB(this.steps.commit(), this.before.schema, this.tempids.maxEntityId);
  }

  private apply(item: unknown): void {
    if (Array.isArray(item)) this.operate(item);
    else if (item instanceof Datom)
      this.operate([item.tx > 0 ? ":db/add" : ":db/retract", item.e, item.a, item.v, item.tx]);
    else if (isRecord(item)) this.writeMap(checkNotDatom(item));
    else if (item !== null && item !== undefined) {
      throw new DatalogError(`${show(item)} is neither a map nor an operation.`, { code: "bad-transaction" });
    }
  }

  private operate([operation, ...args]: readonly unknown[]): void {
    const { steps } = this;
    const [entity, attribute, ...values] = args;
    if (typeof operation !== "string" || !OPERATIONS.includes(operation)) {
      const hint = didYouMean(String(operation), OPERATIONS) ?? `The operations are ${OPERATIONS.join(", ")}.`;
      throw new DatalogError(`${show(operation)} is not an operation.`, { code: "unknown-operation", hint });
    }
    if (operation === ":db/add") return this.add(entity, nameOf(attribute), values[0], values[1]);
    if (operation === ":db.fn/call") return this.call(entity, args.slice(1));
    const isRetraction = RETRACTIONS.includes(operation);
    const id = (isRetraction ? findId : requireId)(steps.view, TX_NAMES.has(entity) ? steps.tx : entity);
    if (id === undefined) return;
    const head = [kw(operation.slice(1)), id];
    if (operation.endsWith("Entity")) return steps.apply(head);
    const given = values.slice(0, operation === ":db/retract" ? 1 : isRetraction ? 0 : 2);
    steps.apply([...head, keywordOf(attribute), ...given.map((v) => storedValue(steps.view, nameOf(attribute), v))]);
    if (!isRetraction) this.tempids.noteWritten(id);
  }

  private call(fn: unknown, args: readonly unknown[]): void {
    if (typeof fn !== "function") throw new DatalogError(`${show(fn)} is not a function.`, { code: "bad-operation" });
    for (const item of itemsOf(Reflect.apply(fn, undefined, [this.current(), ...args]))) this.apply(item);
  }

  private add(entity: unknown, name: string, given: unknown, tx?: unknown): void {
    const { steps, tempids } = this;
    const idOf = (form: unknown): number => (isTempid(form) ? tempids.refer(form) : requireId(steps.view, form));
    const value = storedValue(steps.view, name, given, idOf);
    const id = isTempid(entity) ? tempids.resolve(entity, this.holderOf(name, value)) : requireId(steps.view, entity);
    steps.apply([ADD, id, keywordOf(name), value, tx ?? steps.tx]);
    tempids.noteWritten(id);
  }

  /** The entity that has this value, if the attribute is an identity. */
  private holderOf(name: string, value: unknown): number | undefined {
    const isIdentity = this.before.schema.get(name)?.unique === "identity";
    return isIdentity ? findId(this.steps.view, [name, value]) : undefined;
  }

  /** `link` is the reference between a nested map and the map around it. It is written last. */
  private writeMap(map: EdnRecord, link?: MapField): void {
    const { schema } = this.before;
    const fields = Object.keys(map).flatMap((key) => (key === ID_KEY ? [] : this.fieldsOf(key, map[key])));
    if (link) fields.push(link);
    const given: Edn | symbol = map[ID_KEY] ?? this.tempids.nextAnonymous();
    let entity: unknown = isTempid(given) ? given : requireId(this.steps.view, given);
    if (TX_NAMES.has(given)) entity = this.tempids.resolve(given as string);
    const holders = fields.map(({ name, reverse, value }) =>
      reverse || (schema.isRef(name) && (isTempid(value) || isRecord(value))) ? undefined : this.holderOf(name, value),
    );
    const holder = holders.find((id) => id !== undefined);
    if (holder !== undefined && isTempid(entity))
      this.tempids.noteWritten((entity = this.tempids.resolve(entity, holder)));
    const isComposite = ({ name }: MapField): boolean => schema.get(name)?.tupleAttrs !== undefined;
    for (const field of fields) if (!isComposite(field)) this.writeField(entity, field);
    // A composite tuple is only checked. One that found the entity is not, as the map may be changing its parts.
    for (const [at, field] of fields.entries()) {
      if (isComposite(field) && holders[at] !== entity) this.writeField(entity, field);
    }
  }

  private writeField(entity: unknown, { name, reverse, value }: MapField): void {
    const isNested = isRecord(value) && this.before.schema.isRef(name);
    if (isNested) this.writeMap(value, { name, reverse: !reverse, value: entity });
    else if (reverse) this.add(value, name, entity);
    else this.add(entity, name, value);
  }

  private fieldsOf(key: string, given: unknown): MapField[] {
    const { schema } = this.before;
    const forward = forwardName(key);
    const [name, reverse] = [forward ?? key, forward !== undefined];
    if (reverse && !schema.isRef(name)) {
      throw new DatalogError(`${show(key)} reads ${show(name)} in reverse, which is not a reference.`, {
        code: "not-a-ref",
        hint: 'Declare it with ":db/valueType": ":db.type/ref".',
      });
    }
    const items: unknown[] = Array.isArray(given) && (reverse || schema.get(name)?.many) ? given : [given];
    const [head] = items;
    const isLookupRef =
      schema.isRef(name) && items.length === 2 && typeof head === "string" && schema.get(head)?.unique;
    return (isLookupRef ? [given] : items).map((value) => ({ name, reverse, value }));
  }
}

/** A datom that went through JSON or `structuredClone` would otherwise become an entity with four attributes. */
function checkNotDatom(map: EdnRecord): EdnRecord {
  const { e, a, v, tx } = map;
  const hasFields = typeof e === "number" && typeof a === "string" && v !== undefined && typeof tx === "number";
  if (!hasFields || Object.keys(map).length > 4) return map;
  throw new DatalogError(`${show(map)} is a copy of a datom.`, {
    code: "bad-datom",
    hint: 'Write [":db/add", e, a, v], or pass such copies to init_db.',
  });
}
