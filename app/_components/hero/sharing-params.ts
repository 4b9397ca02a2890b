import type { Weight } from "../../../lib/features/heroes/queries/shapes.ts";
import { weightOf } from "./likeness.tsx";

/** The URL parameter of the power whose heroes are all listed. */
export const EXPANDED_POWER = "shared";

/** What to ask of the `powerSharing` route for the sharing charts. */
export function sharingQuery(params: URLSearchParams): { alike: number; power: string | undefined; weight: Weight } {
  return { alike: 20, power: params.get(EXPANDED_POWER) ?? undefined, weight: weightOf(params) };
}
