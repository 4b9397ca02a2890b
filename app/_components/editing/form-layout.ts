import { RATINGS, TOTAL_POWER } from "../../../lib/features/heroes/schema.ts";
import type { FieldDescription, ResourceDescription } from "../../../lib/resources/model/shapes.ts";
import { fieldsNamed } from "../../_lib/selection.ts";
import { editableFields } from "./form-values.ts";

interface FieldGroup {
  readonly title: string;
  readonly lead?: string;
  readonly fields: readonly FieldDescription[];
}

export type FormLayout = readonly FieldGroup[];

const HERO_GROUPS = [
  {
    title: "Who they are",
    names: ["name", "alignment", "gender", "race", "publisher", "full-name", "aliases", "alter-egos"],
  },
  { title: "Ratings", lead: "Each runs from 0 to about 100. Total power is their sum.", names: RATINGS },
  { title: "Powers", names: ["powers"] },
  {
    title: "Allies and enemies",
    lead: "A name that is not on record yet is added.",
    names: ["team-affiliation", "relatives", "nemesis"],
  },
  { title: "Looks", names: ["height", "weight", "eye-color", "hair-color", "skin-color"] },
];

/** How a resource's form is laid out. A field that no group names comes last, so a new attribute needs no code. */
export function formLayout(resource: ResourceDescription): FormLayout {
  const fields = editableFields(resource);
  if (resource.name !== "heroes") return [{ title: "Columns", fields }];
  const groups = HERO_GROUPS.map(({ names, ...group }) => ({
    ...group,
    fields: fieldsNamed({ ...resource, fields }, names),
  }));
  // The server keeps total power the sum of the ratings.
  const placed = [TOTAL_POWER, ...HERO_GROUPS.flatMap(({ names }) => names)];
  const rest = { title: "Background", fields: fields.filter(({ name }) => !placed.includes(name)) };
  return [...groups, rest].filter((group) => group.fields.length > 0);
}

export const fieldsIn = (layout: FormLayout): FieldDescription[] => layout.flatMap(({ fields }) => fields);
