import { isMap, isSet, kw, sequenceItems } from "../../edn/index.ts";
import { didYouMean } from "../../support/errors.ts";
import { DatalogError, nestingLimit, show } from "../errors.ts";
import { attributeName, findByUniqueValue } from "../resolve.ts";
import { IDENT, isInstallMarker } from "../schema/schema.ts";
import { isInline, NONE } from "../values/ids.ts";
import type { PendingColumn } from "./pending-db.ts";
import { type WriteOptions, MapWriter, resolveKey } from "./entity-map.ts";
import { isCurrentTx, isTempid } from "./tempids.ts";
import { hasDatomFields, isDatom } from "./types.ts";
import { checkEdn, type DatomWriter } from "./datom-writer.ts";

/** The arguments of each operation. A `?` marks an optional one. */
const SHAPES: ReadonlyMap<string, readonly string[]> = new Map([
  ["db/add", ["entity", "attribute", "value"]],
  ["db/retract", ["entity", "attribute", "value?"]],
  ["db/retractEntity", ["entity"]],
  ["db.fn/retractEntity", ["entity"]],
  ["db.fn/retractAttribute", ["entity", "attribute"]],
  ["db/cas", ["entity", "attribute", "old", "new"]],
  ["db.fn/cas", ["entity", "attribute", "old", "new"]],
]);

const CALL = "db.fn/call";

export function itemsOf(data: unknown): readonly unknown[] {
  const items = isSet(data) ? [...data] : sequenceItems(data ?? []);
  if (items) return items;
  const hint = isMap(data) ? "Put the map in a vector." : undefined;
  const message = `A transaction is a vector of maps and operations, and ${show(data)} is not one.`;
  throw new DatalogError(message, { code: "bad-transaction", hint });
}

function checkTx(form: unknown): number {
  if (isInline(form)) return form;
  const hint = "Write [:db/add entity attribute value], or end it with the tx of a datom.";
  throw new DatalogError(`${show(form)} is not a transaction's id.`, { code: "bad-operation", hint, form });
}

function copiedDatom(form: unknown): DatalogError {
  return new DatalogError(`${show(form)} has the fields of a datom, but its attribute is not a keyword.`, {
    code: "bad-datom",
    hint: "JSON and structuredClone lose keywords. Carry datoms with printEdn and parseEdn, or a database with saveDb.",
    form,
  });
}

/** Applies the items of a transaction, each of which sees the effect of those before it. */
export class Operations {
  private readonly writer: DatomWriter;
  private readonly options: WriteOptions;
  private readonly maps: MapWriter;

  constructor(writer: DatomWriter, options: WriteOptions) {
    this.writer = writer;
    this.options = options;
    this.maps = new MapWriter(writer, options);
  }

  /** Applies one item. `depth` is the number of nested transaction functions that produced it. */
  apply(item: unknown, depth = 0): void {
    const operation = sequenceItems(item);
    if (operation) this.operate(operation, depth);
    else if (isDatom(item)) this.operate([item.added ? "db/add" : "db/retract", item.e, item.a, item.v], depth);
    else if (hasDatomFields(item)) throw copiedDatom(item);
    else if (isMap(item)) this.maps.write(item, 1);
    else if (typeof item === "function") this.call(item, [], depth);
    else if (item !== null && item !== undefined) {
      const hint = "A transaction is a vector of them, so a lone operation has two opening brackets.";
      throw new DatalogError(`${show(item)} is neither a map nor an operation.`, { code: "bad-transaction", hint });
    }
    this.writer.finishItem();
  }

  /** Applies one operation, and leaves the item open. */
  operate(operation: readonly unknown[], depth = 0): void {
    const [head, entity, attribute, value, last] = operation;
    const name = attributeName(head) ?? "";
    const shape = SHAPES.get(name);
    if (name === CALL) return this.call(operation[1], operation.slice(2), depth);
    if (!shape) return this.call(this.installedFunction(name, head), operation.slice(1), depth);
    // An addition or a retraction may end with a transaction's entity, as a datom does.
    const hasTx = (name === "db/add" || name === "db/retract") && operation.length === 5;
    const given = operation.length - (hasTx ? 2 : 1);
    if (given !== shape.length && !(given === shape.length - 1 && shape[given].endsWith("?"))) {
      const hint = `Write [:${name} ${shape.join(" ")}].`;
      throw new DatalogError(`${show(operation)} has the wrong number of parts.`, { code: "bad-operation", hint });
    }
    if (name === "db/add") this.add(entity, attribute, value, hasTx ? checkTx(last) : this.writer.tx);
    else if (name.endsWith("/cas")) this.compareAndSwap(entity, attribute, value, last);
    else if (name.endsWith("/retractEntity")) this.retractEntity(entity);
    else this.retract(entity, attribute, value);
  }

  private add(entityForm: unknown, key: unknown, form: unknown, tx: number): void {
    if (isInstallMarker(attributeName(key))) return;
    const { writer } = this;
    const { column, reverse } = resolveKey(writer.pending, key, this.options.declaredOnly);
    const { attribute } = column;
    if (reverse) return writer.assert(column, writer.value(attribute, form), writer.reference(entityForm), tx);
    if (attribute.unique !== "identity" || !isTempid(entityForm) || isCurrentTx(entityForm)) {
      return writer.assert(column, writer.entity(entityForm), writer.value(attribute, form), tx);
    }
    const value = writer.value(attribute, form);
    const holder = findByUniqueValue(writer.pending, attribute.name, value);
    const entity = writer.tempids.resolve(writer.pending, entityForm, holder === NONE ? undefined : holder);
    writer.assert(column, entity, value, tx);
  }

  private retract(entityForm: unknown, key: unknown, form: unknown): void {
    const { writer } = this;
    const inUse = writer.pending.index(attributeName(key) ?? "") !== undefined;
    const column = this.forwardColumn(key, this.options.declaredOnly && !inUse);
    const entity = writer.findEntity(entityForm);
    if (entity === NONE) return;
    if (form === null || form === undefined) writer.retractAttribute(column, entity);
    else writer.retract(column, entity, this.heldValue(column, form));
  }

  private retractEntity(form: unknown): void {
    const entity = this.writer.findEntity(form);
    if (entity !== NONE) this.writer.retractEntities([entity]);
  }

  private compareAndSwap(entityForm: unknown, key: unknown, expected: unknown, replacement: unknown): void {
    const { writer } = this;
    const column = this.forwardColumn(key, this.options.declaredOnly);
    const entity = writer.existing(entityForm);
    writer.tempids.claim(entity);
    const held = column.datoms.valuesOf(entity);
    const expectsNone = expected === null || expected === undefined;
    if (expectsNone ? held.length > 0 : !held.includes(this.heldValue(column, expected))) {
      const found = held.map((id) => show(writer.pending.values.decode(id))).join(", ") || "nil";
      const place = `:${column.attribute.name} of ${show(entityForm)}`;
      throw new DatalogError(`The compare-and-swap expected ${place} to be ${show(expected)}, but it is ${found}.`, {
        code: "cas-failed",
        kind: "conflict",
        data: { attribute: column.attribute.name },
      });
    }
    writer.assert(column, entity, writer.value(column.attribute, replacement));
  }

  /** The id of the value that a retraction or a compare-and-swap expects to find. */
  private heldValue({ attribute }: PendingColumn, form: unknown): number {
    if (attribute.valueType === "ref") return this.writer.existing(form);
    const isPlain = attribute.valueType === undefined;
    return isPlain ? this.writer.pending.values.find(checkEdn(form)) : this.writer.value(attribute, form);
  }

  private forwardColumn(key: unknown, declaredOnly: boolean): PendingColumn {
    const { column, reverse } = resolveKey(this.writer.pending, key, declaredOnly);
    if (!reverse) return column;
    const hint = `Use :${column.attribute.name}, from the entity that holds the reference.`;
    throw new DatalogError(`${show(key)} can only be used to add facts.`, { code: "bad-attribute", hint, form: key });
  }

  private installedFunction(name: string, head: unknown): unknown {
    const { pending } = this.writer;
    const entity = findByUniqueValue(pending, IDENT, pending.values.find(kw(name)));
    const installed = pending.index("db/fn")?.firstValue(entity) ?? NONE;
    if (installed !== NONE) return pending.values.decode(installed);
    const known = [...SHAPES.keys(), CALL].map((operation) => `:${operation}`);
    throw new DatalogError(`${show(head)} is not an operation.`, {
      code: "unknown-operation",
      hint: didYouMean(`:${name}`, known) ?? `The operations are ${known.join(", ")}.`,
      form: head,
    });
  }

  private call(callee: unknown, args: readonly unknown[], depth: number): void {
    if (typeof callee !== "function") {
      const hint = "A transaction function is JavaScript, so it cannot be written in EDN text.";
      throw new DatalogError(`${show(callee)} is not a function.`, { code: "bad-operation", hint, form: callee });
    }
    if (depth >= this.options.maxDepth) throw nestingLimit("A call of transaction functions", this.options.maxDepth);
    const data = (callee as (...all: unknown[]) => unknown)(this.writer.pending.commit(), ...args);
    for (const item of itemsOf(data)) this.apply(item, depth + 1);
  }
}
