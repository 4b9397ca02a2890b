import { type Keyword, kw } from "../../../edn/index.ts";
import { Db } from "../../db.ts";
import { attributeName } from "../../resolve.ts";
import { type Body, NO_SLOT, type Operand, type PatternGoal, type Slot, slotOf } from "../check/program.ts";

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
    const name = attributeName(valueOf(goal.operands.at(1), inputs));
    return db instanceof Db && name !== undefined ? [{ goal, db, attribute: kw(name) }] : [];
  });
}

export function valueOf(operand: Operand | undefined, inputs: Inputs): unknown {
  return operand?.kind === "constant" ? operand.value : operand?.kind === "input" ? inputs[operand.input] : undefined;
}

export const valueSlot = ({ goal }: Use): Slot => (goal.operands.length > 2 ? slotOf(goal.operands[2]) : NO_SLOT);
