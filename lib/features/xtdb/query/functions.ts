import { type Db, kindOf, type QueryFunction } from "../../../datalog/host.ts";
import {
  BUILT_IN_FUNCTIONS,
  checkArity,
  libraryName,
  queryError,
  wrongType,
} from "../../../datalog/query/front-end.ts";
import { type Edn, ednEqual, getField, isSet, Keyword } from "../../../edn/index.ts";
import { didYouMean } from "../../../support/errors.ts";
import { isEntityId } from "../../../store/log/hashes.ts";
import type { Snapshot } from "../../../store/types.ts";
import { storedAttribute } from "../namespaces.ts";
import type { CallResolver } from "./clauses.ts";

/** In XTDB, a comparison between different types is false, so `(> v 2)` matches no string. */
function withinOneType([name, fn]: readonly [string, QueryFunction]): [string, QueryFunction] {
  if (!fn.comparison) return [name, fn];
  const call: QueryFunction["call"] = (args, context) =>
    args.every((arg) => kindOf(arg) === kindOf(args[0])) && fn.call(args, context);
  return [name, { ...fn, call }];
}

/** XTDB's `==`. A set on either side matches if any of its members does. */
function unifies([a, b]: readonly unknown[]): boolean {
  const members = (side: unknown): Edn[] => (isSet(side) ? [...side] : [side as Edn]);
  return members(a).some((left) => members(b).some((right) => ednEqual(left, right)));
}

function attributeValues(db: Db, entity: unknown, attribute: unknown): Edn[] {
  if (!(attribute instanceof Keyword)) throw wrongType(attribute, "an attribute");
  const ids = db.index(storedAttribute(attribute.text))?.valuesOf(db.values.find(entity)) ?? [];
  return ids.map((id) => db.values.decode(id));
}

const getAttr: QueryFunction = {
  arity: [2, 3],
  call([entity, attribute, ...fallback], { db }) {
    const values = attributeValues(db, entity, attribute);
    return values.length > 0 ? values : fallback.length > 0 ? fallback : null;
  },
};

const FUNCTIONS = new Map<string, QueryFunction>([
  ...Array.from(BUILT_IN_FUNCTIONS, withinOneType),
  ["==", { arity: [2, 2], call: unifies }],
  ["!=", { arity: [2, 2], call: (args) => !unifies(args) }],
  ["get-attr", getAttr],
]);

/** When the entity's present content became true. Putting the same document again does not move that. */
function validSince(snapshot: Snapshot, id: Edn): number | undefined {
  const versions = snapshot.history(id, { order: "desc" });
  const content = versions.at(0)?.contentHash;
  const changed = versions.findIndex(({ contentHash }) => contentHash !== content);
  return content ? versions.at(changed < 0 ? -1 : changed - 1)?.validTime : undefined;
}

function validTimeFunctions(snapshot: Snapshot): Record<string, QueryFunction> {
  const instant = (most: number, timeOf: (id: Edn) => number | undefined): QueryFunction => ({
    arity: [1, most],
    call([id, fallback = null]) {
      const time = isEntityId(id as Edn) ? timeOf(id as Edn) : undefined;
      return time === undefined ? fallback : new Date(time);
    },
  });
  return {
    "get-start-valid-time": instant(1, (id) => validSince(snapshot, id)),
    "get-end-valid-time": instant(2, (id) => snapshot.validUntil(id)),
  };
}

export function functionResolver(
  snapshot: Snapshot,
  extra: Readonly<Record<string, QueryFunction>>,
): CallResolver["functionOf"] {
  const own = { ...extra, ...validTimeFunctions(snapshot) };
  return (call) => {
    const [head, ...args] = call.children;
    if (head?.symbol === undefined) throw call.expected("a call such as (> age 30)");
    const name = libraryName(head.symbol);
    const fn = getField(own, name) ?? FUNCTIONS.get(name);
    if (!fn) {
      const hint = didYouMean(name, [...Object.keys(own), ...FUNCTIONS.keys()]);
      throw queryError(head, "unknown-function", `there is no function ${name}.`, hint);
    }
    checkArity(name, fn.arity, args.length, call);
    return fn;
  };
}
