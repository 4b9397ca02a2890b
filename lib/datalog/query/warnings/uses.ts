import { type Keyword, kw } from "../../../edn/index.ts";
import { Db } from "../../db.ts";
import { attributeName } from "../../resolve.ts";
import { ATTRIBUTE, type Body, knownValue, type PatternGoal, type Slot, slotAt, VALUE } from "../check/program.ts";

/** The value of each input of a query; undefined where it is not known. */
export type Inputs = readonly unknown[];

/** A pattern whose database and attribute are both known before the query runs. */
export interface AttributeUse {
  readonly goal: PatternGoal;
  readonly db: Db;
  readonly attribute: Keyword;
}

export function usesIn(body: Body, inputs: Inputs): AttributeUse[] {
  return body.goals.flatMap((goal) => {
    if (goal.kind !== "pattern") return [];
    const db = inputs[goal.input];
    const name = attributeName(knownValue(goal.operands.at(ATTRIBUTE), inputs));
    return db instanceof Db && name !== undefined ? [{ goal, db, attribute: kw(name) }] : [];
  });
}

export const valueSlot = ({ goal }: AttributeUse): Slot => slotAt(goal, VALUE);
