import { sequenceItems } from "../../../edn/index.ts";
import type { Task } from "../../../support/task.ts";
import { show } from "../../errors.ts";
import { itemsOf } from "../builtins/arguments.ts";
import type { Target } from "../check/program.ts";
import { bindingVariables } from "../check/variables.ts";
import { plural, queryError, quote } from "../diagnostics.ts";
import { bindsManyRows } from "../plan/estimates.ts";
import type { Binding } from "../tree.ts";
import type { Execution } from "./execution.ts";
import { RowList } from "./tables/row-list.ts";

/** A collection that is still to be expanded: `binding` takes each of its items in turn. */
interface PendingCollection {
  readonly binding: Binding;
  readonly items: readonly unknown[];
}

/**
 * Destructures values into rows by a binding form. A row is the number of the call that returned the value, then an id
 * for each variable. With `[[?a ?b]]`, the value `[[1 2] [3 4]]` from call 0 gives the rows (0, 1, 2) and (0, 3, 4).
 */
export class Unpacker {
  readonly rows: RowList;
  private readonly execution: Execution;
  private readonly binding: Binding;
  private readonly variables: readonly Binding[];
  private readonly row: number[];
  private readonly bindsManyRows: boolean;

  constructor(execution: Execution, { binding, slots }: Target) {
    this.rows = new RowList(execution.budget, 1 + slots.length);
    this.execution = execution;
    this.binding = binding;
    this.bindsManyRows = bindsManyRows(binding);
    this.variables = bindingVariables(binding);
    this.row = new Array<number>(1 + slots.length).fill(0);
  }

  /**
   * Adds the rows for one value. If the binding expands a collection, the caller must run the task that is returned.
   */
  add(callNumber: number, value: unknown): Task<void> | undefined {
    this.row[0] = callNumber;
    if (this.bindsManyRows) return this.addCombinations(this.unpack(this.binding, value, []));
    this.unpack(this.binding, value, []);
    this.rows.push(this.row);
    return undefined;
  }

  /** Adds a row for each way of taking one item from every collection. */
  private *addCombinations([{ binding, items }, ...others]: readonly PendingCollection[]): Task<void> {
    this.rows.reserve(items.length);
    const isPlain = others.length === 0 && binding.kind === "variable";
    for (const item of items) {
      // A plain `[?x ...]` leaves nothing to expand, so it needs no list of its own for each item.
      const left = this.unpack(binding, item, isPlain ? others : others.slice());
      if (left.length > 0) yield* this.addCombinations(left);
      else this.rows.push(this.row);
      if (this.execution.budget.shouldYield(8)) yield;
    }
  }

  /** Writes the value's scalar parts into `row`, and adds the parts that need expanding to `collections`. */
  private unpack(binding: Binding, value: unknown, collections: PendingCollection[]): PendingCollection[] {
    if (binding.kind === "collection") collections.push({ binding: binding.item, items: this.items(binding, value) });
    else if (binding.kind === "tuple") {
      const parts = this.parts(binding, value);
      for (let at = 0; at < binding.items.length; at++) this.unpack(binding.items[at], parts[at], collections);
    } else this.assign(binding, value);
    return collections;
  }

  private assign(binding: Binding, value: unknown): void {
    if (binding.kind !== "variable") return;
    this.row[1 + this.variables.indexOf(binding)] = this.execution.encode(value);
  }

  private items(binding: Binding, value: unknown): readonly unknown[] {
    const items = itemsOf(value ?? null);
    if (items) return items;
    const problem = `${quote(binding.place)} needs a collection, but got ${show(value)}.`;
    throw queryError(binding.place, "bad-binding", problem);
  }

  private parts(binding: Binding & { kind: "tuple" }, value: unknown): readonly unknown[] {
    const { bindsNil } = this.execution.program.query;
    const parts = sequenceItems(bindsNil ? (value ?? []) : value);
    if (parts && (bindsNil || parts.length >= binding.items.length)) return parts;
    const problem = `${quote(binding.place)} needs a vector of ${plural(binding.items.length, "value")}, but got ${show(value)}.`;
    throw queryError(binding.place, "bad-binding", problem, "For each item of a collection, write [?x ...].");
  }
}
