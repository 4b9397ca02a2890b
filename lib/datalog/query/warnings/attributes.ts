import { isVector, kw } from "../../../edn/index.ts";
import { didYouMean } from "../../../support/errors.ts";
import { Db } from "../../db.ts";
import { show } from "../../errors.ts";
import { compilePull, type PullPattern } from "../../pull/pattern.ts";
import { attributeName } from "../../resolve.ts";
import { forwardName } from "../../schema/attribute.ts";
import { DB_ID, XT_ID } from "../../schema/schema.ts";
import { DATABASE, readsDatabase } from "../builtins/database.ts";
import { ATTRIBUTE, type Goal, knownValue, type Operand, type Program, VALUE } from "../check/program.ts";
import { warningAt } from "../diagnostics.ts";
import type { Diagnostic } from "../types.ts";
import type { Inputs } from "./uses.ts";

export function unknownAttributes(goal: Goal, inputs: Inputs): Diagnostic[] {
  const check = (db: unknown, operands: readonly Operand[]): Diagnostic[] =>
    operands.flatMap((operand) => {
      const attribute = knownValue(operand, inputs);
      const found = db instanceof Db && attribute !== undefined && problemWith(db, attribute, goal.kind === "call");
      return found ? [warningAt(operand.place, "unknown-attribute", ...found)] : [];
    });
  if (goal.kind === "pattern") return check(inputs[goal.input], goal.operands.slice(ATTRIBUTE, VALUE));
  if (goal.kind !== "call" || !readsDatabase(goal.callee)) return [];
  const [db, , ...rest] = goal.operands;
  return check(knownValue(db, inputs), goal.callee === DATABASE["get-some"] ? rest : rest.slice(0, 1));
}

/**
 * Warns of the first unknown attribute in each literal `(pull ?e …)` pattern. One that has a default is not reported.
 */
export function unknownPulled({ query, inputPositions }: Program, inputs: Inputs): Diagnostic[] {
  return query.find.flatMap((element) => {
    if (element.kind !== "apply" || element.fn !== "pull") return [];
    const [source, , pattern] = element.args;
    const db = "name" in source ? inputs[inputPositions.get(source.name) ?? -1] : undefined;
    if (!(db instanceof Db) || pattern.kind !== "constant" || !isVector(pattern.value)) return [];
    const compiled = compilePull(db.schema, pattern.value, {
      maxDepth: Infinity,
      findFunction: () => (value) => value,
    });
    const unknown = pulledNames(compiled).find((name) => name !== DB_ID && !exists(db, name));
    const found = unknown === undefined ? undefined : problemWith(db, kw(unknown), false);
    return found ? [warningAt(pattern.place, "unknown-attribute", ...found)] : [];
  });
}

function pulledNames({ specs }: PullPattern): string[] {
  return specs.flatMap(({ name, fallback, nested }) => [
    ...(fallback === undefined ? [name] : []),
    ...(typeof nested === "object" ? pulledNames(nested) : []),
  ]);
}

const exists = (db: Db, name: string): boolean =>
  db.schema.get(name) !== undefined || db.slots.has(name) || name === XT_ID;

function problemWith(db: Db, attribute: unknown, mayReverse: boolean): [problem: string, hint?: string] | undefined {
  const given = attributeName(attribute);
  if (given === undefined) return [`${show(attribute)} is not a keyword, as every attribute is.`];
  if (exists(db, given)) return undefined;
  const problem = `the database has no attribute ${show(attribute)}.`;
  const forward = forwardName(given);
  if (forward !== undefined && exists(db, forward)) {
    return mayReverse
      ? undefined
      : [problem, `A pattern reads backwards by swapping its ends: [?other :${forward} ?e].`];
  }
  if (given === DB_ID) return [problem, "The entity's variable is its id already."];
  const known = new Set([...db.schema.attributes, ...db.indexes].map(({ name }) => `:${name}`));
  return [problem, didYouMean(`:${given}`, known)];
}
