// Random programs for DataScript's JavaScript API. A step is plain data, so that both libraries get their own copy.

import type { Random } from "../helpers/random.ts";

const REF = { ":db/valueType": ":db.type/ref" };
const MANY = { ":db/cardinality": ":db.cardinality/many" };
const IDENTITY = { ":db/unique": ":db.unique/identity" };

export const SCHEMA = {
  name: IDENTITY,
  ":hero/code": IDENTITY,
  badge: { ":db/unique": ":db.unique/value" },
  age: { ":db/index": true },
  mixed: { ":db/index": true },
  aka: MANY,
  mentor: REF,
  "team/allies": { ...REF, ...MANY },
  gear: { ...REF, ...MANY, ":db/isComponent": true },
  "x+y": { ":db/tupleAttrs": ["x", "y"] },
  post: { ":db/valueType": ":db.type/tuple", ":db/tupleTypes": [":db.type/ref", ":db.type/long"] },
};

const NAMES = ["Ada", "Bo", "Cy", "Di", "Ed", "Flo", "Gus", ":colon"];
const REFS = ["mentor", "team/allies", "gear"];
const PLAIN = ["name", ":hero/code", "hero/code", "badge", "age", "mixed", "aka", "x", "y", "db/ident", "xt/id", "any"];
const INDEXED = ["name", ":hero/code", "age", "mixed", "mentor", "team/allies"];

export class Programs {
  private readonly random: Random;

  constructor(random: Random) {
    this.random = random;
  }

  id = (): unknown => this.random.pick([this.number, this.number, this.number, this.lookupRef])();
  number = (): number => this.random.int(1, 9);
  private tempid = () => this.random.pick([-1, -2, "t"]);
  private lookupRef = () => {
    const attribute = this.random.pick(["name", "name", ":hero/code"]);
    return [attribute, this.value(attribute)];
  };

  private subject = () =>
    this.random.chance(0.4) ? this.tempid() : this.random.chance(0.05) ? "datomic.tx" : this.id();
  private attribute = () => this.random.pick(this.random.chance(0.3) ? REFS : PLAIN);

  private value(attribute: string): unknown {
    const { random } = this;
    if (REFS.includes(attribute)) return this.id();
    if (attribute === "name" || attribute === "aka") return random.pick(NAMES);
    if (attribute === "badge") return random.int(1, 30);
    if (attribute === "mixed") return random.pick([true, false, 0, -2.5, 7, "", "b", new Date(5), new Date(9)]);
    if (attribute === "any") return random.pick([[1, [2]], { a: 1, "b/c": [null] }, {}, [], Infinity, 2 ** 60, "é\n"]);
    return random.int(0, 5);
  }

  /** DataScript takes a map's keys in their order only if there are at most eight, so there are fewer here. */
  private map(depth: number, linkedBy?: string): Record<string, unknown> {
    const { random } = this;
    const target = (key: string) => (depth < 2 && random.chance(0.4) ? this.map(depth + 1, key) : this.subject());
    const fields = random
      .some(1, 4, (): [string, unknown] => {
        const attribute = this.attribute();
        if (attribute === "aka") return [attribute, random.some(0, 3, () => this.value(attribute))];
        if (!REFS.includes(attribute)) return [attribute, this.value(attribute)];
        const key = random.chance(0.2) ? random.pick(["_mentor", "team/_allies"]) : attribute;
        const isSingle = key === "mentor" || random.chance(0.3);
        return [key, isSingle ? target(key) : random.some(1, 3, () => target(key))];
      })
      // DataScript drops a nested map's own value for the key that links it back. We keep it.
      .filter(([key]) => key === linkedBy || key.replace("_", "") !== linkedBy?.replace("_", ""));
    return Object.fromEntries(random.chance(0.6) ? [[":db/id", this.subject()], ...fields] : fields);
  }

  private item(): unknown {
    const { random } = this;
    const attribute = this.attribute();
    return random.pick<() => unknown>([
      () => this.map(0),
      () => this.map(0),
      () => this.map(0),
      () => [":db/add", this.subject(), attribute, this.value(attribute)],
      () => [":db/add", this.subject(), random.pick(REFS), this.subject()],
      () => [":db/add", this.subject(), "post", [this.id(), random.pick([1, null, "any"])]],
      () => [":db/retract", this.id(), attribute, this.value(attribute)],
      () => [random.pick([":db/retract", ":db.fn/retractAttribute"]), this.id(), attribute],
      () => (random.chance(0.5) ? [":db.fn/retractEntity", this.id()] : null),
      () => (random.chance(0.3) ? [":db/cas", this.id(), "age", random.pick([null, 1]), 2] : { age: 1 }),
    ])();
  }

  transaction(): unknown[] {
    return this.random.some(1, 4, () => this.item());
  }

  /** The arguments of `datoms` or `seek_datoms`, after the database. */
  indexKey(): unknown[] {
    const { random } = this;
    const index = random.pick([":eavt", ":aevt", ":avet"]);
    const a = index === ":avet" ? random.pick([...INDEXED, "aka"]) : random.pick([...INDEXED, "aka", "xt/id"]);
    const parts: Record<string, unknown> = { e: this.id(), a, v: this.value(a) };
    return [index, ...[...index.slice(1, 1 + random.int(0, 3))].map((part) => parts[part])];
  }

  range(): unknown[] {
    const attribute = this.random.pick(INDEXED);
    return [attribute, ...this.random.some(2, 2, () => (this.random.chance(0.2) ? null : this.value(attribute)))];
  }

  pattern(depth = 0): string {
    const { random } = this;
    const ref = () => `"${random.pick([...REFS, "_mentor", "team/_allies"])}"`;
    const elements = [
      () => `"${random.pick(PLAIN)}"`,
      () => random.pick(["*", '"post"', '"x+y"']),
      () => random.pick(['["age" :as "years"]', '["hero/code" :default "none"]', '(limit "aka" 1)']),
      // The two end a cycle of components at different depths if `*` is nested under a component.
      () => (depth < 2 ? `{${ref()} ${this.pattern(depth + 1)}}`.replace('"gear" [*]', '"gear" ["age"]') : ref()),
    ];
    return `[${random.pick(elements)()}]`;
  }

  /** A query and its inputs after the database. */
  query(): [string, ...unknown[]] {
    const { random } = this;
    const [a, b, ref] = [random.pick(PLAIN), random.pick(PLAIN), random.pick(REFS)];
    const rules = `[[(reach ?a ?b) [?a "${ref}" ?b]] [(reach ?a ?b) [?a "${ref}" ?c] (reach ?c ?b)]
                    [(fact ?e ?a) [?e ?a]]]`;
    return random.pick<[string, ...unknown[]]>([
      ["[:find ?e ?a ?v ?tx :where [?e ?a ?v ?tx]]"],
      [`[:find ?e ?v ?w :where [?e "${a}" ?v] [?e "${b}" ?w]]`],
      [`[:find ?e ?v :where [?e "${ref}" ?t] [?t "${a}" ?v] (not [?t "${b}"])]`],
      [`[:find [?e ...] :where (or [?e "${a}"] [?e "${ref}"])]`],
      ['[:find ?e ?a :where [?e ?a] [(clojure.string/includes? ?a "/")]]'],
      ["[:find ?a (count ?e) :where [?e ?a]]"],
      ["[:find ?e ?v :in $ [?a ...] :where [?e ?a ?v]]", [a, b]],
      ["[:find ?e ?v :in $ ?a :where [?e ?a ?v]]", a],
      ["[:find ?a ?v :in $ ?e :where [?e ?a ?v]]", this.number()],
      [`[:find ?e ?v :where [?e "name"] [(get-else $ ?e "${a}" "none") ?v]]`],
      [`[:find ?e ?a ?v :where [?e "name"] [(get-some $ ?e "${a}" "${b}") [?a ?v]]]`],
      [`[:find ?e :where [?e "name"] [(missing? $ ?e "${a}")]]`],
      ['[:find (sum ?n) (min ?n) (max ?n) :with ?e :where [?e "age" ?n]]'],
      ['[:find ?e ?n :keys id hero/name :where [?e "name" ?n]]'],
      ['[:find ?e ?v :where [?e "any" ?o] [(get ?o "a") ?v]]'],
      [`[:find (pull ?e ${this.pattern()}) :where [?e "name"]]`],
      ["[:find ?a ?b :in $ % :where (reach ?a ?b)]", rules],
      ['[:find ?a :in $ % :where [?e "name"] (fact ?e ?a)]', rules],
      [`[:find ?v ?w :in $ $rows :where [?e "${a}" ?v] [$rows ?e "${a}" ?w]]`, [[this.number(), a, "w"]]],
    ]);
  }
}
