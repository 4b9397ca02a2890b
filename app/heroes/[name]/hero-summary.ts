import type { Character } from "../../../lib/features/heroes/queries/shapes.ts";
import { publishersOf } from "../../_components/hero/hero-text.ts";
import { listOf } from "../../_lib/format.ts";

const ROLES = new Map([
  ["good", "a hero"],
  ["bad", "a villain"],
  ["neutral", "a free agent"],
]);

/** A sentence made of whichever facts are on record. */
export function heroSummary(name: string, facts: Character): string {
  const realName = facts["full-name"]?.find((each) => each !== name);
  const publishers = publishersOf(facts);
  const year = facts["debut/year"];
  return [
    `${realName ?? name} is ${ROLES.get(facts.alignment ?? "") ?? "a character"}`,
    publishers.length > 0 ? ` from ${listOf(publishers)}` : "",
    year === undefined ? "." : `, first seen in ${year}.`,
  ].join("");
}
