import { Db } from "../db.ts";
import { attributeName } from "../resolve.ts";
import { withoutColon } from "../schema/attribute.ts";
import { kindOf } from "../values/order.ts";
import { DATABASE, readsDatabase } from "./builtins/database.ts";
import {
  ATTRIBUTE,
  type Body,
  ENTITY,
  type Goal,
  knownValue,
  type Operand,
  type Program,
  slotOf,
  VALUE,
} from "./check/program.ts";
import { acceptedOutcomes } from "./plan/ranges.ts";
import type { Binding } from "./tree.ts";
import { isVector, kw, Uuid } from "../../edn/index.ts";
import { parseInstant } from "../../support/dates.ts";

/** How the query uses a variable, for the uses that change how a JSON input is converted. */
type Role = "keyword" | "instant" | "uuid" | "entity";

type OperandTest = (operand: Operand) => boolean;

/** Reads strings as keywords, instants and UUIDs, and pairs as lookup refs, where the query uses them as such. */
export function fromJsonInputs(program: Program, inputs: readonly unknown[]): unknown[] {
  const { body, query, inputPositions } = program;
  const db = inputs.find((input) => input instanceof Db);
  if (!db) return [...inputs];
  const roles = new Map<string, Role | undefined>();
  const roleOfName = (name: string): Role | undefined => {
    const isVariable: OperandTest = (operand) =>
      operand.kind === "input"
        ? operand.input === inputPositions.get(name)
        : operand.kind === "slot" && body.names[operand.slot] === name;
    if (!roles.has(name)) roles.set(name, new RoleFinder(db, inputs).inBody(body, isVariable));
    return roles.get(name);
  };
  const convert = (binding: Binding, value: unknown): unknown => {
    if (binding.kind === "variable") return read(db, value, roleOfName(binding.name));
    if (binding.kind === "blank" || !isVector(value)) return value;
    if (binding.kind === "collection") return value.map((item) => convert(binding.item, item));
    return value.map((item, at) => (at < binding.items.length ? convert(binding.items[at], item) : item));
  };
  return query.inputs.map((input, at) =>
    input.kind === "source" || input.kind === "rules" ? inputs[at] : convert(input, inputs[at]),
  );
}

function read(db: Db, value: unknown, role: Role | undefined): unknown {
  if (role === "entity" && isVector(value) && value.length === 2 && typeof value[0] === "string") {
    const name = withoutColon(value[0]);
    return [kw(name), read(db, value[1], roleOfValues(db, name))];
  }
  if (typeof value !== "string" || value === "") return value;
  if (role === "keyword" || (role === "entity" && value.startsWith(":"))) return kw(withoutColon(value));
  return (role === "instant" ? parseInstant(value) : role === "uuid" ? Uuid.parse(value) : undefined) ?? value;
}

/** The role of an attribute's values, from its declared type or else from one stored value. */
function roleOfValues(db: Db, name: string): Role | undefined {
  const declared = db.schema.get(name)?.valueType;
  const sample = declared ? undefined : db.index(name)?.scan().values.at(0);
  const type = declared ?? (sample === undefined ? undefined : kindOf(db.values.decode(sample)));
  return type === "ref" ? "entity" : type === "keyword" || type === "instant" || type === "uuid" ? type : undefined;
}

/** Follows one variable through patterns, comparisons and rules to the first use that shows its role. */
class RoleFinder {
  private readonly db: Db;
  private readonly inputs: readonly unknown[];
  private readonly followed = new Map<Body, Set<number>>();

  constructor(db: Db, inputs: readonly unknown[]) {
    this.db = db;
    this.inputs = inputs;
  }

  inBody(body: Body, isVariable: OperandTest): Role | undefined {
    for (const goal of body.goals) {
      const at = goal.kind === "input" ? -1 : goal.operands.findIndex(isVariable);
      const role = at < 0 ? undefined : this.inGoal(body, goal, at);
      if (role) return role;
    }
    return undefined;
  }

  private ofSlot(body: Body, slot: number): Role | undefined {
    const followed = this.followed.get(body) ?? new Set<number>();
    if (slot < 0 || followed.has(slot)) return undefined;
    this.followed.set(body, followed.add(slot));
    return this.inBody(body, (operand) => slotOf(operand) === slot);
  }

  private inGoal(body: Body, goal: Goal, at: number): Role | undefined {
    if (goal.kind === "invoke") {
      return goal.definition.bodies.map((inner) => this.ofSlot(inner, inner.parameters[at])).find(Boolean);
    }
    if (goal.kind === "pattern") {
      if (!(this.inputs[goal.input] instanceof Db)) return undefined;
      if (at === VALUE) return this.ofValues(goal.operands[ATTRIBUTE]);
      return at === ENTITY ? "entity" : at === ATTRIBUTE ? "keyword" : undefined;
    }
    if (goal.kind !== "call") return undefined;
    if (readsDatabase(goal.callee)) {
      const [, entity, attribute, fallback] = goal.operands;
      if (goal.operands[at] === entity) return "entity";
      return goal.operands[at] === fallback && goal.callee === DATABASE["get-else"]
        ? this.ofValues(attribute)
        : "keyword";
    }
    if (acceptedOutcomes(goal) === 0 && !("comparison" in goal.callee)) return undefined;
    return goal.operands.map((other) => this.ofSlot(body, slotOf(other))).find(Boolean);
  }

  private ofValues(attribute: Operand): Role | undefined {
    const name = attributeName(knownValue(attribute, this.inputs));
    return name === undefined ? undefined : roleOfValues(this.db, name);
  }
}
