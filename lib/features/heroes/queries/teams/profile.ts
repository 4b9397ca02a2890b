import { group, groups, median, quantile, rollup, sort } from "d3-array";
import type { Db } from "../../../../datalog/index.ts";
import { cardsOf } from "../heroes.ts";
import { likenessQueryText } from "../likeness.ts";
import { defineQuery, memoizeByDb } from "../named-query.ts";
import { inRatingOrder } from "../ratings.ts";
import type { Weight } from "../shapes.ts";
import { checkTeam, MEMBER, teamRanking } from "./ranking.ts";
import type { TeamPower, TeamProfile, TeamRating } from "./shapes.ts";

export const rosterQuery = defineQuery<
  [team: string],
  { name: string; leader: boolean; former: boolean; debut: number | false }[]
>({
  name: "team-roster",
  title: "A team's roster",
  doc: "Current members come before former ones, and leaders before the others.",
  text: `
[:find ?name ?leader ?former ?debut
 :keys name leader former debut
 :in $ ?team
 :where (member ?team ?h ?m)
        [?h :name ?name]
        [(get-else $ ?m :team/leader? false) ?leader]
        [(get-else $ ?m :team/former? false) ?former]
        [(get-else $ ?h :debut/year false) ?debut]${MEMBER}
 :order-by ?former [?leader :desc] ?name]`,
  example: ["X-Men"],
});

export const namesakeMembersQuery = defineQuery<[team: string], string[]>({
  name: "team-namesakes",
  title: "Whose namesakes are in a team?",
  doc: "A namesake has no name, so this gives that of the hero whom it belongs to.",
  text: `
[:find [?name ...]
 :in $ ?team
 :where [?m :team/name ?team]
        [?namesake :team-affiliation ?m]
        [?h :namesakes ?namesake]
        [?h :name ?name]
 :order-by ?name]`,
  example: ["Justice League"],
});

export const teamPowersQuery = defineQuery<[team: string], TeamPower[]>({
  name: "team-powers",
  title: "A team's powers",
  doc: "For each power, the members who have it.",
  text: `
[:find ?power (distinct ?name)
 :keys power names
 :in $ ?team
 :where (member ?team ?h _)
        [?h :name ?name]
        [?h :powers ?power]${MEMBER}
 :order-by ?power]`,
  example: ["Fantastic Four"],
});

export const teamRatingsQuery = defineQuery<[team: string], { rating: string; name: string; value: number }[]>({
  name: "team-ratings",
  title: "The ratings of a team's members",
  doc: "Each member's value for each rating, the highest first.",
  text: `
[:find ?rating ?name ?value
 :keys rating name value
 :in $ ?team
 :where (member ?team ?h _)
        [?h :name ?name]
        [?h :stats ?stat]
        [?stat :stat/name ?rating]
        [?stat :stat/value ?value]${MEMBER}
 :order-by ?rating [?value :desc] ?name]`,
  example: ["Fantastic Four"],
});

export const allRatingsQuery = defineQuery<[], [rating: string, value: number][]>({
  name: "all-ratings",
  title: "Every hero's ratings",
  doc: "Without :with, heroes who have the same value would give one row.",
  text: `
[:find ?rating ?value
 :with ?h
 :where [?h :kind :hero]
        [?h :stats ?stat]
        [?stat :stat/name ?rating]
        [?stat :stat/value ?value]]`,
  example: [],
});

export const sharedMembersQuery = defineQuery<[team: string], { team: string; names: string[] }[]>({
  name: "team-overlaps",
  title: "Where else have a team's members been?",
  doc: "For each other team, the members whom the two share.",
  text: `
[:find ?other (distinct ?name)
 :keys team names
 :in $ ?team
 :where (member ?team ?h _)
        (member ?other ?h _)
        [(!= ?other ?team)]
        [?h :name ?name]${MEMBER}
 :order-by ?other]`,
  example: ["X-Men"],
});

export const similarTeamsQuery = defineQuery<[team: string, byRarity: boolean], [team: string, score: number][]>({
  name: "similar-teams",
  title: "Which teams have the most similar powers?",
  doc: "The Jaccard index of all the members' powers. With true, each power is weighted by its rarity.",
  text: likenessQueryText(`
    [?m :team/name ?name]
    [?h :team-affiliation ?m]
    [?h :kind :hero]
    [?h :powers ?power]`),
  example: ["X-Men", true],
});

const TEAMS_LISTED = 8;

const quartilesByRating = memoizeByDb((db) =>
  rollup(
    allRatingsQuery.run(db),
    (rows): TeamRating["everyone"] => {
      const at = (share: number): number => quantile(rows, share, ([, value]) => value) ?? 0;
      return { p25: at(0.25), median: at(0.5), p75: at(0.75) };
    },
    ([rating]) => rating,
  ),
);

function ratingsOf(db: Db, team: string): TeamRating[] {
  const byRating = group(teamRatingsQuery.run(db, team), ({ rating }) => rating);
  const items = [...quartilesByRating(db)].flatMap(([rating, everyone]) => {
    const members = byRating.get(rating)?.map(({ name, value }) => ({ name, value })) ?? [];
    const middle = median(members, ({ value }) => value);
    return middle === undefined ? [] : { rating, median: middle, everyone, members };
  });
  return inRatingOrder(items);
}

function overlapsOf(db: Db, team: string): TeamProfile["overlaps"]["items"] {
  const sizes = new Map(teamRanking(db).items.map((row) => [row.team, row.members]));
  const items = sharedMembersQuery.run(db, team).map(({ team: other, names }) => {
    const either = (sizes.get(team) ?? 0) + (sizes.get(other) ?? 0) - names.length;
    return { team: other, score: names.length / either, names: names.toSorted() };
  });
  return sort(items, ({ score }) => -score).slice(0, TEAMS_LISTED);
}

export function mostSharedFirst(powers: readonly TeamPower[]): TeamPower[] {
  const sorted = sort(powers, ({ names }) => -names.length);
  return sorted.map(({ power, names }) => ({ power, names: names.toSorted() }));
}

/** A team's members, current and former, and how they compare with other teams and with all heroes. */
export const teamProfile = memoizeByDb((db, team: string, weight: Weight): TeamProfile => {
  checkTeam(db, team);
  // A hero may have been given the same team twice. The roster's order puts the current membership first.
  const roster = groups(rosterQuery.run(db, team), ({ name }) => name).map(([, [first]]) => first);
  const names = roster.map(({ name }) => name);
  const members = cardsOf(db, names).map((card, place) => {
    const { leader, former, debut } = roster[place];
    return { ...card, leader, former, debut: debut === false ? undefined : debut };
  });
  const byRarity = weight === "rarity";
  const alike = similarTeamsQuery.run(db, team, byRarity).slice(0, TEAMS_LISTED);
  return {
    team,
    members: { items: members, source: rosterQuery.source(team) },
    namesakes: namesakeMembersQuery.run(db, team),
    powers: { items: mostSharedFirst(teamPowersQuery.run(db, team)), source: teamPowersQuery.source(team) },
    ratings: { items: ratingsOf(db, team), source: teamRatingsQuery.source(team) },
    overlaps: { items: overlapsOf(db, team), source: sharedMembersQuery.source(team) },
    alike: {
      items: alike.map(([other, score]) => ({ team: other, score })),
      source: similarTeamsQuery.source(team, byRarity),
    },
  };
});
