import { groupPowersQuery, groupSizesQuery } from "./affinity.ts";
import { distancesQuery } from "./chain.ts";
import { comparedPowersQuery, comparedRatingsQuery } from "./comparison.ts";
import { debutsQuery } from "./debuts.ts";
import { familyQuery, familyTiesQuery, relationshipsQuery } from "./family/tree.ts";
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
import { sharersQuery, similarByRarityQuery, similarQuery } from "./similarity.ts";
import { candidatesQuery, wantedPowersQuery } from "./teams/builder.ts";
import { comparedMembersQuery, comparedTeamPowersQuery, teamMediansQuery } from "./teams/comparison.ts";
import {
  allRatingsQuery,
  namesakeMembersQuery,
  rosterQuery,
  sharedMembersQuery,
  similarTeamsQuery,
  teamPowersQuery,
  teamRatingsQuery,
} from "./teams/profile.ts";
import {
  joinersQuery,
  teamNamesQuery,
  teamPairsQuery,
  teamPublishersQuery,
  teamRankingQuery,
} from "./teams/ranking.ts";
import { rivalsQuery, teammatesQuery, tiesQuery } from "./ties.ts";

const QUERIES: readonly QueryDefinition[] = [
  ...[namesQuery, heroQuery, cardsQuery, otherNamesQuery, debutsQuery],
  ...[poweredQuery, rankingQuery, mostPowersQuery, powerSetsQuery, rarityQuery, sharersQuery, similarQuery],
  ...[holdersQuery, companionsQuery, breakdownQuery, pairsQuery, comparedPowersQuery],
  ...[similarByRarityQuery, groupSizesQuery, groupPowersQuery, wantedPowersQuery, candidatesQuery],
  ...[allRatingsQuery, comparedRatingsQuery, ratingsQuery, standingQuery],
  ...[membersQuery, racePowersQuery, commonPowersQuery, traitsQuery],
  ...[namesakesQuery, namesakeHeroesQuery, aliasesQuery, teammatesQuery, rivalsQuery, tiesQuery, distancesQuery],
  ...[teamNamesQuery, teamRankingQuery, teamPublishersQuery, joinersQuery, rosterQuery, namesakeMembersQuery],
  ...[teamPowersQuery, teamRatingsQuery, sharedMembersQuery, teamPairsQuery, similarTeamsQuery],
  ...[comparedMembersQuery, comparedTeamPowersQuery, teamMediansQuery],
  ...[relationshipsQuery, familyTiesQuery, familyQuery],
];

/** Every named query with its example inputs, by subject, and within a subject from plain to subtle. */
export const HERO_QUERIES: readonly GalleryQuery[] = QUERIES.map(({ name, title, doc, text, example }) => ({
  name,
  title,
  doc,
  ...sourceOf(text, example),
}));
