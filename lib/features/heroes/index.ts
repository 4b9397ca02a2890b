import type { Feature } from "../feature.ts";
import { heroResources } from "./resources.ts";
import { heroInsightRoutes } from "./routes/hero-insights.ts";
import { heroRoutes } from "./routes/heroes.ts";
import { loadRoutes } from "./routes/loads.ts";
import { powerInsightRoutes } from "./routes/power-insights.ts";
import { teamInsightRoutes } from "./routes/team-insights.ts";

export * from "./load/index.ts";
export type { Character, SimilarHero } from "./queries/shapes.ts";
export type { RATINGS, TOTAL_POWER } from "./schema.ts";
export { searchHeroes } from "./search.ts";

/** The hero schema, the loaders of hero files, and the named queries behind the hero pages. */
export const heroesFeature = {
  routes: [...heroRoutes, ...loadRoutes, ...heroInsightRoutes, ...powerInsightRoutes, ...teamInsightRoutes],
  resources: heroResources,
} satisfies Feature;
