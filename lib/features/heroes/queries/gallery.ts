import { distancesQuery } from "./chain.ts";
import { comparedPowersQuery, comparedRatingsQuery } from "./comparison.ts";
import { debutsQuery } from "./debuts.ts";
import { cardsQuery, heroQuery, namesQuery, otherNamesQuery } from "./heroes.ts";
import { pairsQuery } from "./matrix.ts";
import { type QueryDefinition, sourceOf } from "./named-query.ts";
import { aliasesQuery, namesakeHeroesQuery, namesakesQuery } from "./namesakes.ts";
import {
  breakdownQuery,
  companionsQuery,
  holdersQuery,
  mostPowersQuery,
  poweredQuery,
  powerSetsQuery,
  rankingQuery,
  rarityQuery,
} from "./powers.ts";
import { commonPowersQuery, membersQuery, racePowersQuery, traitsQuery } from "./race.ts";
import { ratingsQuery, standingQuery } from "./ratings.ts";
import type { GalleryQuery } from "./shapes.ts";
import { sharersQuery, similarQuery } from "./similarity.ts";
import { rivalsQuery, teammatesQuery, tiesQuery } from "./ties.ts";

const QUERIES: readonly QueryDefinition[] = [
  ...[namesQuery, heroQuery, cardsQuery, otherNamesQuery, debutsQuery],
  ...[poweredQuery, rankingQuery, mostPowersQuery, powerSetsQuery, rarityQuery, sharersQuery, similarQuery],
  ...[holdersQuery, companionsQuery, breakdownQuery, pairsQuery, comparedPowersQuery],
  ...[comparedRatingsQuery, ratingsQuery, standingQuery],
  ...[membersQuery, racePowersQuery, commonPowersQuery, traitsQuery],
  ...[namesakesQuery, namesakeHeroesQuery, aliasesQuery, teammatesQuery, rivalsQuery, tiesQuery, distancesQuery],
];

/** Every named query with its example inputs, by subject, and within a subject from plain to subtle. */
export const HERO_QUERIES: readonly GalleryQuery[] = QUERIES.map(({ name, title, doc, text, example }) => ({
  name,
  title,
  doc,
  ...sourceOf(text, example),
}));
