import fc from "fast-check";
import { expect, test } from "vitest";
import { NONE } from "../../../lib/datalog/values/ids.ts";
import { INSTANT, NUMBER, ValueTable } from "../../../lib/datalog/values/table.ts";
import { valueAt, vectorOf } from "../../../lib/datalog/values/vector.ts";
import { canonicalEdn, kw } from "../../../lib/edn/index.ts";
import { runAtOnce } from "../../../lib/support/task.ts";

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

test("values interned many at a time get the ids that they would get one by one", () => {
  const many = <T>(item: fc.Arbitrary<T>) => fc.array(item, { maxLength: 700, size: "max" });
  const quarters = fc.oneof(
    fc.integer({ min: -300, max: 300 }).map((n) => n / 4),
    fc.constant(NaN),
    fc.double(),
  );
  const times = fc.oneof(fc.integer({ min: -300, max: 300 }), fc.constant(NaN));
  const property = fc.property(
    many(quarters),
    many(times),
    many(fc.nat(400).map(String)),
    (numbers, instants, texts) => {
      const [bulk, single] = [new ValueTable(), new ValueTable()];
      for (const [tag, column] of [
        [NUMBER, numbers],
        [INSTANT, instants],
      ] as const) {
        const ids = new Int32Array(column.length);
        bulk.internNumbers(tag, new Float64Array(column), ids);
        const one = (n: number) => (Number.isNaN(n) ? NONE : single.intern(tag === NUMBER ? n : new Date(n)));
        expect([...ids]).toEqual(column.map(one));
      }
      expect([...bulk.internTexts(texts)]).toEqual(texts.map((text) => single.intern(text)));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 30 });
});

test.each([100, 200_000])("keeps %i values that are added while it makes room", (added) => {
  const halves = (count: number) => Array.from({ length: count }, (_, at) => at + 0.5);
  const table = new ValueTable(halves(70_000));
  const task = table.reserve(100_000);
  expect(task.next().done).toBe(false);
  const values = halves(70_000 + added);
  const ids = values.map((each) => table.intern(each));
  runAtOnce(task);
  expect(values.findIndex((each, at) => table.find(each) !== ids[at])).toBe(-1);
  expect(table.tags.length).toBeGreaterThan(170_000);
});

test("a vector gives back the values that it was made of", () => {
  const property = fc.property(fc.array(fc.option(value, { nil: undefined }), { maxLength: 3 }), (values) => {
    const vector = vectorOf(values);
    expect(values.map((_, row) => valueAt(vector, row))).toEqual(values);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
