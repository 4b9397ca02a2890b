import type { FieldDescription, ResourceDescription } from "../../../lib/resources/model/shapes.ts";
import { valueText } from "../../_lib/field-text.ts";
import { type Item, valuesAt } from "../../_lib/members.ts";

/** The input texts of one value: `["180"]` for a height, `["X-Men", "true", "false"]` for a team membership. */
export type InputGroup = readonly string[];

/** What a form holds, by field. A field with one value has at most one entry. */
export type FormValues = ReadonlyMap<string, readonly InputGroup[]>;

export interface FormState {
  /** The member as it was last read. */
  readonly base: FormValues;
  readonly values: FormValues;
  /** By field: the identities of the entries that both this form and someone else have changed, differently. */
  readonly conflicts: ReadonlyMap<string, readonly string[]>;
}

/**
 * The fields that a form offers. Ratings are stored as parts, but are edited through their derived fields, such as `speed`.
 * A part that contains a list cannot be edited here.
 */
export function editableFields({ fields }: ResourceDescription): FieldDescription[] {
  const derivedFields = fields.filter(({ derived, many }) => derived && !many);
  const isPlain = ({ many, attribute }: FieldDescription): boolean =>
    !many && !derivedFields.some((field) => field.attribute === attribute);
  return fields.filter(
    (field) => field.writable && (field.derived ? derivedFields.includes(field) : (field.parts ?? []).every(isPlain)),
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

export function formValuesOf(fields: readonly FieldDescription[], item: Item): FormValues {
  const entryOf = (field: FieldDescription, value: unknown): InputGroup =>
    field.parts?.map((inner) => inputText(inner, valuesAt(value as Item, inner.name)[0])) ?? [inputText(field, value)];
  return new Map(fields.map((field) => [field.name, valuesAt(item, field.name).map((value) => entryOf(field, value))]));
}

export const entriesOf = (values: FormValues, { name }: Pick<FieldDescription, "name">): readonly InputGroup[] =>
  values.get(name) ?? [];

const isFilled = (entry: InputGroup): boolean => entry.some((text) => text.trim() !== "");

/** Entries are a set: their order means nothing, and neither does an empty one. */
function sameEntries(some: readonly InputGroup[], others: readonly InputGroup[]): boolean {
  const [a, b] = [some, others].map((entries) => JSON.stringify(entries.filter(isFilled).toSorted()));
  return a === b;
}

export function changedFields(fields: readonly FieldDescription[], { base, values }: FormState): FieldDescription[] {
  return fields.filter((field) => !sameEntries(entriesOf(base, field), entriesOf(values, field)));
}

/** A write's body. An empty entry is sent as null, so that the positions in the server's messages are the form's. */
export function bodyOf(fields: readonly FieldDescription[], values: FormValues): Item {
  const valueOf = ({ parts }: FieldDescription, entry: InputGroup): unknown => {
    if (!isFilled(entry)) return null;
    if (!parts) return entry[0];
    return Object.fromEntries(parts.flatMap(({ name }, index) => (entry[index] ? [[name, entry[index]]] : [])));
  };
  return Object.fromEntries(
    fields.map((field) => {
      const sent = entriesOf(values, field).map((entry) => valueOf(field, entry));
      return [field.name, field.many ? sent : (sent[0] ?? null)];
    }),
  );
}

/** The key that pairs values in a merge. Two versions of one team membership share a key, as do any two heights. */
const identityOf = ({ many }: FieldDescription, entry: InputGroup): string => (many ? entry[0] : "");

export function entriesWith(field: FieldDescription, values: FormValues, identities: readonly string[]): InputGroup[] {
  return entriesOf(values, field).filter((entry) => identities.includes(identityOf(field, entry)));
}

/** The field's entries in `mine`, with those that have these identities replaced by the ones in `theirs`. */
function replaceEntries(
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
export function mergeTheirs(fields: readonly FieldDescription[], state: FormState, theirs: FormValues): FormState {
  const { base, values: mine } = state;
  const values = new Map(mine);
  const conflicts = new Map<string, string[]>();
  for (const field of fields) {
    const differ = (a: FormValues, b: FormValues, identity: string): boolean =>
      !sameEntries(entriesWith(field, a, [identity]), entriesWith(field, b, [identity]));
    const open = state.conflicts.get(field.name) ?? [];
    const known = [base, theirs].flatMap((state) => entriesOf(state, field).map((entry) => identityOf(field, entry)));
    const disputed = [...new Set([...known, ...open])].filter(
      (identity) => differ(mine, theirs, identity) && (open.includes(identity) || differ(base, theirs, identity)),
    );
    const conflicting = disputed.filter((identity) => differ(base, mine, identity));
    const untouched = disputed.filter((identity) => !conflicting.includes(identity));
    values.set(field.name, replaceEntries(field, mine, theirs, untouched));
    if (conflicting.length > 0) conflicts.set(field.name, conflicting);
  }
  return { base: theirs, values, conflicts };
}

export function withEntries(state: FormState, { name }: FieldDescription, entries: readonly InputGroup[]): FormState {
  return { ...state, values: new Map(state.values).set(name, entries) };
}

export function resolveConflict(state: FormState, field: FieldDescription, winner: "mine" | "theirs"): FormState {
  const conflicts = new Map(state.conflicts);
  const given = winner === "theirs" ? (conflicts.get(field.name) ?? []) : [];
  conflicts.delete(field.name);
  return withEntries({ ...state, conflicts }, field, replaceEntries(field, state.values, state.base, given));
}
