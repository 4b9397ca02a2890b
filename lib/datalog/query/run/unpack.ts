import { sequenceItems } from "../../../edn/index.ts";
import { show } from "../../errors.ts";
import { itemsOf } from "../builtins/define.ts";
import type { Target } from "../check/program.ts";
import { bindingVariables } from "../check/variables.ts";
import { plural, queryError, quote } from "../diagnostics.ts";
import type { Task } from "../limits.ts";
import type { Binding } from "../tree.ts";
import { RowList } from "./relation.ts";
import type { Run } from "./run.ts";

/** Takes values apart by a binding form, into rows: the number of the value's owner, then an id for each variable. */
export class Unpacker {
  readonly rows: RowList;
  private readonly run: Run;
  private readonly binding: Binding;
  private readonly variables: readonly Binding[];
  private readonly row: number[];
  private readonly transient: boolean;
  private readonly emit = (): void => this.rows.push(this.row);

  constructor(run: Run, { binding, slots }: Target, transient = false) {
    this.transient = transient;
    this.rows = new RowList(run.budget, 1 + slots.length);
    this.run = run;
    this.binding = binding;
    this.variables = bindingVariables(binding);
    this.row = new Array<number>(1 + slots.length).fill(0);
  }

  /** Returns the rest of the work if the value is a collection, which may be long. */
  add(owner: number, value: unknown): Task<void> | undefined {
    this.row[0] = owner;
    if (this.binding.kind === "collection") return this.addEach(this.binding.item, this.items(this.binding, value));
    this.unpack(this.binding, value, this.emit);
    return undefined;
  }

  private *addEach(binding: Binding, items: readonly unknown[]): Task<void> {
    this.rows.reserve(items.length);
    for (const item of items) {
      this.unpack(binding, item, this.emit);
      if (this.run.budget.due(8)) yield;
    }
  }

  /** Calls `then` once for each way in which the value fits, with `row` filled in. */
  private unpack(binding: Binding, value: unknown, then: () => void): void {
    if (binding.kind === "tuple") return this.unpackFrom(0, binding.items, this.parts(binding, value), then);
    if (binding.kind !== "collection") {
      this.assign(binding, value);
      return then();
    }
    for (const item of this.items(binding, value)) {
      this.run.budget.spend(8);
      this.unpack(binding.item, item, then);
    }
  }

  private unpackFrom(start: number, bindings: readonly Binding[], parts: readonly unknown[], then: () => void): void {
    for (let at = start; at < bindings.length; at++) {
      const binding = bindings[at];
      if (binding.kind === "variable" || binding.kind === "blank") this.assign(binding, parts[at]);
      else return this.unpack(binding, parts[at], () => this.unpackFrom(at + 1, bindings, parts, then));
    }
    then();
  }

  private assign(binding: Binding, value: unknown): void {
    if (binding.kind !== "variable") return;
    const id = this.transient && typeof value === "string" ? this.run.park(value) : this.run.encode(value);
    this.row[1 + this.variables.indexOf(binding)] = id;
  }

  private items(binding: Binding, value: unknown): readonly unknown[] {
    const items = itemsOf(value ?? null);
    if (items) return items;
    throw queryError(
      binding.place,
      "bad-binding",
      `${quote(binding.place)} needs a collection, but got ${show(value)}.`,
    );
  }

  private parts(binding: Binding & { kind: "tuple" }, value: unknown): readonly unknown[] {
    const { bindsNil } = this.run.program.query;
    const parts = sequenceItems(bindsNil ? (value ?? []) : value);
    if (parts && (bindsNil || parts.length >= binding.items.length)) return parts;
    const problem = `${quote(binding.place)} needs a vector of ${plural(binding.items.length, "value")}, but got ${show(value)}.`;
    throw queryError(binding.place, "bad-binding", problem, "For each item of a collection, write [?x ...].");
  }
}
