import { type Keyword, kw } from "../../../edn/index.ts";
import { Db } from "../../db.ts";
import { attributeName } from "../../resolve.ts";
import { ATTRIBUTE, type Body, knownValue, type PatternGoal, type Slot, slotAt, VALUE } from "../check/program.ts";

/** The value of each input of a query; undefined where it is not known. */
export type Inputs = readonly unknown[];

/** A pattern on a database whose attribute is known. */
export interface Use {
  readonly goal: PatternGoal;
  readonly db: Db;
  readonly attribute: Keyword;
}

export function usesIn(body: Body, inputs: Inputs): Use[] {
  return body.goals.flatMap((goal) => {
    if (goal.kind !== "pattern") return [];
    const db = inputs[goal.input];
    const name = attributeName(knownValue(goal.operands.at(ATTRIBUTE), inputs));
    return db instanceof Db && name !== undefined ? [{ goal, db, attribute: kw(name) }] : [];
  });
}

export const valueSlot = ({ goal }: Use): Slot => slotAt(goal, VALUE);
