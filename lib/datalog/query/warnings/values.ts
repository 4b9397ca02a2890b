import { type Edn, isSet, Keyword, printEdn, Sym } from "../../../edn/index.ts";
import { didYouMean } from "../../../support/errors.ts";
import { show } from "../../errors.ts";
import { withoutColon } from "../../schema/attribute.ts";
import { kindOf, type ValueKind } from "../../values/order.ts";
import { itemsOf } from "../builtins/arguments.ts";
import { COLLECTIONS } from "../builtins/collections.ts";
import { LOGIC } from "../builtins/comparisons.ts";
import { type Goal, isFixed, knownValue, type Operand, VALUE } from "../check/program.ts";
import { warningAt } from "../diagnostics.ts";
import { acceptedOutcomes } from "../plan/ranges.ts";
import type { Diagnostic } from "../types.ts";
import { type Inputs, type AttributeUse, valueSlot } from "./uses.ts";

/** A "did you mean" hint compares with every stored value, so attributes with more values than this get none. */
const MAX_VALUES_SEARCHED = 1000;

const KIND_OF_TYPE = new Map<string, ValueKind>([
  ...(["string", "keyword", "symbol", "boolean", "instant", "uuid"] as const).map((type) => [type, type] as const),
  ...["long", "double", "float", "number", "bigint", "bigdec"].map((type) => [type, "number"] as const),
]);

export function checkPatternValue(use: AttributeUse, inputs: Inputs): Diagnostic[] {
  const operand = use.goal.operands.at(VALUE);
  return operand ? checkValue(use, operand, knownValue(operand, inputs), true) : [];
}

export function checkComparedValue(goal: Goal, uses: readonly AttributeUse[], inputs: Inputs): Diagnostic[] {
  if (goal.kind !== "call" || acceptedOutcomes(goal) === 0) return [];
  const fixed = goal.operands.find(isFixed);
  const use = uses.find((candidate) => valueSlot(candidate) === goal.slots[0]);
  return fixed && use ? checkValue(use, fixed, knownValue(fixed, inputs), !("comparison" in goal.callee)) : [];
}

/**
 * Warns of values of the wrong kind in `:in [?x ...]`, `(ground […])` or `(contains? #{…} ?x)`. Only the first value is
 * checked.
 */
export function checkListedValues(goal: Goal, uses: readonly AttributeUse[], inputs: Inputs): Diagnostic[] {
  const use = uses.find((candidate) => goal.slots.length === 1 && valueSlot(candidate) === goal.slots[0]);
  const [first] = (use && itemsOf(choicesOf(goal, inputs))) ?? [];
  return use ? checkValue(use, { kind: "input", place: goal.place }, first, false) : [];
}

function choicesOf(goal: Goal, inputs: Inputs): unknown {
  if (goal.kind !== "input" && goal.kind !== "call") return undefined;
  const given = goal.kind === "input" ? inputs[goal.input] : knownValue(goal.operands.at(0), inputs);
  const binding = goal.target?.binding;
  if (goal.kind === "call" && goal.callee === COLLECTIONS["contains?"]) return isSet(given) ? given : undefined;
  const bindsEach = binding?.kind === "collection" && binding.item.kind === "variable";
  return bindsEach && (goal.kind === "input" || goal.callee === LOGIC.ground) ? given : undefined;
}

function checkValue(
  use: AttributeUse,
  operand: Pick<Operand, "kind" | "place">,
  value: unknown,
  mustOccur: boolean,
): Diagnostic[] {
  const { db, attribute } = use;
  const isAtom = typeof value !== "object" || value instanceof Keyword || value instanceof Sym;
  if (value === undefined || !isAtom) return [];
  const isWritten = mustOccur && value instanceof Keyword && operand.kind === "constant";
  const held = storedKind(use, kindOf(value));
  // This is asked first, because looking the value up may build an index that the query itself never needs.
  if (held === kindOf(value) && !isWritten && !db.schema.isRef(attribute.text)) return [];
  if (db.index(attribute.text)?.byValue(1).seek(db.values.find(value))) return [];
  const mismatch = (held: string, hint?: string): Diagnostic[] => {
    const problem = `${show(attribute)} holds ${held}s, and ${show(value)} is a ${kindOf(value)}.`;
    const asVariable = value instanceof Sym ? `A variable starts with a question mark: ?${value.text}.` : undefined;
    return [warningAt(operand.place, "type-mismatch", problem, asVariable ?? hint)];
  };
  if (db.schema.isRef(attribute.text) && (typeof value === "string" || value instanceof Sym)) {
    return mismatch("reference", "Match a variable here, and look the value up on that entity in another pattern.");
  }
  if (held !== undefined && held !== kindOf(value)) {
    return mismatch(held, held === "keyword" && typeof value === "string" ? keywordHint(use, value) : undefined);
  }
  const hint = isWritten ? didYouMean(String(value), suggestibleValues(use).map(printEdn)) : undefined;
  return hint
    ? [warningAt(operand.place, "unknown-value", `no entity has ${show(attribute)} ${show(value)}.`, hint)]
    : [];
}

/**
 * The kind that all of the attribute's values have, by its declaration or else by its data; undefined if they are
 * mixed. Returns `given` early if some stored value has that kind.
 */
function storedKind({ db, attribute }: AttributeUse, given: ValueKind): ValueKind | undefined {
  const declared = db.schema.get(attribute.text)?.valueType;
  if (declared) return KIND_OF_TYPE.get(declared);
  const index = db.index(attribute.text);
  if (!index?.size) return undefined;
  if (kindOf(db.values.decode(index.anyValue)) === given) return given;
  const kindAt = (ids: Int32Array, at: number): ValueKind => kindOf(db.values.decode(ids[at]));
  // Values sort by kind, so if the first and the last have the same kind, all do.
  const { values } = index.range({});
  return kindAt(values, 0) === kindAt(values, values.length - 1) ? kindAt(values, 0) : undefined;
}

function suggestibleValues({ db, attribute }: AttributeUse): Edn[] {
  const index = db.index(attribute.text);
  if (!index || index.valueSpread.distinct > MAX_VALUES_SEARCHED) return [];
  return Array.from(new Set(index.scan().values), (id) => db.values.decode(id));
}

function keywordHint(use: AttributeUse, text: string): string {
  const guess = `:${withoutColon(text).toLowerCase()}`;
  const known = suggestibleValues(use).map(printEdn);
  if (known.includes(guess)) return `Did you mean ${guess}?`;
  return didYouMean(guess, known) ?? "A keyword has a colon and no quotes.";
}
