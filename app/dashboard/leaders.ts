import { cache } from "react";
import type { Selection } from "../_lib/selection.ts";
import { read } from "../_server/api.ts";

interface Leaders {
  readonly heroes: readonly { readonly name: string; readonly value: number }[];
  readonly query: string;
}

const MAX_LEADERS = 6;

/** The selected heroes with the highest values of a numeric field, highest first. */
export const leadersIn = cache(async (selection: Selection, field: string): Promise<Leaders> => {
  const { items, query } = await read("listMembers", {
    params: { resource: "heroes" },
    query: { ...selection.filters, "order-by": `${field}:desc`, fields: `name,${field}`, limit: MAX_LEADERS },
  });
  const heroes = items.flatMap(({ name, [field]: value }) =>
    typeof name === "string" && typeof value === "number" ? [{ name, value }] : [],
  );
  return { heroes, query };
});
