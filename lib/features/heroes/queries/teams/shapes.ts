import { z } from "zod";
import { card, count, listWithSource, powerCount, share, source, texts } from "../shapes.ts";

const teamSummary = z.object({
  team: z.string(),
  members: count.describe("Current and former."),
  current: count,
  publisher: z.string().optional().describe("The publisher of most of its members."),
});
export type TeamSummary = z.output<typeof teamSummary>;

export const teamRanking = listWithSource(teamSummary).extend({
  total: count,
  heroes: count.describe("How many heroes are or were in any team."),
  joiners: listWithSource(z.object({ name: z.string(), teams: count })).describe("The heroes with the most teams."),
});
export type TeamRanking = z.output<typeof teamRanking>;

export const teamOverlaps = z.object({
  teams: z.array(teamSummary).describe("The largest teams that share a member. Those that share many are adjacent."),
  links: z
    .array(z.object({ from: count, to: count, names: texts }))
    .describe("The members whom two teams share, by the teams' places in `teams`. The largest overlap is first."),
  source,
});
export type TeamOverlaps = z.output<typeof teamOverlaps>;

const member = card.extend({ leader: z.boolean(), former: z.boolean(), debut: count.optional().describe("The year.") });
export type TeamMember = z.output<typeof member>;

const teamPower = z.object({ power: z.string(), names: texts.describe("The members who have it.") });
export type TeamPower = z.output<typeof teamPower>;

const teamRating = z.object({
  rating: z.string(),
  median: z.number().describe("Of the members who have the rating."),
  everyone: z.object({ p25: z.number(), median: z.number(), p75: z.number() }).describe("Of all heroes who have it."),
  members: z.array(z.object({ name: z.string(), value: z.number() })).describe("The highest first."),
});
export type TeamRating = z.output<typeof teamRating>;

export const teamProfile = z.object({
  team: z.string(),
  members: listWithSource(member).describe("Current members first, and leaders before the others."),
  namesakes: texts.describe("The heroes whose namesakes are or were members. No measure counts a namesake."),
  powers: listWithSource(teamPower).describe("The most widely shared first."),
  ratings: listWithSource(teamRating),
  overlaps: listWithSource(
    z.object({ team: z.string(), score: share.describe("The Jaccard index of the members."), names: texts }),
  ).describe("The teams that share members with it, the most alike first."),
  alike: listWithSource(
    z.object({ team: z.string(), score: share.describe("The Jaccard index of the powers, weighted as asked.") }),
  ).describe("The teams whose powers are most like its own."),
});
export type TeamProfile = z.output<typeof teamProfile>;

const whoHas = { teams: texts.describe("Which of the teams have it.") };

export const teamComparison = z.object({
  teams: texts,
  members: listWithSource(z.object({ name: z.string(), ...whoHas })),
  powers: listWithSource(z.object({ power: z.string(), ...whoHas })),
  ratings: listWithSource(z.object({ team: z.string(), rating: z.string(), median: z.number() })),
});
export type TeamComparison = z.output<typeof teamComparison>;

export const coverage = z.object({
  heroes: z.array(card),
  powers: listWithSource(teamPower).describe("The powers that they cover, the most widely shared first."),
  missing: z.array(powerCount).describe("The powers that none of them has, the most common first."),
  candidates: listWithSource(card.extend({ adds: texts })).describe("The heroes who would add the most powers."),
});
export type Coverage = z.output<typeof coverage>;

export const smallestTeam = z.object({
  members: z.array(card.extend({ covers: texts.describe("The wanted powers that the hero has.") })),
  source,
  proven: z.boolean().describe("Whether it is certain that no smaller team has all the powers."),
  "at-least": count.describe("No team of fewer heroes has them all. If `proven`, this is the team's size."),
});
export type SmallestTeam = z.output<typeof smallestTeam>;
