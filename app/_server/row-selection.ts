import type { FieldDescription } from "../../lib/resources/model/shapes.ts";
import { ROWS } from "../_lib/format.ts";
import { listPage } from "../_lib/members.ts";
import { type Selection, selectionOf } from "../_lib/selection.ts";
import { findDataset, findResource } from "./members.ts";

/** The page's own parameters start with these, so a reference with such a name cannot be looked through. */
const PAGE_PREFIXES = ["chart", "charts", "main"];

async function reachedThrough(reference: FieldDescription): Promise<FieldDescription[]> {
  const target = reference.resource === undefined ? undefined : await findResource(reference.resource);
  return (target?.fields ?? [])
    .filter(({ name, parts }) => !parts && name !== target?.key)
    .map((field) => {
      const name = `${reference.name}.${field.name}`;
      const label = `${reference.label}: ${field.label}`;
      return { ...field, name, label, parameter: name, many: reference.many || field.many, writable: false };
    });
}

/** The rows of a dataset that a page's parameters select. Undefined if there is no such dataset. */
export async function rowSelection(name: string, params: URLSearchParams): Promise<Selection | undefined> {
  const { resource } = (await findDataset(name)) ?? {};
  if (!resource) return undefined;
  const references = resource.fields.filter(
    (field) => field.type === "reference" && !PAGE_PREFIXES.includes(field.name),
  );
  const reached = (await Promise.all(references.map(reachedThrough))).flat();
  return selectionOf({ resource, reached, noun: ROWS, listPath: `${listPage(resource)}#rows` }, params);
}
