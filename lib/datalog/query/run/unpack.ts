import { sequenceItems } from "../../../edn/index.ts";
import { show } from "../../errors.ts";
import { itemsOf } from "../builtins/arguments.ts";
import type { Target } from "../check/program.ts";
import { bindingVariables } from "../check/variables.ts";
import { plural, queryError, quote } from "../diagnostics.ts";
import type { Task } from "../limits.ts";
import { multiplies } from "../plan/estimates.ts";
import type { Binding } from "../tree.ts";
import { RowList } from "./relation.ts";
import type { Execution } from "./execution.ts";

/** The items of a collection, each of which `binding` takes in turn. */
interface Choice {
  readonly binding: Binding;
  readonly items: readonly unknown[];
}

/** Takes values apart by a binding form, into rows: the number of the value's owner, then an id for each variable. */
export class Unpacker {
  readonly rows: RowList;
  private readonly run: Execution;
  private readonly binding: Binding;
  private readonly variables: readonly Binding[];
  private readonly row: number[];
  private readonly transient: boolean;
  private readonly multiplies: boolean;

  constructor(run: Execution, { binding, slots }: Target, transient = false) {
    this.transient = transient;
    this.rows = new RowList(run.budget, 1 + slots.length);
    this.run = run;
    this.binding = binding;
    this.multiplies = multiplies(binding);
    this.variables = bindingVariables(binding);
    this.row = new Array<number>(1 + slots.length).fill(0);
  }

  /** Returns the rest of the work if the binding holds a collection, which may be long. */
  add(owner: number, value: unknown): Task<void> | undefined {
    this.row[0] = owner;
    if (this.multiplies) return this.addCombinations(this.open(this.binding, value, []));
    this.open(this.binding, value, []);
    this.rows.push(this.row);
    return undefined;
  }

  /** Adds a row for each way of taking one item from every collection. */
  private *addCombinations([{ binding, items }, ...others]: readonly Choice[]): Task<void> {
    this.rows.reserve(items.length);
    for (const item of items) {
      const left = this.open(binding, item, others.slice());
      if (left.length > 0) yield* this.addCombinations(left);
      else this.rows.push(this.row);
      if (this.run.budget.due(8)) yield;
    }
  }

  /** Fills in `row` as far as the value settles it, and adds the collections in it to `choices`. */
  private open(binding: Binding, value: unknown, choices: Choice[]): Choice[] {
    if (binding.kind === "collection") choices.push({ binding: binding.item, items: this.items(binding, value) });
    else if (binding.kind === "tuple") {
      const parts = this.parts(binding, value);
      for (let at = 0; at < binding.items.length; at++) this.open(binding.items[at], parts[at], choices);
    } else this.assign(binding, value);
    return choices;
  }

  private assign(binding: Binding, value: unknown): void {
    if (binding.kind !== "variable") return;
    const id = this.transient && typeof value === "string" ? this.run.park(value) : this.run.encode(value);
    this.row[1 + this.variables.indexOf(binding)] = id;
  }

  private items(binding: Binding, value: unknown): readonly unknown[] {
    const items = itemsOf(value ?? null);
    if (items) return items;
    const problem = `${quote(binding.place)} needs a collection, but got ${show(value)}.`;
    throw queryError(binding.place, "bad-binding", problem);
  }

  private parts(binding: Binding & { kind: "tuple" }, value: unknown): readonly unknown[] {
    const { bindsNil } = this.run.program.query;
    const parts = sequenceItems(bindsNil ? (value ?? []) : value);
    if (parts && (bindsNil || parts.length >= binding.items.length)) return parts;
    const problem = `${quote(binding.place)} needs a vector of ${plural(binding.items.length, "value")}, but got ${show(value)}.`;
    throw queryError(binding.place, "bad-binding", problem, "For each item of a collection, write [?x ...].");
  }
}
