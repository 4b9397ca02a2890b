import type { Edn } from "../../../edn/index.ts";
import { Db } from "../../db.ts";
import { attributeName, resolveEntity } from "../../resolve.ts";
import { forwardName } from "../../schema/attribute.ts";
import { isInline, NONE } from "../../values/ids.ts";
import { compareIds } from "../../values/order.ts";
import { badArgument, wrongType } from "./arguments.ts";
import { define, type FunctionTable } from "./define.ts";

export function asDb(value: unknown): Db {
  if (value instanceof Db) return value;
  throw wrongType(value, "a database such as $");
}

/** The entity's value for an attribute, which may be a reverse one such as `:_mentor`. Of several values, the least. */
function valueOf(db: Db, entity: unknown, attribute: unknown): Edn | undefined {
  const name = attributeName(attribute);
  if (name === undefined) throw wrongType(attribute, "an attribute");
  const id = resolveEntity(db, entity as Edn);
  const index = db.index(name);
  if (index && index.size === index.entityCount) {
    const value = index.firstValue(id);
    return value === NONE ? undefined : db.values.decode(value);
  }
  const ids = index?.valuesOf(id) ?? db.index(forwardName(name) ?? "")?.entitiesWith(id) ?? [];
  if (ids.length === 0) return undefined;
  return db.values.decode(ids.reduce((least, other) => (compareIds(db.values, other, least) < 0 ? other : least)));
}

function getSome([db, entity, ...attributes]: readonly unknown[]): unknown {
  for (const attribute of attributes) {
    const value = valueOf(asDb(db), entity, attribute);
    if (value !== undefined) return [attribute, value];
  }
  return null;
}

export const DATABASE: FunctionTable = {
  "get-else": define(4, 4, "(get-else $ ?e :attr default): the entity's value, or else the default.", (args) => {
    if (args[3] === null) throw badArgument("the default must not be nil.", "A nil result would drop the row.");
    return valueOf(asDb(args[0]), args[1], args[2]) ?? args[3];
  }),
  "get-some": define(3, Infinity, "(get-some $ ?e :a :b): the first attribute that it has, and its value.", getSome),
  "missing?": define(
    3,
    3,
    "(missing? $ ?e :attr): whether the entity lacks the attribute.",
    (args) => valueOf(asDb(args[0]), args[1], args[2]) === undefined,
  ),
  entid: define(2, 2, "(entid $ ref): the id that a lookup ref or an ident names, or nil.", ([db, ref]) => {
    const id = resolveEntity(asDb(db), ref as Edn);
    // A keyword has an id once anything has mentioned it, which does not make it an entity.
    return isInline(id) || asDb(db).hasFacts(id) ? asDb(db).values.decode(id) : null;
  }),
};

const DATABASE_FUNCTIONS = new Set<unknown>(Object.values(DATABASE));

/** Whether `fn` is one of the functions above, whose arguments are a database, an entity, and then any attributes. */
export const readsDatabase = (fn: unknown): boolean => DATABASE_FUNCTIONS.has(fn);
