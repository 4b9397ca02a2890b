import { expect, test } from "vitest";
import { DatalogError, type Db, dbWith, type Edn, printEdn, pull, transact } from "../../../lib/datalog/index.ts";
import { mutate } from "../../edn/generate.ts";
import { Random } from "../../helpers/random.ts";
import { blank, facts, heroes } from "./support.ts";

type Value = string | number;
type Fact = readonly [entity: number, attribute: string, value: Value];
type Ref = number | ["name", string];

const MANY = ["powers", "nemesis", "gear"];
const REFS = ["mentor", "nemesis", "gear"];
const UNIQUE = ["name", "badge"];

class Refused extends Error {}

/** The rules of transactions over a plain list of facts. */
class Model {
  facts: readonly Fact[];
  lastId: number;

  constructor(start?: Model) {
    this.facts = start?.facts ?? [];
    this.lastId = start?.lastId ?? 0;
  }

  holder(attribute: string, value: Value): number | undefined {
    return this.facts.find(([, a, v]) => a === attribute && v === value)?.[0];
  }

  values(entity: number, attribute: string): Value[] {
    return this.facts.filter(([e, a]) => e === entity && a === attribute).map(([, , v]) => v);
  }

  find(ref: Ref): number | undefined {
    return typeof ref === "number" ? ref : this.holder(...ref);
  }

  need(ref: Ref): number {
    const entity = this.find(ref);
    if (entity === undefined) throw new Refused();
    return entity;
  }

  add(entity: number, attribute: string, value: Value): void {
    if (UNIQUE.includes(attribute) && (this.holder(attribute, value) ?? entity) !== entity) throw new Refused();
    this.remove(([e, a, v]) => e === entity && a === attribute && (v === value || !MANY.includes(a)));
    this.facts = [...this.facts, [entity, attribute, value]];
    this.lastId = Math.max(this.lastId, entity, REFS.includes(attribute) ? Number(value) : 0);
  }

  remove(test: (fact: Fact) => boolean): void {
    this.facts = this.facts.filter((fact) => !test(fact));
  }

  removeEntity(entity: Value): void {
    const parts = this.values(Number(entity), "gear");
    this.remove(([e, a, v]) => e === entity || (REFS.includes(a) && v === entity));
    for (const part of parts) this.removeEntity(part);
  }
}

/** An item of a transaction, and what it should do. */
function randomItem(random: Random): [item: Edn, effect: (model: Model) => void] {
  const name = (): string => `hero ${random.int(1, 12)}`;
  const ref: Ref = random.chance(0.85) ? random.int(1, 10) : ["name", name()];
  const attribute = random.pick(["name", "badge", "age", "powers", ...REFS]);
  const draw = (): Value => (attribute === "name" ? name() : random.int(1, 10));
  const [value, other, identity] = [draw(), draw(), name()];
  const withEntity = (effect: (model: Model, entity: number) => void) => (model: Model) => {
    const entity = model.find(ref);
    if (entity !== undefined) effect(model, entity);
  };
  const add: [Edn, (model: Model) => void] = [
    ["db/add", ref, attribute, value],
    (model) => model.add(model.need(ref), attribute, value),
  ];
  return random.pick<typeof add>([
    ...[add, add, add, add, add],
    [
      { name: identity, powers: [value, other] },
      (model) => {
        const entity = model.holder("name", identity) ?? model.lastId + 1;
        model.add(entity, "name", identity);
        for (const power of [value, other]) model.add(entity, "powers", power);
      },
    ],
    [
      ["db/retract", ref, attribute, value],
      withEntity((model, entity) => model.remove(([e, a, v]) => e === entity && a === attribute && v === value)),
    ],
    [
      ["db.fn/retractAttribute", ref, attribute],
      withEntity((model, entity) => {
        const parts = attribute === "gear" ? model.values(entity, attribute) : [];
        model.remove(([e, a]) => e === entity && a === attribute);
        for (const part of parts) model.removeEntity(part);
      }),
    ],
    [["db/retractEntity", ref], withEntity((model, entity) => model.removeEntity(entity))],
    [
      ["db/cas", ref, attribute, Number(other) % 2 ? other : null, value],
      (model) => {
        const held = model.values(model.need(ref), attribute);
        if (Number(other) % 2 ? !held.includes(other) : held.length > 0) throw new Refused();
        model.add(model.need(ref), attribute, value);
      },
    ],
  ]);
}

function attempt<T>(work: () => T, expected: new (...args: never[]) => Error): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof expected) return undefined;
    throw error;
  }
}

const expectedFacts = (model: Model): string[] => model.facts.map(([e, a, v]) => `${e} :${a} ${printEdn(v)}`).sort();

test.each([1, 2, 3, 4, 5])("random transactions do what a plain model does, and spare old values (seed %i)", (seed) => {
  const random = new Random(seed);
  const versions: [Db, Model][] = [[blank, new Model()]];
  for (let step = 0; step < 600; step++) {
    const [db, before] = random.chance(0.9) ? versions[versions.length - 1] : random.pick(versions);
    const items = random.some(1, 4, () => randomItem(random));
    const tx = items.map(([item]) => item);
    const model = new Model(before);
    const allowed = attempt(() => items.map(([, effect]) => effect(model)), Refused);
    const report = attempt(() => transact(db, tx), DatalogError);
    expect(report !== undefined, printEdn(tx)).toBe(allowed !== undefined);
    if (!report) continue;
    expect(facts(report.dbAfter).sort(), printEdn(tx)).toEqual(expectedFacts(model));
    expect(facts(dbWith(db, report.txData)), printEdn(tx)).toEqual(facts(report.dbAfter));
    versions.push([report.dbAfter, model]);
  }
  expect(versions.length).toBeGreaterThan(200);
  for (const [db, model] of versions) expect(facts(db).sort()).toEqual(expectedFacts(model));
});

test.each<[string, (text: string) => unknown]>([
  [
    `[{:db/ident :a+b :db/tupleAttrs [:age :mentor] :db/unique :db.unique/identity}
      {:db/id "r" :name "Rogue" :_mentor [{:xt/id :j :age 1}] :nemesis #{[:name "Storm"] :the-morlock}} {:a+b [1 "r"] :age 2}]`,
    (text) => dbWith(heroes, text),
  ],
  [
    '[[:db/add -1 :name "Storm"] [:db/cas [:badge 7] :age 30 31] [:db/retract 3 :nemesis 1] [:db/retractEntity 10]]',
    (text) => dbWith(heroes, text),
  ],
  [
    '[* (:age :as "a" :default 0) (limit :powers 1) {:_mentor ... [:nemesis :limit 2] [:name {:gear 2}]}]',
    (text) => pull(heroes, text, 1),
  ],
])("mutations of %s work or are refused with a place", (original, use) => {
  for (let seed = 0; seed < 1500; seed++) {
    const text = mutate(new Random(seed), original);
    try {
      use(text);
    } catch (error) {
      expect(error instanceof DatalogError && error.line, `${text}\n${String(error)}`).toBeGreaterThan(0);
    }
  }
});
