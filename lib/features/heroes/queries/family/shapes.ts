import { z } from "zod";
import { count, source } from "../shapes.ts";

const bond = z
  .enum(["birth", "adoption", "step", "marriage", "former-marriage", "partner", "clone", "extended"])
  .describe("How the two are tied. `extended` is any tie beyond parent, child, sibling and spouse.");
export type Bond = z.output<typeof bond>;

const statedTie = z.object({
  from: z.string().describe("The one who names the other as a relative."),
  to: z.string(),
  relationship: z.string().describe("What `to` is to `from`, such as father."),
});
export type StatedTie = z.output<typeof statedTie>;

const person = z.object({
  name: z.string(),
  hero: z.boolean(),
  generation: z.int().describe("0 is the subject's own, -1 that of the parents and 1 that of the children."),
  links: count.describe("The fewest ties between the subject and this person."),
  via: z
    .object({ name: z.string(), relationship: z.string() })
    .optional()
    .describe("What this person is to someone one link nearer to the subject. That tie decided the generation."),
  column: z.number().describe("Where to draw the person in the generation's row, in widths of one person."),
});
export type FamilyMember = z.output<typeof person>;

export const family = z.object({
  name: z.string(),
  depth: count.describe("The most ties that were followed from the subject."),
  people: z.array(person).describe("By generation, and then from left to right."),
  ties: z.array(statedTie.extend({ bond })).describe("The ties between them that agree with their generations."),
  unplaced: z
    .array(
      statedTie.extend({
        reason: z
          .enum(["no-generation", "contradiction"])
          .describe("The relationship gives no generation, as with an ancestor; or other ties give another."),
      }),
    )
    .describe("Their ties that a tree cannot show."),
  more: z.boolean().describe("Whether a greater depth would find more people."),
  source,
});
export type Family = z.output<typeof family>;
