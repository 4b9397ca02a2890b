import type { Edn } from "../../../edn/index.ts";
import { measure } from "../builtins/size.ts";
import { failureAt } from "../diagnostics.ts";
import type { Task } from "../limits.ts";
import type { Relation } from "../run/relation.ts";
import type { Execution } from "../run/execution.ts";
import type { Application, Argument, Expression } from "../tree.ts";
import type { Groups } from "./group.ts";
import { pullerFor } from "./pull.ts";

/** A find element's value in a row, or in a group if the query aggregates. */
export type Cell = (row: number) => Edn;

export const idsOf = (run: Execution, relation: Relation, name: string): Int32Array =>
  relation.columns[run.program.body.names.indexOf(name)];

/** Whether the element is the same in every row. */
export function isFixedElement(run: Execution, element: Expression): element is Argument {
  return element.kind === "constant" || ("name" in element && run.program.inputPositions.has(element.name));
}

export function fixedElement(run: Execution, element: Argument): Edn {
  if (element.kind === "constant") return element.value;
  return run.inputs[run.program.inputPositions.get(element.name) ?? -1] as Edn;
}

export function* cellOf(
  run: Execution,
  element: Expression,
  relation: Relation,
  groups: Groups | undefined,
): Task<Cell> {
  if (element.kind === "apply" || element.kind === "aggregate") {
    const args: Cell[] = [];
    for (const arg of element.kind === "apply" ? element.args : element.parameters) {
      args.push(yield* cellOf(run, arg, relation, groups));
    }
    if (element.kind === "apply") return applied(run, element, args);
    const ids = idsOf(run, relation, element.variable.name);
    const results = groups ? yield* groups.reduce(element, ids, (group) => args.map((arg) => arg(group))) : [];
    return (group) => results[group];
  }
  if (element.kind !== "variable" || run.program.inputPositions.has(element.name)) {
    const value = fixedElement(run, element);
    return () => value;
  }
  const { values } = run;
  const ids = idsOf(run, relation, element.name);
  return groups ? (group) => values.decode(ids[groups.firstRows[group]]) : (row) => values.decode(ids[row]);
}

function applied(run: Execution, { fn, args, place }: Application, cells: readonly Cell[]): Cell {
  const guarded = <T>(work: () => T): T => {
    try {
      return work();
    } catch (thrown) {
      throw failureAt(place, thrown);
    }
  };
  if (fn !== "pull") {
    return (row) => {
      const values = cells.map((cell) => cell(row));
      const result = guarded(() => fn.call(values, run) ?? null) as Edn;
      run.budget.keep(measure(result, run));
      return result;
    };
  }
  const [db, entity, pattern] = cells;
  const compile = (row: number): ((entity: Edn) => Edn) => guarded(() => pullerFor(run, db(row), pattern(row)));
  // A fixed pattern is checked even if there are no rows.
  const fixed = isFixedElement(run, args[2]) ? compile(0) : undefined;
  return (row) => {
    const pull = fixed ?? compile(row);
    return guarded(() => pull(entity(row)));
  };
}
