import { cache } from "react";
import { weightOf } from "../../_components/hero/likeness.tsx";
import { pageUrl, read } from "../../_server/api.ts";
import { lookUp } from "../../_server/lookup.ts";

/** One call in a request, which the page, its title and its not-found view share. */
export const loadTeam = cache(async (name: string) =>
  lookUp(read("teamProfile", { query: { name, weight: weightOf((await pageUrl()).searchParams) } })),
);
