import type { Edn, Keyword } from "../edn/index.ts";
import type { Db } from "./db.ts";
import { DatalogError, show } from "./errors.ts";
import type { AttributeIndex } from "./indexes/attribute-index.ts";
import { checkDb } from "./input.ts";
import { attributeName, findEntity, resolveValue } from "./resolve.ts";
import { plainAttribute } from "./schema/attribute.ts";
import type { Datom } from "./transact/types.ts";
import { compareValues } from "./values/order.ts";

const ORDERS = ["eavt", "aevt", "avet", "vaet"] as const;

type IndexOrder = (typeof ORDERS)[number];

/**
 * Returns the datoms in the order of an index, keeping those that match its leading `components`. Every attribute is in
 * every index, except that `vaet` holds only references.
 * @example datoms(dbWith(emptyDb(), [{ age: 30 }, { age: 19 }]), "avet", "age").map(({ v }) => v) // => [19, 30]
 */
export function datoms(db: Db, order: IndexOrder | Keyword, ...components: readonly Edn[]): Datom[] {
  const name = ORDERS.find((known) => known === attributeName(order));
  if (name === undefined) {
    throw new DatalogError(`${show(order)} is not an index.`, { code: "bad-index", hint: `Use ${ORDERS.join(", ")}.` });
  }
  const [entity, attribute, value, tx] = [..."eavt"].map((part) => components.at(name.indexOf(part)));
  const [first, second, third] = [...name] as ("e" | "a" | "v")[];
  return indexesOf(checkDb(db), attribute)
    .filter((index) => name !== "vaet" || db.schema.isRef(index.name))
    .flatMap((index) => matches(db, index, entity, value))
    .filter((datom) => tx === undefined || datom.tx === tx)
    .sort(
      (a, b) =>
        compareValues(a[first], b[first]) || compareValues(a[second], b[second]) || compareValues(a[third], b[third]),
    );
}

function indexesOf(db: Db, attribute: Edn | undefined): readonly AttributeIndex[] {
  if (attribute === undefined) return db.indexes;
  const name = attributeName(attribute);
  if (name === undefined) {
    throw new DatalogError(`${show(attribute)} is not an attribute.`, { code: "bad-attribute", form: attribute });
  }
  const index = db.index(name);
  return index ? [index] : [];
}

function matches(db: Db, index: AttributeIndex, entityRef: Edn | undefined, value: Edn | undefined): Datom[] {
  const datom = (e: number, v: number, tx = index.txOf(e, v)): Datom => ({
    e: db.values.decode(e),
    a: index.keyword,
    v: db.values.decode(v),
    tx,
    added: true,
  });
  const attribute = db.schema.get(index.name) ?? plainAttribute(index.name, index.keyword);
  const wanted = value === undefined ? undefined : resolveValue(db, attribute, value);
  if (entityRef !== undefined) {
    const entity = findEntity(db, entityRef);
    return index
      .valuesOf(entity)
      .flatMap((held) => (wanted === undefined || held === wanted ? datom(entity, held) : []));
  }
  if (wanted !== undefined) return index.entitiesWith(wanted).map((entity) => datom(entity, wanted));
  const { entities, values, txs } = index.scan();
  return Array.from(entities, (entity, row) => datom(entity, values[row], txs[row]));
}
