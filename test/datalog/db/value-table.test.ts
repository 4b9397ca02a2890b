import fc from "fast-check";
import { expect, test } from "vitest";
import { ValueTable } from "../../../lib/datalog/values/table.ts";
import { valueAt, vectorOf } from "../../../lib/datalog/values/vector.ts";
import { canonicalEdn, kw } from "../../../lib/edn/index.ts";

const small = fc.integer({ min: -20, max: 20 });
const value = fc.oneof(
  small,
  small.map((n) => new Date(n)),
  small.map(String),
  small.map((n) => kw(`k${n}`)),
  fc.double().filter((n) => !Object.is(n, -0)),
  fc.string({ unit: "binary" }),
  fc.array(small, { maxLength: 2 }),
);

test("two values get the same id exactly when they are equal, as the table grows", () => {
  const property = fc.property(fc.array(value, { maxLength: 300, size: "max" }), (values) => {
    const table = new ValueTable();
    const ids = values.map((each) => table.intern(each));
    expect(values.map((each) => table.find(each))).toEqual(ids);
    expect(ids.map((id) => table.decode(id))).toEqual(values);
    expect(new Set(ids).size).toBe(new Set(values.map(canonicalEdn)).size);
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});

test("a vector gives back the values that it was made of", () => {
  const property = fc.property(fc.array(fc.option(value, { nil: undefined }), { maxLength: 3 }), (values) => {
    const vector = vectorOf(values);
    expect(values.map((_, row) => valueAt(vector, row))).toEqual(values);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
