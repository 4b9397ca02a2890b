import type { Db } from "../../datalog/index.ts";
import type { EdnRecord } from "../../edn/index.ts";
import { didYouMean, ExplorerError } from "../../support/errors.ts";
import type { EntityResource, ResourceDeclaration, ValueResource } from "./declaration.ts";
import { derivedFields, type Field, type FieldSource, simpleField, storedFields } from "./field.ts";

export interface Resource {
  readonly name: string;
  readonly singular: string;
  readonly description?: string;
  readonly parameter: string;
  readonly key: Field;
  /** The stored fields in order, then the derived ones. */
  readonly fields: readonly Field[];
  readonly membership: EdnRecord;
  readonly promotes?: EdnRecord;
  readonly position?: string;
  /**
   * The attributes that the parameter `q` searches. Absent if the text index does not cover the resource; `q` then
   * matches the key.
   */
  readonly searched?: readonly string[];
  /**
   * Set if each member has a `holders` count. For powers, it counts the heroes that have the power in their field
   * `powers`.
   */
  readonly heldBy?: { readonly resource: Resource; readonly field: Field };
  /** False if the members are plain values, such as powers, and not entities. */
  readonly writable: boolean;
}

/** A many-to-many or many-to-one relation, seen from one of its two ends. */
export interface ResourceLink {
  readonly name: string;
  readonly from: Resource;
  readonly to: Resource;
  /** The field that stores the relation. It is a field of `from`, or of `to` if the link is reversed. */
  readonly field: Field;
  readonly reversed: boolean;
}

/** The resources that one database value supports. */
export interface Catalog {
  readonly resources: readonly Resource[];
  readonly links: readonly ResourceLink[];
}

export const HOLDERS = simpleField("holders", "long");
export const LABEL = simpleField("label", "string");

const isEntityResource = (declaration: ResourceDeclaration): declaration is EntityResource => "key" in declaration;

/** A declaration whose key attribute the database lacks is left out, so an empty store has no resources. */
export function buildCatalog(db: Db, declarations: readonly ResourceDeclaration[]): Catalog {
  const entities = declarations.filter(isEntityResource);
  const keyOf = (name: string): string | undefined => entities.find((other) => other.name === name)?.key;
  const { fieldsOf, built } = fieldsByResource();
  const plain = entities.flatMap((declaration) => entityResource({ db, declaration, keyOf, fieldsOf }) ?? []);
  for (const { name, fields } of plain) built.set(name, fields);
  const resources = declarations.flatMap((declaration) => {
    const own = plain.find(({ name }) => name === declaration.name);
    const holders = isEntityResource(declaration) ? declaration.holders : declaration.valuesOf;
    const resource = plain.find(({ name }) => name === holders?.resource);
    const field = resource?.fields.find(({ name }) => name === holders?.field);
    if (!resource || !field) return own ?? [];
    const counted = { ...HOLDERS, description: `How many ${resource.name} have this under ${field.name}.` };
    const base = isEntityResource(declaration) ? own : valueResource(declaration, field);
    return base ? { ...base, fields: [...base.fields, counted], searched: undefined, heldBy: { resource, field } } : [];
  });
  return { resources, links: linksAmong(resources, declarations) };
}

/** Kept apart from `buildCatalog`, so that a field's `targetFields` does not hold on to the database. */
function fieldsByResource(): Pick<FieldSource, "fieldsOf"> & { built: Map<string, readonly Field[]> } {
  const built = new Map<string, readonly Field[]>();
  return { built, fieldsOf: (resource) => () => built.get(resource) ?? [] };
}

function naming(declaration: ResourceDeclaration): Pick<Resource, "name" | "singular" | "description" | "parameter"> {
  const { name, singular = "row", description, parameter = "id" } = declaration;
  return { name, singular, description, parameter };
}

function entityResource(source: FieldSource): Resource | undefined {
  const { key: keyAttribute, attributes, membership = {}, promotes, position } = source.declaration;
  const stored = storedFields(source, attributes.includes(keyAttribute) ? attributes : [keyAttribute, ...attributes]);
  const key = stored.find(({ attribute }) => attribute === keyAttribute);
  const fields = [...stored, ...derivedFields(source)];
  const worded = stored.filter(({ type }) => type === "text" || type === "category");
  const { searched = worded.map(({ attribute }) => attribute) } = source.declaration;
  return (
    key && { ...naming(source.declaration), key, fields, membership, promotes, position, searched, writable: true }
  );
}

function valueResource(declaration: ValueResource, of: Field): Resource {
  const key: Field = { ...simpleField("name", of.valueType), type: of.type, keywords: of.keywords };
  return { ...naming(declaration), key, fields: [key, LABEL], membership: {}, writable: false };
}

/**
 * Makes a link in each direction for every linked field. If a link's name is already a path segment of its resource, it
 * gets a longer one, such as `history-in-heroes`.
 */
function linksAmong(resources: readonly Resource[], declarations: readonly ResourceDeclaration[]): ResourceLink[] {
  const links: ResourceLink[] = [];
  const linkName = ({ name, link }: Field): string => link?.name ?? name;
  const isTaken = (resource: Resource, segment: string, wantedBy: Field): boolean =>
    segment === "history" ||
    declarations.some(({ name, reserved }) => name === resource.name && reserved?.includes(segment)) ||
    resource.fields.some((field) => field !== wantedBy && (field.parts ?? field.link) && linkName(field) === segment) ||
    links.some(({ from, name }) => from === resource && name === segment);
  for (const from of resources) {
    for (const field of from.fields) {
      const to = resources.find(({ name }) => name === field.link?.resource);
      if (!to || !field.link) continue;
      const [own, reverse] = [linkName(field), field.link.reverse ?? from.name];
      const forth = isTaken(from, own, field) ? `${own}-in-${to.name}` : own;
      links.push({ name: forth, from, to, field, reversed: false });
      const back = isTaken(to, reverse, field) ? `${reverse}-by-${own}` : reverse;
      links.push({ name: back, from: to, to: from, field, reversed: true });
    }
  }
  return links;
}

export function resourceNamed(catalog: Catalog, name: string): Resource {
  const resource = catalog.resources.find((candidate) => candidate.name === name);
  if (resource) return resource;
  const names = catalog.resources.map((candidate) => candidate.name);
  throw new ExplorerError(`There is no resource named ${JSON.stringify(name)}.`, {
    code: "unknown-resource",
    kind: "not-found",
    hint: didYouMean(name, names) ?? "GET /api/resources lists them.",
  });
}

/**
 * Finds a field by its name or attribute. An attribute of the resource's parts, such as `stat/value`, is found too, and
 * so is a field of a referred member, such as `shop.tier`.
 */
export function findField({ fields }: Pick<Resource, "fields">, name: string): Field | undefined {
  const own =
    fields.find((field) => field.name === name) ?? fields.find((field) => !field.via && field.attribute === name);
  if (own) return own;
  for (const { attribute: through, parts } of fields) {
    const inner = parts?.fields.find((field) => field.name === name);
    if (inner) return { ...inner, many: true, via: { through, where: {} } };
  }
  const reference = referenceIn(fields, name);
  const reached = reference && findField({ fields: targetFieldsOf(reference) }, name.slice(reference.name.length + 1));
  return reference && reached && throughReference(reference, reached);
}

const targetFieldsOf = ({ targetFields }: Field): readonly Field[] => targetFields?.() ?? [];

/** The reference that a name such as `shop.tier` starts with. */
function referenceIn(fields: readonly Field[], name: string): Field | undefined {
  const inParts = fields.flatMap(({ parts }) => parts?.fields ?? []);
  const start = [...fields, ...inParts].find((field) => field.targetFields && name.startsWith(`${field.name}.`));
  return start && findField({ fields }, start.name);
}

function throughReference(reference: Field, field: Field): Field {
  return {
    ...field,
    name: `${reference.name}.${field.name}`,
    label: `${reference.label}: ${field.label}`,
    many: reference.many || field.many,
    yearField: field.yearField && `${reference.name}.${field.yearField}`,
    path: [reference, ...(field.path ?? [])],
    last: field.last ?? field,
  };
}

/** The names of the fields at the far end of as many references as `name` starts with. */
function namesNear(fields: readonly Field[], name: string): string[] {
  const reference = referenceIn(fields, name);
  if (!reference) return fields.map((field) => field.name);
  const rest = name.slice(reference.name.length + 1);
  return namesNear(targetFieldsOf(reference), rest).map((inner) => `${reference.name}.${inner}`);
}

export function fieldNamed(resource: Resource, name: string, otherNames: readonly string[] = []): Field {
  const field = findField(resource, name);
  if (field) return field;
  const names = namesNear(resource.fields, name);
  throw new ExplorerError(`The resource ${resource.name} has no field ${JSON.stringify(name)}.`, {
    code: "unknown-field",
    hint: didYouMean(name, [...names, ...otherNames]) ?? `Its fields are ${names.join(", ")}.`,
    data: { field: name },
  });
}

/** Returns the field, or throws if it holds parts, which cannot be compared, sorted or counted. */
export function comparable(field: Field): Field {
  if (!field.parts) return field;
  throw new ExplorerError(`The field ${field.name} holds parts, not values to compare.`, {
    code: "not-comparable",
    hint: `Name one of their attributes, such as ${field.parts.fields[0].name}.`,
    data: { field: field.name },
  });
}
