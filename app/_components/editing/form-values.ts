import type { FieldDescription, ResourceDescription } from "../../../lib/resources/model/shapes.ts";
import { valueText } from "../../_lib/field-text.ts";
import { type Item, valuesAt } from "../../_lib/members.ts";

/** One value as it is typed: a text, or for a part a text for each of its fields. */
export type InputGroup = readonly string[];

/** What a form holds, by field. A field with one value has at most one entry. */
export type FormValues = ReadonlyMap<string, readonly InputGroup[]>;

export interface Editing {
  /** The member as it was last read. */
  readonly base: FormValues;
  readonly draft: FormValues;
  /** By field: the identities of the entries that both this form and someone else have changed, differently. */
  readonly clashes: ReadonlyMap<string, readonly string[]>;
}

/**
 * The fields that a form offers. Parts that derived fields spell out one by one, as ratings are, go by those fields.
 * Parts with lists of their own are left as they are.
 */
export function editableFields({ fields }: ResourceDescription): FieldDescription[] {
  const spelt = fields.filter(({ derived, many }) => derived && !many);
  const isPlain = ({ many, attribute }: FieldDescription): boolean =>
    !many && !spelt.some((field) => field.attribute === attribute);
  return fields.filter(
    (field) => field.writable && (field.derived ? spelt.includes(field) : (field.parts ?? []).every(isPlain)),
  );
}

/** A value as a text that the server reads back as the same value. */
export function inputText(field: FieldDescription, value: unknown): string {
  if (value === undefined) return "";
  if (field.type === "category") return valueText(field, value);
  const text = typeof value === "string" ? value : JSON.stringify(value);
  if (field.type === "month") return text.replace(/-01T00:00:00\.000Z$/, "");
  return field.type === "date" || field.type === "instant" ? text.replace(/T00:00:00\.000Z$/, "") : text;
}

export function draftOf(fields: readonly FieldDescription[], item: Item): FormValues {
  const entryOf = (field: FieldDescription, value: unknown): InputGroup =>
    field.parts?.map((inner) => inputText(inner, valuesAt(value as Item, inner.name)[0])) ?? [inputText(field, value)];
  return new Map(fields.map((field) => [field.name, valuesAt(item, field.name).map((value) => entryOf(field, value))]));
}

export const entriesOf = (draft: FormValues, { name }: Pick<FieldDescription, "name">): readonly InputGroup[] =>
  draft.get(name) ?? [];

const isFilled = (entry: InputGroup): boolean => entry.some((text) => text.trim() !== "");

/** Entries are a set: their order means nothing, and neither does an empty one. */
function sameEntries(some: readonly InputGroup[], others: readonly InputGroup[]): boolean {
  const [a, b] = [some, others].map((entries) => JSON.stringify(entries.filter(isFilled).toSorted()));
  return a === b;
}

export function changedFields(fields: readonly FieldDescription[], { base, draft }: Editing): FieldDescription[] {
  return fields.filter((field) => !sameEntries(entriesOf(base, field), entriesOf(draft, field)));
}

/** A write's body. An empty entry is sent as null, so that the positions in the server's messages are the form's. */
export function bodyOf(fields: readonly FieldDescription[], draft: FormValues): Item {
  const valueOf = ({ parts }: FieldDescription, entry: InputGroup): unknown => {
    if (!isFilled(entry)) return null;
    if (!parts) return entry[0];
    return Object.fromEntries(parts.flatMap(({ name }, index) => (entry[index] ? [[name, entry[index]]] : [])));
  };
  return Object.fromEntries(
    fields.map((field) => {
      const values = entriesOf(draft, field).map((entry) => valueOf(field, entry));
      return [field.name, field.many ? values : (values[0] ?? null)];
    }),
  );
}

/** The key that pairs values in a merge. Two versions of one team membership share a key, as do any two heights. */
const identityOf = ({ many }: FieldDescription, entry: InputGroup): string => (many ? entry[0] : "");

export function entriesWith(field: FieldDescription, draft: FormValues, identities: readonly string[]): InputGroup[] {
  return entriesOf(draft, field).filter((entry) => identities.includes(identityOf(field, entry)));
}

/** The field's entries in `mine`, but for those with these identities, which come from `theirs`. */
function taking(
  field: FieldDescription,
  mine: FormValues,
  theirs: FormValues,
  identities: readonly string[],
): InputGroup[] {
  const given = entriesWith(field, mine, identities);
  return [
    ...entriesOf(mine, field).filter((entry) => !given.includes(entry)),
    ...entriesWith(field, theirs, identities),
  ];
}

/** A three-way merge with the member as it is now. Where both sides changed a value, the user's stays, marked as a conflict. */
export function rebased(fields: readonly FieldDescription[], editing: Editing, theirs: FormValues): Editing {
  const { base, draft: mine } = editing;
  const draft = new Map(mine);
  const clashes = new Map<string, string[]>();
  for (const field of fields) {
    const differ = (a: FormValues, b: FormValues, identity: string): boolean =>
      !sameEntries(entriesWith(field, a, [identity]), entriesWith(field, b, [identity]));
    const open = editing.clashes.get(field.name) ?? [];
    const known = [base, theirs].flatMap((state) => entriesOf(state, field).map((entry) => identityOf(field, entry)));
    const disputed = [...new Set([...known, ...open])].filter(
      (identity) => differ(mine, theirs, identity) && (open.includes(identity) || differ(base, theirs, identity)),
    );
    const clashing = disputed.filter((identity) => differ(base, mine, identity));
    const untouched = disputed.filter((identity) => !clashing.includes(identity));
    draft.set(field.name, taking(field, mine, theirs, untouched));
    if (clashing.length > 0) clashes.set(field.name, clashing);
  }
  return { base: theirs, draft, clashes };
}

export function withEntries(editing: Editing, { name }: FieldDescription, entries: readonly InputGroup[]): Editing {
  return { ...editing, draft: new Map(editing.draft).set(name, entries) };
}

export function settled(editing: Editing, field: FieldDescription, winner: "mine" | "theirs"): Editing {
  const clashes = new Map(editing.clashes);
  const given = winner === "theirs" ? (clashes.get(field.name) ?? []) : [];
  clashes.delete(field.name);
  return withEntries({ ...editing, clashes }, field, taking(field, editing.draft, editing.base, given));
}
