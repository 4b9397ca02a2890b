import { type Attribute, plainAttribute, type ValueType } from "./attribute.ts";

export const DB_ID = "db/id";
export const IDENT = "db/ident";
export const XT_ID = "xt/id";

const INSTALL_MARKERS = new Set(
  ["install/attribute", "install/partition", "alter/attribute"].flatMap((name) => [
    `db.${name}`,
    `db.${name.replace("/", "/_")}`,
  ]),
);

/** Whether the attribute is one by which older Datomic marks a definition. We need no mark, so it is not stored. */
export const isInstallMarker = (name = ""): boolean => INSTALL_MARKERS.has(name);

const builtIn = (name: string, traits: Partial<Attribute>): [string, Attribute] => [
  name,
  { ...plainAttribute(name), ...traits },
];

/** The attributes that describe attributes, and the one that holds a transaction function. */
export const BUILT_INS: ReadonlyMap<string, Attribute> = new Map([
  builtIn(IDENT, { valueType: "keyword", unique: "identity" }),
  builtIn("db/valueType", { valueType: "keyword" }),
  builtIn("db/cardinality", { valueType: "keyword" }),
  builtIn("db/unique", { valueType: "keyword" }),
  builtIn("db/isComponent", { valueType: "boolean" }),
  builtIn("db/tupleAttrs", { valueType: "tuple", tupleType: "keyword" }),
  builtIn("db/tupleTypes", { valueType: "tuple", tupleType: "keyword" }),
  builtIn("db/tupleType", { valueType: "keyword" }),
  builtIn("db/doc", { valueType: "string" }),
  builtIn("db/index", { valueType: "boolean" }),
  builtIn("db/fn", {}),
]);

/** The declared attributes of a database. Database values share one schema object until a declaration changes. */
export class Schema {
  /** The attributes given to `emptyDb`, which have no entities. */
  readonly initial: readonly Attribute[];
  /** The attributes that transactions have installed, by the id of their entity. */
  readonly installed: ReadonlyMap<number, Attribute>;
  /** The initial and installed attributes, without the built-in ones. An installed one overrides an initial one. */
  readonly attributes: readonly Attribute[];
  private readonly byName: Map<string, Attribute>;
  private readonly compositesByPart = new Map<string, Attribute[]>();

  constructor(initial: readonly Attribute[], installed: ReadonlyMap<number, Attribute> = new Map()) {
    this.initial = initial;
    this.installed = installed;
    const declared = new Map([...initial, ...installed.values()].map((attribute) => [attribute.name, attribute]));
    this.attributes = [...declared.values()].filter(({ name }) => !BUILT_INS.has(name));
    this.byName = new Map([...declared, ...BUILT_INS]);
    for (const composite of this.attributes) {
      for (const part of composite.tupleAttrs ?? []) {
        this.compositesByPart.set(part, [...(this.compositesByPart.get(part) ?? []), composite]);
      }
    }
  }

  /** A declared or built-in attribute, by its name without the colon. */
  get(name: string): Attribute | undefined {
    return this.byName.get(name);
  }

  isRef(name: string): boolean {
    return this.byName.get(name)?.valueType === "ref";
  }

  /** The composite tuples that the attribute is a part of, if any. */
  compositesOf(name: string): readonly Attribute[] | undefined {
    return this.compositesByPart.get(name);
  }
}

export function partType(schema: Schema, tuple: Attribute, at: number): ValueType | undefined {
  const source = tuple.tupleAttrs?.[at];
  return source === undefined ? (tuple.tupleTypes?.[at] ?? tuple.tupleType) : schema.get(source)?.valueType;
}
