import { isVector } from "../../../edn/index.ts";
import type { Db } from "../../db.ts";
import { INVOKE_AGGREGATE } from "../builtins/aggregates.ts";
import { INVOKE } from "../builtins/index.ts";
import type { Program } from "../check/program.ts";
import { expressionParts } from "../check/variables.ts";
import { compile } from "../compile.ts";
import { textAt } from "../diagnostics.ts";
import { FunctionResolver } from "../parse/function-resolver.ts";
import { parseQuery } from "../parse/query.ts";
import { SyntaxNode } from "../parse/syntax-node.ts";
import type { Expression, Input, Query } from "../tree.ts";
import type { HostQueryOptions } from "../types.ts";
import { columnTypes, type Types } from "./column-types.ts";
import { ARGUMENT_TYPES, likelyType, RESULT_TYPES, typeOfValue, type ValueType } from "./value-types.ts";
import { type Use, usesOf } from "./variable-uses.ts";

export interface InputVariable {
  readonly name: string;
  readonly type: ValueType | undefined;
}

/**
 * An item of `:in`, with its text. It is `opaque` unless it binds plain values: rules, a relation, a source, a pull
 * pattern or a function.
 */
export type InputSignature = { readonly text: string } & (
  | { readonly form: "scalar" | "collection" | "tuple"; readonly variables: readonly InputVariable[] }
  | { readonly form: "opaque" }
);

export interface ColumnSignature {
  /** Its name in `:keys`, if the query has them. */
  readonly key?: string;
  /** The variable that it shows, aggregates or pulls. */
  readonly variable: string;
  readonly aggregate?: string;
  readonly types: Types;
}

export interface Signature {
  /** All of `:in` but `$`. */
  readonly inputs: readonly InputSignature[];
  readonly columns: readonly ColumnSignature[];
  readonly isOrdered: boolean;
}

/**
 * What a query takes and gives, without running it. It throws the errors that running it would start with. `samples`
 * may have a value for each input but `$`. Rules are needed; any other value only helps to find a type.
 */
export function signatureOf(
  text: string,
  samples: readonly unknown[] | undefined,
  options: HostQueryOptions & { readonly db: Db },
): Signature {
  const parsed = parseQuery(SyntaxNode.read(text, options.maxDepth), new FunctionResolver(options));
  const isGiven = (input: Input): boolean => input.kind !== "source" || input.name !== "$";
  const blanks = parsed.inputs.filter(isGiven).map(({ kind }) => (kind === "rules" ? [] : null));
  const [program, inputs] = compile(text, samples ?? blanks, options);
  const { query } = program;
  const types = columnTypes(program, inputs);
  return {
    inputs: query.inputs.flatMap((input, at) =>
      isGiven(input) ? describeInput(input, inputs[at], (name) => typeOfInput(program, inputs, name, options.db)) : [],
    ),
    columns: query.find.map((element, at) => ({
      key: query.keys && program.columns[at],
      ...describeElement(element),
      types: types[at],
    })),
    isOrdered: query.orderBy.length > 0,
  };
}

type InputType = ValueType | "code" | undefined;

function describeInput(input: Input, sample: unknown, typeOf: (name: string) => InputType): InputSignature {
  const text = textAt(input.place);
  const form = input.kind === "collection" || input.kind === "tuple" ? input.kind : "scalar";
  const items = input.kind === "collection" ? [input.item] : input.kind === "tuple" ? input.items : [input];
  const samples: readonly unknown[] = form === "scalar" ? [sample] : isVector(sample) ? sample : [];
  const variables: InputVariable[] = [];
  for (const [at, item] of items.entries()) {
    if (item.kind !== "variable") return { text, form: "opaque" };
    const [used, value] = [typeOf(item.name), samples[at] ?? null];
    const isComposite = value !== null && typeOfValue(value) === undefined && used !== "entity";
    if (used === "code" || isComposite) return { text, form: "opaque" };
    variables.push({ name: item.name, type: used ?? typeOfValue(value) });
  }
  return { text, form, variables };
}

function typeOfInput(program: Program, inputs: readonly unknown[], name: string, db: Db): InputType {
  const { query } = program;
  const uses = [...usesOf(program, inputs, name)];
  const isCalled = uses.some((use) => use.kind === "argument" && use.goal.callee === INVOKE && use.at === 0);
  if (isCalled || codeInFind(query).includes(name)) return "code";
  if ([query.limit, query.offset].some((count) => count?.kind === "variable" && count.name === name)) return "integer";
  const types = uses.map((use) => {
    const type = typeOfUse(use, db);
    // A whole number may well be compared with a fraction.
    return type === "integer" && use.isCompared ? "number" : type;
  });
  return types.find(Boolean);
}

function typeOfUse(use: Use, db: Db): ValueType | undefined {
  if (use.kind === "value") return likelyType(db, use.attribute);
  if (use.kind === "constant") return typeOfValue(use.value);
  if (use.kind === "argument") return ARGUMENT_TYPES.get(use.goal.callee);
  if (use.kind === "result") return RESULT_TYPES.get(use.goal.callee);
  return use.kind === "entity" ? "entity" : "keyword";
}

/** The variables that `:find` takes as a pull pattern or as an aggregate. */
function codeInFind({ find }: Query): string[] {
  return find
    .flatMap(expressionParts)
    .map((part) => {
      if (part.kind === "apply") return part.fn === "pull" ? part.args[2] : undefined;
      return part.kind === "aggregate" && part.aggregate === INVOKE_AGGREGATE ? part.parameters[0] : undefined;
    })
    .flatMap((code) => (code?.kind === "variable" ? code.name : []));
}

function describeElement(element: Expression): Pick<ColumnSignature, "variable" | "aggregate"> {
  if (element.kind === "aggregate") {
    return { variable: element.variable.name, aggregate: /[^\s,([]+/.exec(textAt(element.place))?.[0] };
  }
  const variable = expressionParts(element).find((part) => part.kind === "variable");
  return { variable: variable?.name ?? textAt(element.place) };
}
