import { z } from "zod";

// The JSON form of each feature's answer: the routes document it, and the pages take its types.

export const count = z.int();
export const powered = count.describe("How many heroes have any power on record.");
export const texts = z.array(z.string());
export const share = z.number().min(0).max(1);

export const source = z
  .object({ query: z.string(), args: z.string().optional().describe("The EDN vector of its inputs.") })
  .describe("The Datalog query behind this part, ready to send to /query/q.");
export type QuerySource = z.output<typeof source>;

/** A list, with the query that it comes from. */
export const listWithSource = <Item extends z.ZodType>(
  item: Item,
): z.ZodObject<{ items: z.ZodArray<Item>; source: typeof source }> => z.object({ items: z.array(item), source });

export const galleryQuery = source.extend({ name: z.string(), title: z.string(), doc: z.string() });
export type GalleryQuery = z.output<typeof galleryQuery>;

const reference = z.looseObject({ name: z.string().optional(), kind: z.string().optional() });

const character = z
  .looseObject({
    gender: z.string(),
    race: z.string(),
    alignment: z.string(),
    "eye-color": z.string(),
    "hair-color": z.string(),
    "skin-color": z.string(),
    height: z.number(),
    weight: z.number(),
    powers: texts,
    publisher: z.array(reference),
    nemesis: z.array(reference),
    "full-name": texts,
    aliases: texts,
    "alter-egos": texts,
    occupation: texts,
    base: texts,
    weapons: texts,
    "first-appearance": z.string(),
    "place-of-birth": z.string(),
    "debut/year": count,
    "debut/month": z.string(),
    stats: z.array(z.looseObject({ "stat/name": z.string(), "stat/value": z.number() }).partial()),
    "team-affiliation": z.array(
      z.looseObject({ "team/name": z.string(), "team/leader?": z.boolean(), "team/former?": z.boolean() }).partial(),
    ),
    relatives: z.array(z.looseObject({ relative: reference, relationship: z.string() }).partial()),
  })
  .partial()
  .describe("A character's facts by attribute, as /query/hero gives them.");
export type Character = z.output<typeof character>;

export const card = z.object({
  name: z.string(),
  publisher: z.string().optional(),
  alignment: z.string().optional(),
  powers: count.describe("How many powers the hero has."),
});
export type Card = z.output<typeof card>;

export const weight = z
  .enum(["equal", "rarity"])
  .describe("What a power counts for in a likeness: 1, or ln(heroes with any power ÷ its holders).");
export type Weight = z.output<typeof weight>;

export const similarHero = z.object({
  name: z.string(),
  score: share.describe("The Jaccard index: shared powers over the powers that either has, weighted as asked."),
  shared: texts,
});
export type SimilarHero = z.output<typeof similarHero>;

export const sharing = z.object({
  name: z.string(),
  alike: listWithSource(card.extend(similarHero.shape)).describe(
    "The most similar heroes. Shared powers are rarest first.",
  ),
  powers: listWithSource(
    z.object({ power: z.string(), others: count, names: texts.describe("Some of the others, the most alike first.") }),
  ).describe("The hero's powers, rarest first."),
});
export type Sharing = z.output<typeof sharing>;

export const rating = z.object({ rating: z.string(), value: z.number() });
export const powerCount = z.object({ power: z.string(), holders: count });
export type PowerCount = z.output<typeof powerCount>;

const tie = z.object({
  name: z.string(),
  hero: z.boolean().describe("Whether the other is a hero, and so has a page."),
  tie: z.enum(["relative", "relative-of", "nemesis", "nemesis-of"]).describe("With -of, the other names this hero."),
  as: z.string().describe("What the one who is named is to the one who names, such as father."),
});
export type Tie = z.output<typeof tie>;

const namesake = z.object({
  number: count.describe("Counted from 1."),
  facts: character,
  heroes: texts.describe("The heroes who go by this character's real name, or have the same one."),
});
export type Namesake = z.output<typeof namesake>;

const race = z.object({
  race: z.string(),
  members: count,
  names: texts.describe("Some of the other members."),
  powered: count.describe("How many members have any power on record."),
  common: texts.describe("The powers that all of those have."),
  traits: z.array(z.object({ attribute: z.string(), value: z.string() })).describe("Other facts that all share."),
  powers: listWithSource(powerCount).describe("The powers of the race, the most widespread first."),
});
export type Race = z.output<typeof race>;

export const profile = z.object({
  name: z.string(),
  facts: character,
  ratings: listWithSource(rating.extend({ median: z.number().describe("Of all heroes who have the rating.") })),
  percentiles: listWithSource(
    rating.extend({
      lower: count,
      equal: count.describe("The hero included."),
      higher: count,
      percentile: z.number().describe("From 0 to 100. Equal ratings count half."),
    }),
  ),
  powers: listWithSource(powerCount).describe("Rarest first."),
  powered,
  teams: z.array(z.object({ team: z.string(), leader: z.boolean(), former: z.boolean(), others: count, names: texts })),
  ties: z.array(tie),
  namesakes: listWithSource(namesake),
  "namesake-of": z
    .array(z.object({ name: z.string(), number: count }))
    .describe("The namesakes of other heroes who have this hero's real name."),
  borrowed: z
    .array(z.object({ name: z.string(), alias: z.string() }))
    .describe("Heroes who have gone by the name of another, where this hero is one of the two."),
  race: race.nullable(),
});
export type Profile = z.output<typeof profile>;

export const ranking = z.object({
  powered,
  powers: listWithSource(powerCount).describe("Every power, the most widespread first."),
  heroes: listWithSource(card).describe("The heroes with the most powers."),
});
export type Ranking = z.output<typeof ranking>;

const correlation = z.number().describe("The phi coefficient: 1 if always together, 0 if unrelated, below 0 if apart.");

const breakdown = listWithSource(z.object({ value: z.string(), heroes: count }));
export type Breakdown = z.output<typeof breakdown>;

export const holders = listWithSource(card).extend({
  publishers: breakdown,
  alignments: breakdown,
  total: count,
  powered,
  companions: listWithSource(
    powerCount.extend({ together: count.describe("How many of these heroes have it."), correlation }),
  ).describe("The other powers of these heroes, the most strongly tied first."),
});
export type Holders = z.output<typeof holders>;

export const matrix = z.object({
  powered,
  powers: z.array(powerCount.extend({ cluster: count })).describe("In an order that keeps each cluster together."),
  together: z.array(z.array(count)).describe("How many heroes have both powers, by their places in that order."),
  correlations: z.array(z.array(correlation)),
  source,
});
export type Matrix = z.output<typeof matrix>;

const circle = { x: z.number(), y: z.number(), radius: z.number() };

export const network = z.object({
  powered: count.describe("How many heroes have any power on record, drawn or not."),
  heroes: z.array(card.extend({ group: count, ...circle })).describe("Those with the most powers first."),
  links: z
    .array(z.object({ from: count, to: count, score: share, shared: count }))
    .describe("Joins each hero to the few most alike, by their places in `heroes`."),
  groups: z.array(z.object({ size: count, powers: texts.describe("What sets the group apart."), ...circle })),
  source,
});
export type Network = z.output<typeof network>;

export const grouping = z.enum(["publisher", "alignment", "decade"]);
export type Grouping = z.output<typeof grouping>;

const groupPower = powerCount.extend({
  share: share.describe("Of the group's heroes."),
  ratio: z.number().describe("That share over everyone's: 2 means twice as common in the group."),
});

export const affinity = z.object({
  by: grouping,
  powered,
  "small-below": count.describe("A group of fewer heroes than this is marked as small."),
  powers: z.array(powerCount).describe("The most common powers among everyone."),
  groups: z.array(
    z.object({
      group: z.string().describe("A publisher, an alignment, or a decade's first year."),
      heroes: count.describe("How many of its heroes have any power on record."),
      small: z.boolean().describe("Whether its shares rest on too few heroes to be relied on."),
      powers: z.array(groupPower).describe("In the order of the response's `powers`."),
      favourites: z.array(groupPower).describe("Of all powers, those whose share is furthest above everyone's."),
    }),
  ),
  source,
});
export type Affinity = z.output<typeof affinity>;

export const comparison = z.object({
  heroes: z.array(z.object({ name: z.string(), facts: character })),
  ratings: listWithSource(rating.extend({ name: z.string() })),
  powers: listWithSource(z.object({ power: z.string(), names: texts })).describe("The most widely shared first."),
});
export type Comparison = z.output<typeof comparison>;

const link = tie.extend({
  tie: z.enum([...tie.shape.tie.options, "team", "former-team"]).describe("With -of, `name` names the one before."),
  as: z.string().describe("The relationship, or the team's name."),
});
export type ChainLink = z.output<typeof link>;

export const chain = z.object({
  from: z.string(),
  to: z.string(),
  links: z.array(link).nullable().describe("Each leads on from the one before. Null if no chain joins the two."),
  reached: count.describe("How many characters are no further from the start than the end is, or than any chain goes."),
  source,
});
export type Chain = z.output<typeof chain>;

export const rivalries = listWithSource(z.object({ hero: z.string(), nemesis: z.string() })).extend({ total: count });
export type Rivalries = z.output<typeof rivalries>;
