import { type Edn, isMap, Keyword, sequenceItems } from "../../../edn/index.ts";
import { didYouMean } from "../../../support/errors.ts";
import { Db } from "../../db.ts";
import { DatalogError, show } from "../../errors.ts";
import type { AttributeIndex } from "../../indexes/attribute-index.ts";
import type { Bound, ValueRange } from "../../indexes/range.ts";
import { checkMapSource } from "../../input.ts";
import { attributeName, resolveEntity } from "../../resolve.ts";
import { IDENT } from "../../schema/schema.ts";
import { FIRST_LOCAL, NONE } from "../../values/ids.ts";
import { compareValues } from "../../values/order.ts";
import { measure } from "../builtins/size.ts";
import {
  ADDED,
  ATTRIBUTE,
  ENTITY,
  isFixed,
  type Operand,
  type PatternGoal,
  type Slot,
  VALUE,
} from "../check/program.ts";
import { failureAt, queryError, quote } from "../diagnostics.ts";
import type { RangeBound } from "../plan/ranges.ts";
import type { Execution } from "./execution.ts";

const STEPS_TO_CONVERT = 4;

/**
 * Throws if the pattern cannot be used with its source. This runs first, so that the error does not depend on the plan.
 */
export function checkSource(execution: Execution, goal: PatternGoal): void {
  const source = execution.inputs[goal.input];
  const { place, operands } = goal;
  if (!(source instanceof Db)) {
    if (isMap(source)) return checkMapSource(source, operands.length);
    if (sequenceItems(source) || source instanceof Set) return;
    const problem = `${quote(place)} needs a database or a collection of tuples, but its source is ${show(source)}.`;
    throw queryError(place, "bad-source", problem, "Pass the inputs in the order of :in.");
  }
  if (operands.length > ADDED + 1) {
    const hint = "A pattern is [entity attribute value tx].";
    throw queryError(place, "query-syntax", `${quote(place)} is longer than a datom.`, hint);
  }
  checkLookupRef(execution, source, operands[ENTITY]);
  const value = operands.at(VALUE);
  const index = value?.kind === "constant" ? fixedIndex(execution, source, goal) : undefined;
  if (value?.kind !== "constant" || !index || !holdsRefs(source, index) || execution.program.query.literalIds) return;
  checkLookupRef(execution, source, value);
  checkIdent(source, value, index);
}

/** Throws if a keyword used as a reference is neither a known ident nor an entity's own id. */
function checkIdent(db: Db, { value, place }: Operand & { kind: "constant" }, index: AttributeIndex): void {
  const idents = db.index(IDENT);
  if (!(value instanceof Keyword) || !idents) return;
  const id = db.values.find(value);
  if (idents.byValue(1).seek(id) > 0 || index.byValue(1).seek(id) > 0 || db.hasFacts(id)) return;
  const known = Array.from(idents.scan().values, (ident) => show(db.values.decode(ident)));
  const hint = didYouMean(show(value), known);
  throw queryError(place, "unknown-entity", `no entity has the ident ${quote(place)}.`, hint);
}

function checkLookupRef(execution: Execution, db: Db, operand: Operand): void {
  if (operand.kind !== "constant" || typeof operand.value !== "object") return;
  if (
    fixedId(execution, db, operand, true) !== NONE ||
    execution.program.query.literalIds ||
    !sequenceItems(operand.value)
  )
    return;
  const hint = "To find nothing instead, match the attribute in a pattern of its own.";
  throw queryError(operand.place, "unknown-entity", `no entity has ${quote(operand.place)}.`, hint);
}

export const holdsRefs = (db: Db, index: AttributeIndex | undefined): boolean => !!index && db.schema.isRef(index.name);

export const hasFixedAttribute = ({ operands }: PatternGoal): boolean =>
  operands.length > ATTRIBUTE && isFixed(operands[ATTRIBUTE]);

export const indexOf = (db: Db, attribute: unknown): AttributeIndex | undefined =>
  attribute instanceof Keyword ? db.index(attribute.text) : undefined;

/**
 * The index for a pattern whose attribute is a constant or a scalar input. Such an attribute may be a string. A string
 * in a variable is not accepted, because whether it matched would then depend on the order of the clauses.
 */
export function fixedIndex(execution: Execution, db: Db, goal: PatternGoal): AttributeIndex | undefined {
  const name = hasFixedAttribute(goal) ? attributeName(execution.fixedValue(goal.operands[ATTRIBUTE])) : undefined;
  return name === undefined ? undefined : db.index(name);
}

/** Whether a pattern can be read in the order of its values without converting ids, or sorting very many texts. */
export function sortsQuickly(execution: Execution, goal: PatternGoal): boolean {
  const db = execution.inputs[goal.input];
  return db instanceof Db && db.values === execution.values.table && !!fixedIndex(execution, db, goal)?.sortsQuickly;
}

/** The id in `db` of a constant or a scalar input, or NONE. */
export function fixedId(execution: Execution, db: Db, operand: Operand, isEntity: boolean): number {
  const value = execution.fixedValue(operand) as Edn;
  if (typeof value !== "object" || value === null) return db.values.find(value);
  if (operand.kind === "input" && !(value instanceof Keyword)) measure(value, execution);
  if (!isEntity || execution.program.query.literalIds) return db.values.find(value);
  try {
    return resolveEntity(db, value);
  } catch (error) {
    throw error instanceof DatalogError ? failureAt(operand.place, error) : error;
  }
}

/**
 * Converts the query's ids to those of `db`, which may have another value table. Resolves lookup refs and idents too.
 */
export function toSourceIds(
  execution: Execution,
  db: Db,
  ids: Int32Array,
  size: number,
  isEntity: boolean,
): Int32Array {
  const isForeign = db.values !== execution.values.table;
  const names = isEntity ? execution.entityNames : undefined;
  if (!isForeign && !names) return ids;
  execution.spend(STEPS_TO_CONVERT * size);
  return ids.subarray(0, size).map((id) => {
    if (id >= 0 && id < FIRST_LOCAL) return id;
    if (names?.has(id)) return resolveEntity(db, execution.decode(id));
    return isForeign ? db.values.find(execution.decode(id)) : id;
  });
}

export function fromSourceIds(execution: Execution, db: Db, ids: Int32Array, size: number): Int32Array {
  if (db.values === execution.values.table) return ids;
  execution.spend(STEPS_TO_CONVERT * size);
  return ids.subarray(0, size).map((id) => execution.encodeLiteral(db.values.decode(id)));
}

/** The intersection of the bounds, as one range of values. `valueOf` reads those that are variables. */
export function rangeOf(
  execution: Execution,
  rangeBounds: readonly RangeBound[],
  valueOf?: (slot: Slot) => Edn,
): ValueRange {
  const range: { lower?: Bound; upper?: Bound } = { lower: undefined, upper: undefined };
  for (const { side, operand, inclusive } of rangeBounds) {
    const value = operand.kind === "slot" && valueOf ? valueOf(operand.slot) : (execution.fixedValue(operand) as Edn);
    const known = range[side];
    const tighter = known ? compareValues(value, known.value) * (side === "lower" ? 1 : -1) : 1;
    if (tighter > 0 || (tighter === 0 && !inclusive)) range[side] = { value, inclusive };
  }
  return range;
}
