import { attribute } from "../../datalog/host.ts";
import type { Db } from "../../datalog/index.ts";
import { type EdnRecord, getField, kw } from "../../edn/index.ts";
import type { EntityResource, FieldOptions, FieldType, KeywordStyle, PartsOptions } from "./declaration.ts";

/** An attribute as a resource shows it: the database's schema and the declaration's options together. */
export interface Field extends Omit<FieldOptions, "parts"> {
  readonly name: string;
  readonly attribute: string;
  readonly label: string;
  readonly type: FieldType;
  /** As the schema has it, such as `long`. Absent if the attribute takes any value. */
  readonly valueType?: string;
  readonly many: boolean;
  readonly keywords: KeywordStyle;
  /** For a reference: the attribute of its target that stands for it. Without one, the entity id does. */
  readonly targetKey?: string;
  /** For a derived field: the parts that hold the attribute. */
  readonly via?: { readonly through: string; readonly where: EdnRecord };
  readonly parts?: Parts;
  /** For a reference to a resource: its target's fields. It is a function because references may form a cycle. */
  readonly targetFields?: () => readonly Field[];
  /** For a field reached through references, such as `shop.tier`: those references, from the member outwards. */
  readonly path?: readonly Field[];
  /** With `path`: the field as its own resource has it. */
  readonly last?: Field;
  /** For a reference that is shown as its target and not as a key: the fields to show. */
  readonly expanded?: readonly Field[];
}

export interface Parts extends Omit<PartsOptions, "attributes"> {
  readonly fields: readonly Field[];
}

export interface FieldSource {
  readonly db: Db;
  readonly declaration: EntityResource;
  keyOf(resource: string): string | undefined;
  /** The function that it returns is called only once every resource is built. */
  readonly fieldsOf: (resource: string) => () => readonly Field[];
}

const TYPES = new Map<string | undefined, FieldType>([
  ["keyword", "category"],
  ["long", "integer"],
  ["double", "decimal"],
  ["float", "decimal"],
  ["boolean", "boolean"],
  ["instant", "instant"],
  ["ref", "reference"],
]);

const PLAIN_KEYWORDS: KeywordStyle = { fromText: kw, label: (keyword) => keyword.text };

export const isNumeric = ({ type }: Field): boolean => type === "integer" || type === "decimal" || type === "year";
export const isTemporal = ({ type }: Field): boolean => type === "month" || type === "date" || type === "instant";
export const mayHoldYears = ({ type }: Field): boolean => type === "year" || type === "integer";

/** A single-valued field with default options. */
export function simpleField(name: string, valueType: string | undefined): Field {
  const words = name.replace(/[-/]/g, " ").replace(/\?$/, "");
  return {
    name,
    attribute: name,
    label: words.charAt(0).toUpperCase() + words.slice(1),
    type: TYPES.get(valueType) ?? "text",
    valueType,
    many: false,
    keywords: PLAIN_KEYWORDS,
  };
}

/** Leaves out the attributes that the database does not declare. */
export function storedFields(source: FieldSource, attributes: Iterable<string>): Field[] {
  const { namespace, options = {} } = source.declaration;
  return [...attributes].flatMap((name) => {
    const shortName = namespace && name.startsWith(`${namespace}/`) ? name.slice(namespace.length + 1) : name;
    return fieldOf(source, shortName, name, getField(options, name)) ?? [];
  });
}

export function derivedFields(source: FieldSource): Field[] {
  const { paths = [], options = {} } = source.declaration;
  return paths.flatMap(({ name, attribute, through, where = {}, many = false, ...own }) => {
    const field = fieldOf(source, name, attribute, { ...getField(options, attribute), ...own });
    return field ? { ...field, many, via: { through, where } } : [];
  });
}

function fieldOf(source: FieldSource, name: string, ident: string, options: FieldOptions = {}): Field | undefined {
  const declared = attribute(source.db, ident);
  if (!declared) return undefined;
  const { parts, link } = options;
  const simple = simpleField(name, declared.valueType);
  const target = declared.valueType === "ref" ? link?.resource : undefined;
  return {
    ...options,
    name,
    attribute: ident,
    label: options.label ?? simple.label,
    description: options.description ?? declared.doc,
    type: parts ? "parts" : (options.type ?? simple.type),
    valueType: declared.valueType,
    many: declared.many,
    keywords: source.declaration.keywords ?? PLAIN_KEYWORDS,
    targetKey: target === undefined ? undefined : source.keyOf(target),
    targetFields: target === undefined ? undefined : source.fieldsOf(target),
    parts: parts && { ...parts, fields: storedFields(source, parts.attributes) },
  };
}
