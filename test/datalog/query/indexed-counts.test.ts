import { expect, test } from "vitest";
import { dbWith, emptyDb, q } from "../../../lib/datalog/index.ts";

const rows = Array.from({ length: 6000 }, (_, at) => ({
  "db/id": at + 1,
  region: ["north", "south", 7][at % 3],
  tags: at % 2 ? ["a", "b"] : ["a"],
}));
const db = dbWith(emptyDb("{:tags {:db/cardinality :db.cardinality/many}}"), rows);

test.each([
  ["?v (count ?e) :where [?e :region ?v]", "7,2000 north,2000 south,2000"],
  ["(count ?e) ?v :where [?e :tags ?v]", "3000,b 6000,a"],
  ["?v (count ?v) :with ?e :where [?e :tags ?v]", "a,6000 b,3000"],
  ["?v (count ?v) :where [?e :tags ?v]", "a,1 b,1"],
  ["?v (count ?e) (max ?e) :where [?e :tags ?v]", "a,6000,6000 b,3000,6000"],
  ["?v (count ?e) :where [?e :tags ?v] :order-by [[(count ?e) :asc]] :limit 1", "b,3000"],
])("counts a large attribute by value: %s", (query, expected) => {
  expect(q(`[:find ${query}]`, db).sort().join(" ")).toBe(expected);
});

test("counts the edits since the attribute was packed", () => {
  const edited = dbWith(db, '[[:db/add 1 :region "east"] [:db/retract 2 :region "south"]]');
  expect(q("[:find ?v (count ?e) :where [?e :region ?v]]", edited).sort().join(" ")).toBe(
    "7,2000 east,1 north,1999 south,1999",
  );
});
