import { type Edn, Keyword, kw, printEdn } from "../../../edn/index.ts";
import { didYouMean } from "../../../errors.ts";
import { Db } from "../../db.ts";
import { forwardName } from "../../schema/attribute.ts";
import { NONE } from "../../values/ids.ts";
import { kindOf, type ValueKind } from "../../values/order.ts";
import { BUILT_IN_AGGREGATES } from "../builtins/aggregates.ts";
import { DATABASE } from "../builtins/database.ts";
import { quote, warningAt } from "../diagnostics.ts";
import { acceptedBy } from "../plan/ranges.ts";
import type { Diagnostic } from "../types.ts";
import {
  type Body,
  type Goal,
  isFixed,
  NO_SLOT,
  type Operand,
  type PatternGoal,
  type Program,
  type Slot,
  slotOf,
} from "./program.ts";

const SENSITIVE_TO_REPEATS = new Set(
  ["sum", "avg", "median", "variance", "stddev", "percentile", "count"].map((name) => BUILT_IN_AGGREGATES.get(name)),
);
/** Suggesting a value means comparing with each, so only short lists are searched. */
const MOST_VALUES_SEARCHED = 1000;

const KIND_OF_TYPE = new Map<string | undefined, ValueKind>([
  ...(["string", "keyword", "symbol", "boolean", "instant", "uuid"] as const).map((type) => [type, type] as const),
  ...["long", "double", "float", "number", "bigint", "bigdec"].map((type) => [type, "number"] as const),
]);

/** A pattern on a database whose attribute is written out. */
interface Use {
  readonly goal: PatternGoal;
  readonly db: Db;
  readonly attribute: Keyword;
}

/** Finds what is legal but surely not meant. An input that is not known is undefined. */
export function findWarnings(program: Program, inputs: readonly unknown[]): Diagnostic[] {
  const warnings = program.bodies.flatMap((body) => {
    const uses = usesIn(body, inputs);
    return [
      ...body.goals.flatMap((goal) => unknownAttributes(goal, inputs)),
      ...uses.flatMap((use) =>
        use.goal.operands.length > 2 ? unlikelyValue(use, use.goal.operands[2], inputs, true) : [],
      ),
      ...body.goals.flatMap((goal) => unlikelyComparison(goal, uses, inputs)),
      ...(body === program.body ? [...collapsedValues(program, uses), ...crossProduct(program)] : []),
    ];
  });
  // A rule that is called on two sources is checked twice.
  return [...new Map(warnings.map((warning) => [warning.message, warning])).values()].sort((a, b) => a.start - b.start);
}

function usesIn(body: Body, inputs: readonly unknown[]): Use[] {
  return body.goals.flatMap((goal) => {
    if (goal.kind !== "pattern") return [];
    const db = inputs[goal.input];
    const attribute = valueOf(goal.operands.at(1), inputs);
    return db instanceof Db && attribute instanceof Keyword ? [{ goal, db, attribute }] : [];
  });
}

function valueOf(operand: Operand | undefined, inputs: readonly unknown[]): unknown {
  return operand?.kind === "constant" ? operand.value : operand?.kind === "input" ? inputs[operand.input] : undefined;
}

const valueSlot = ({ goal }: Use): Slot => (goal.operands.length > 2 ? slotOf(goal.operands[2]) : NO_SLOT);

function unknownAttributes(goal: Goal, inputs: readonly unknown[]): Diagnostic[] {
  if (goal.kind === "pattern") return unknownAttribute(inputs[goal.input], goal.operands.at(1), inputs, true);
  if (goal.kind !== "call" || !Object.values<unknown>(DATABASE).includes(goal.callee)) return [];
  const attributes = goal.operands.slice(2, goal.callee === DATABASE["get-some"] ? undefined : 3);
  return attributes.flatMap((operand) => unknownAttribute(valueOf(goal.operands[0], inputs), operand, inputs, false));
}

function unknownAttribute(
  db: unknown,
  operand: Operand | undefined,
  inputs: readonly unknown[],
  inPattern: boolean,
): Diagnostic[] {
  const value = valueOf(operand, inputs);
  if (!(db instanceof Db) || !operand || value === undefined) return [];
  const warn = (problem: string, hint?: string): Diagnostic[] => [
    warningAt(operand.place, "unknown-attribute", problem, hint),
  ];
  if (!(value instanceof Keyword)) {
    const hint = typeof value === "string" ? `Did you mean ${printEdn(kw(value.replace(/^:/, "")))}?` : undefined;
    return warn(`${quote(operand.place)} is not a keyword, as every attribute is.`, hint);
  }
  const exists = (name: string): boolean => db.schema.get(name) !== undefined || db.slots.has(name) || name === "xt/id";
  const forward = forwardName(value.text);
  const isReverse = forward !== undefined && exists(forward);
  if (exists(value.text) || (isReverse && !inPattern)) return [];
  const known = new Set([...db.schema.attributes, ...db.indexes].map(({ name }) => `:${name}`));
  const hint = isReverse
    ? `A pattern reads backwards by swapping its ends: [?other :${forward} ?e].`
    : value.text === "db/id"
      ? "The entity's variable is its id already."
      : didYouMean(String(value), known);
  return warn(`the database has no attribute ${String(value)}.`, hint);
}

/** The kind of all of an attribute's values, by its declaration or else by its least and greatest value. */
function kindHeld({ db, attribute }: Use): ValueKind | undefined {
  const declared = db.schema.get(attribute.text)?.valueType;
  if (declared) return KIND_OF_TYPE.get(declared);
  const values = fewValues({ db, attribute });
  return values?.length && values.every((value) => kindOf(value) === kindOf(values[0])) ? kindOf(values[0]) : undefined;
}

function fewValues({ db, attribute }: Omit<Use, "goal">): Edn[] | undefined {
  const index = db.index(attribute.text);
  if (!index || index.valueCount > MOST_VALUES_SEARCHED) return undefined;
  return Array.from(new Set(index.scan().values), (id) => db.values.decode(id));
}

function unlikelyValue(use: Use, operand: Operand, inputs: readonly unknown[], isEquality: boolean): Diagnostic[] {
  const value = valueOf(operand, inputs);
  const { db, attribute } = use;
  const index = db.index(attribute.text);
  if (value === undefined || (typeof value === "object" && !(value instanceof Keyword))) return [];
  const id = db.values.find(value);
  if (id !== NONE && index && index.byValue(1).seek(id) > 0) return [];
  const sample = index?.size ? db.values.decode(index.scan().values[0]) : undefined;
  const declared = db.schema.get(attribute.text)?.valueType;
  if (!declared && !(value instanceof Keyword) && kindOf(sample) === kindOf(value)) return [];
  const held = kindHeld(use);
  if (held === undefined) return [];
  const keywords = (): string[] => (fewValues(use) ?? []).map((known) => printEdn(known));
  if (held !== kindOf(value)) {
    const guess =
      typeof value === "string" && held === "keyword" ? `:${value.replace(/^:/, "").toLowerCase()}` : undefined;
    const hint =
      guess &&
      (keywords().includes(guess)
        ? `Did you mean ${guess}?`
        : (didYouMean(guess, keywords()) ?? "A keyword has a colon and no quotes."));
    return [
      warningAt(
        operand.place,
        "type-mismatch",
        `${String(attribute)} holds ${held}s, and ${printEdn(value)} is a ${kindOf(value)}.`,
        hint,
      ),
    ];
  }
  const hint =
    isEquality && value instanceof Keyword && operand.kind === "constant"
      ? didYouMean(String(value), keywords())
      : undefined;
  return hint
    ? [warningAt(operand.place, "unknown-value", `no entity has ${String(attribute)} ${printEdn(value)}.`, hint)]
    : [];
}

function unlikelyComparison(goal: Goal, uses: readonly Use[], inputs: readonly unknown[]): Diagnostic[] {
  if (goal.kind !== "call" || acceptedBy(goal) === 0) return [];
  const fixed = goal.operands.find(isFixed);
  const use = uses.find((candidate) => valueSlot(candidate) === goal.slots[0]);
  return fixed && use ? unlikelyValue(use, fixed, inputs, !("comparison" in goal.callee)) : [];
}

/** An aggregate over a value whose entity is not among the columns, so that entities with equal values count once. */
function collapsedValues({ query, body }: Program, uses: readonly Use[]): Diagnostic[] {
  if (query.with.length > 0) return [];
  const isUnique = ({ db, attribute }: Use): boolean => db.schema.get(attribute.text)?.unique !== undefined;
  const isKept = (slot: Slot): boolean =>
    body.parameters.includes(slot) ||
    uses.some(
      (use) => slotOf(use.goal.operands[0]) === slot && isUnique(use) && body.parameters.includes(valueSlot(use)),
    );
  return query.find.flatMap((element) => {
    if (element.kind !== "aggregate" || !SENSITIVE_TO_REPEATS.has(element.aggregate)) return [];
    const counts = element.aggregate === BUILT_IN_AGGREGATES.get("count");
    const origins = valueOrigins(body, body.names.indexOf(element.variable.name), uses);
    const holders = origins.map((use) => use.goal.operands[0]);
    // Counting the distinct entities that are referred to is an ordinary thing to want.
    const isMeant = origins.some((use) => counts && use.db.schema.isRef(use.attribute.text));
    if (
      holders.length === 0 ||
      isMeant ||
      holders.some((holder) => isFixed(holder) || isKept(slotOf(holder))) ||
      origins.some(isUnique)
    )
      return [];
    const entity = body.names[slotOf(holders[0])];
    const hint = entity
      ? `Add :with ${entity} to count each entity.`
      : "Name the entity ?e instead of _, and add :with ?e.";
    return [
      warningAt(
        element.place,
        "missing-with",
        `${quote(element.place)} sees equal values of ${element.variable.name} only once.`,
        hint,
      ),
    ];
  });
}

/** The patterns that supply a slot, directly or as the arguments of a function. */
function valueOrigins(body: Body, slot: Slot, uses: readonly Use[]): Use[] {
  const makers = body.goals.filter((goal) => goal.kind === "call" && goal.target?.slots.includes(slot));
  const slots = [slot, ...makers.flatMap((goal) => goal.slots)];
  return uses.filter((use) => slots.includes(valueSlot(use)));
}

/** Two scans that no chain of variables connects: often a misspelt variable. */
function crossProduct({ body }: Program): Diagnostic[] {
  const islands: { slots: Set<Slot>; goals: Goal[] }[] = [];
  for (const goal of body.goals) {
    const joined = islands.filter(({ slots }) => goal.slots.some((slot) => slots.has(slot)));
    const rest = islands.filter((island) => !joined.includes(island));
    const goals = [...joined.flatMap((island) => island.goals), goal];
    islands.splice(0, islands.length, ...rest, { slots: new Set(goals.flatMap(({ slots }) => slots)), goals });
  }
  const isScan = (goal: Goal): boolean =>
    goal.kind === "pattern" &&
    goal.slots.length > 0 &&
    !isFixed(goal.operands[0]) &&
    !goal.operands.slice(2).some(isFixed);
  const patterned = islands.filter(({ goals }) =>
    goals.some((goal) => goal.kind === "pattern" && goal.slots.length > 0),
  );
  const stray = patterned.findLast(({ goals }) => goals.every(isScan));
  const other = patterned.find((island) => island !== stray);
  if (!stray || !other) return [];
  const names = [...other.slots].map((slot) => body.names[slot]);
  const hint = [...stray.slots]
    .map((slot) => (body.names[slot].length > 3 ? didYouMean(body.names[slot], names) : undefined))
    .find(Boolean);
  const problem = `${quote(stray.goals[0].place)} shares no variable with ${quote(other.goals[0].place)}, so each row of one pairs with every row of the other.`;
  return [warningAt(stray.goals[0].place, "cross-product", problem, hint)];
}
