import type { Edn } from "../../../edn/index.ts";
import type { Task } from "../../../support/task.ts";
import { measure } from "../builtins/size.ts";
import { failureAt } from "../diagnostics.ts";
import type { Rows } from "../run/batch.ts";
import type { Execution } from "../run/execution.ts";
import type { Application, Argument, Expression } from "../tree.ts";
import type { Groups } from "./group.ts";
import { pullerFor } from "./pull.ts";

/** Returns the value of one `:find` element for a row number, or for a group number if the query aggregates. */
export type CellReader = (row: number) => Edn;

export const idsOf = (execution: Execution, rows: Rows, name: string): Int32Array =>
  rows.columns[execution.program.body.names.indexOf(name)];

/** Whether the element is the same in every row. */
export function isFixedElement(execution: Execution, element: Expression): element is Argument {
  return element.kind === "constant" || ("name" in element && execution.program.inputPositions.has(element.name));
}

export function fixedElement(execution: Execution, element: Argument): Edn {
  if (element.kind === "constant") return element.value;
  return execution.inputs[execution.program.inputPositions.get(element.name) ?? -1] as Edn;
}

export function* cellReader(
  execution: Execution,
  element: Expression,
  rows: Rows,
  groups: Groups | undefined,
): Task<CellReader> {
  if (element.kind === "apply" || element.kind === "aggregate") {
    const args: CellReader[] = [];
    for (const arg of element.kind === "apply" ? element.args : element.parameters) {
      args.push(yield* cellReader(execution, arg, rows, groups));
    }
    if (element.kind === "apply") return applied(execution, element, args);
    const results = groups ? yield* groups.results(element, (group) => args.map((arg) => arg(group))) : [];
    return (group) => results[group];
  }
  if (element.kind !== "variable" || execution.program.inputPositions.has(element.name)) {
    const value = fixedElement(execution, element);
    return () => value;
  }
  const { values } = execution;
  const ids = idsOf(execution, rows, element.name);
  return (row) => values.decode(ids[row]);
}

function applied(execution: Execution, { fn, args, place }: Application, cells: readonly CellReader[]): CellReader {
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
      const result = guarded(() => fn.call(values, execution) ?? null) as Edn;
      execution.budget.chargeLasting(measure(result, execution));
      return result;
    };
  }
  const [db, entity, pattern] = cells;
  const compile = (row: number): ((entity: Edn) => Edn) => guarded(() => pullerFor(execution, db(row), pattern(row)));
  // A fixed pattern is checked even if there are no rows.
  const fixed = isFixedElement(execution, args[2]) ? compile(0) : undefined;
  return (row) => {
    const pull = fixed ?? compile(row);
    return guarded(() => pull(entity(row)));
  };
}
