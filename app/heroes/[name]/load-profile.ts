import { cache } from "react";
import { read } from "../../_server/api.ts";
import { lookUp } from "../../_server/lookup.ts";

/** One call in a request, which the page, its title and its not-found view share. */
export const loadProfile = cache((name: string) => lookUp(read("heroProfile", { params: { name } })));
