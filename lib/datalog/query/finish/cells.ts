import type { Edn } from "../../../edn/index.ts";
import { asDb, entityPuller, PULL, type Transforms } from "../builtins/database.ts";
import { ITEM_BYTES, measure } from "../builtins/size.ts";
import { findTransform } from "../builtins/transform.ts";
import { failureAt } from "../diagnostics.ts";
import type { Task } from "../limits.ts";
import type { Relation } from "../run/relation.ts";
import type { Run } from "../run/run.ts";
import type { Application, Argument, Expression } from "../tree.ts";
import type { Groups } from "./group.ts";

/** A find element's value in a row, or in a group if the query aggregates. */
export type Cell = (row: number) => Edn;

/** A pulled value with its share of the map or vector that holds it. */
const PULLED_VALUE_BYTES = 6 * ITEM_BYTES;
/** An id that a pull looks at, whether or not it keeps the value. */
const READ_BYTES = Int32Array.BYTES_PER_ELEMENT;

export const idsOf = (run: Run, relation: Relation, name: string): Int32Array =>
  relation.columns[run.program.body.names.indexOf(name)];

/** Whether the element is the same in every row. */
export function isFixedElement(run: Run, element: Expression): element is Argument {
  return element.kind === "constant" || ("name" in element && run.program.inputPositions.has(element.name));
}

export function fixedElement(run: Run, element: Argument): Edn {
  if (element.kind === "constant") return element.value;
  return run.inputs[run.program.inputPositions.get(element.name) ?? -1] as Edn;
}

export function* cellOf(run: Run, element: Expression, relation: Relation, groups: Groups | undefined): Task<Cell> {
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

function applied(run: Run, { fn, args, place }: Application, cells: readonly Cell[]): Cell {
  const guarded = <T>(work: () => T): T => {
    try {
      return work();
    } catch (thrown) {
      throw failureAt(place, thrown);
    }
  };
  if (fn !== PULL) {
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

function pullerFor(run: Run, db: unknown, pattern: unknown): (entity: Edn) => Edn {
  const findFunction: Transforms = (name) => findTransform(name, run, run.session.options.functions);
  // The pull of one entity cannot pause, so it is limited as any single value is.
  let bytes = 0;
  const pull = entityPuller(asDb(db), pattern, run, findFunction, (values, reads) => {
    run.budget.expectValue((bytes += values * PULLED_VALUE_BYTES + reads * READ_BYTES));
    run.budget.keep(values * PULLED_VALUE_BYTES);
    run.budget.spend(values * 16 + reads);
  });
  return (entity) => {
    bytes = 0;
    return pull(entity);
  };
}
