/** The first term of an `order-by`, which like the list route's is descending unless it says otherwise. */
export function firstOrder(orderBy: string | null | undefined): { by: string; direction: "asc" | "desc" } {
  const [by, direction] = (orderBy ?? "").split(",")[0].split(":");
  return { by, direction: direction === "asc" ? "asc" : "desc" };
}

export const ARIA_SORT = { asc: "ascending", desc: "descending" } as const;
