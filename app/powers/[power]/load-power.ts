import { cache } from "react";
import { pageUrl, read } from "../../_server/api.ts";
import { lookUp } from "../../_server/lookup.ts";
import { pageOf } from "../holder-list.tsx";

/** One call in a request, which the page, its title and its not-found view share. */
export const loadPower = cache(async (power: string) =>
  lookUp(read("powerHolders", { query: { power, ...pageOf((await pageUrl()).searchParams) } })),
);
