import type { Statistic } from "../resources/model/aggregate-syntax.ts";

export type MeasureTerm = "count" | `${Statistic}:${string}`;

type Value = string | number | boolean | null;

type GroupKey<Term extends string> = Term extends `${infer Field}:${string}` ? Field : Term;

type GroupValue<Term> = Term extends `${string}:${number}`
  ? number | null
  : Term extends `${string}:${string}`
    ? string | null
    : Value;

type MeasureValue<Term> = Term extends "count" | `${"count" | "distinct" | "sum"}:${string}`
  ? number
  : Term extends `${"min" | "max"}:${string}`
    ? Value
    : number | null;

/**
 * One row of an aggregate: a value for each group, under its field's name, and one for each measure.
 * @example const row: AggregateRow<"placed:month", "sum:amount"> = { placed: "2024-01", "sum:amount": 1200.5 };
 */
export type AggregateRow<Group extends string, Measure extends MeasureTerm> = {
  readonly [Term in Group as GroupKey<Term>]: GroupValue<Term>;
} & { readonly [Term in Measure]: MeasureValue<Term> };
