import { expect, test } from "vitest";
import { intervalsFor } from "../../app/_components/builder/axes.ts";
import { mainMeasure } from "../../app/_components/builder/main-fields.ts";
import { stackOf } from "../../app/_components/builder/marks/scales.ts";
import { questionOf } from "../../app/_components/builder/question.ts";
import { amountText, rangeWithUnit } from "../../app/_lib/field-text.ts";
import { ROWS } from "../../app/_lib/format.ts";
import type { Selection } from "../../app/_lib/selection.ts";

/** From columns such as "amount:decimal:$", the first of which is the key. */
function tableOf(columns: string): Selection {
  const fields = columns.split(" ").map((column) => {
    const [name, type = "integer", unit] = column.split(":");
    return { name, parameter: name, label: name, type: type.replace("[]", ""), unit, many: type.endsWith("[]") };
  });
  return { resource: { name: "t", key: fields[0].name, fields }, noun: ROWS, listPath: "/t", filters: {} } as Selection;
}

test.each([
  ["id quantity unit-price:decimal:$ amount:decimal:$", "sum:amount"],
  ["id quantity price:decimal discount:decimal", "sum:quantity"],
  ["id customer-id zip price:decimal:€ rating", "mean:price"],
  ["id petal-length:decimal", "mean:petal-length"],
  ["id share:integer:% witnesses", "sum:witnesses"],
  ["amount born:year name:text", "count"],
])("the main measure of %s is %s", (columns, term) => {
  expect(mainMeasure(tableOf(columns)).term).toBe(term);
});

test.each([
  ["group=region", "bars"],
  ["group=day&measure=mean:amount", "lines"],
  ["group=day&split=region", "lines"],
  ["group=region&split=shop&measure=sum:amount", "stacked"],
  ["group=region&split=shop&measure=median:amount&type=stacked", "heat"],
  ["group=region&split=tags", "heat"],
  ["group=amount&split=id", "scatter"],
  ["group=region&split=region&type=pivot", "pivot"],
  ["group=constructor", undefined],
])("%s is drawn as %s", (query, type) => {
  const table = tableOf("id day:date region:category shop:reference tags:text[] amount:decimal");
  expect(questionOf(table, new URLSearchParams(query.replace(/\w+=/g, "chart.$&")))?.type).toBe(type);
});

test.each([
  ["2024-01-02", "hour"],
  ["2024-02-15", "day"],
  ["2024-04-30", "week"],
  ["2024-09-01", "month"],
  ["2036-01-01", "quarter"],
  ["2070-01-01", "year"],
])("instants from 2024 to %s are charted by %s", (last, interval) => {
  const [field] = tableOf("at:instant").resource.fields;
  expect(intervalsFor(field, [Date.parse("2024-01-01"), Date.parse(last)], { usual: 60, most: 1500 }).fitting).toBe(
    interval,
  );
});

test("a stack hangs its negative values below zero", () => {
  expect(stackOf([2, -1, null, 3, -4]).join(" ")).toBe("0,2 0,-1 2,2 2,5 -1,-5");
});

test("numbers keep their places and their unit", () => {
  expect([102.9, 129.24, 612].map((value) => amountText({ places: 2 }, value))).toEqual(["102.90", "129.24", "612.00"]);
  expect([amountText({ unit: "$", places: 1 }, -1200.5), amountText({ unit: "%", places: 0 }, 5)]).toEqual([
    "-$1,200.50",
    "5%",
  ]);
  expect([rangeWithUnit("10–20", "$"), rangeWithUnit("300 and over", "kg")]).toEqual(["$10–$20", "300 kg and over"]);
});
