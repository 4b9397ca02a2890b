import { label } from "../../../lib/features/heroes/labels.ts";
import type { Card, Character } from "../../../lib/features/heroes/queries/shapes.ts";
import { countOf, formatMonth, formatNumber, type Noun } from "../../_lib/format.ts";
import { equalTo } from "../../_lib/selection.ts";
import { heroHref, teamHref, withParams } from "../../_lib/urls.ts";

export const POWERS: Noun = { one: "power", many: "powers" };
export const TEAMS: Noun = { one: "team", many: "teams" };
export const MEMBERS: Noun = { one: "member", many: "members" };
export const RELATIVES: Noun = { one: "relative", many: "relatives" };
export const OTHERS: Noun = { one: "other", many: "others" };

const ORDINAL = new Intl.PluralRules("en-US", { type: "ordinal" });
const ENDINGS: Partial<Record<Intl.LDMLPluralRule, string>> = { one: "st", two: "nd", few: "rd" };

export function ordinal(place: number): string {
  return `${formatNumber(place)}${ENDINGS[ORDINAL.select(place)] ?? "th"}`;
}

/** Rounds to between 1st and 99th, as a 0th or 100th percentile reads like a mistake. */
export function formatPercentile(percentile: number): string {
  return ordinal(Math.min(99, Math.max(1, Math.round(percentile))));
}

export function formatHeight(centimetres: number): string {
  return centimetres < 1000 ? `${formatNumber(centimetres)} cm` : `${formatNumber(centimetres / 100)} m`;
}

export function formatWeight(kilograms: number): string {
  return kilograms < 10_000 ? `${formatNumber(kilograms)} kg` : `${formatNumber(kilograms / 1000)} t`;
}

export function debutOf(facts: Character): string | undefined {
  return facts["debut/month"] === undefined ? facts["debut/year"]?.toString() : formatMonth(facts["debut/month"]);
}

export function publishersOf(facts: Character): string[] {
  return facts.publisher?.flatMap(({ name }) => name ?? []) ?? [];
}

export function ratingsIn(facts: Character): Map<string, number> {
  const stats = facts.stats ?? [];
  return new Map(
    stats.flatMap(({ "stat/name": name, "stat/value": value }) =>
      name === undefined || value === undefined ? [] : [[name, value] as const],
    ),
  );
}

export function describeCard({ publisher, alignment, powers }: Card): string {
  return [publisher, alignment && label(alignment), countOf(powers, POWERS)].filter(Boolean).join(" · ");
}

/** The list of the heroes who have all of these values of a field. */
export function heroesWith(field: string, ...values: readonly string[]): string {
  return withParams("/heroes", { [field]: values.map(equalTo) });
}

export function heroesRankedBy(field: string): string {
  return withParams("/heroes", { "order-by": `${field}:desc` });
}

export function compareHref(...names: readonly string[]): string {
  return withParams("/compare", { hero: names });
}

export function compareTeamsHref(team: string, other: string): string {
  return withParams(`${teamHref(team)}#compare`, { vs: other });
}

export function builderHref(...names: readonly string[]): string {
  return withParams("/team-builder", { hero: names });
}

export function allOfHref(...powers: readonly string[]): string {
  return withParams("/powers#all-of", { powers });
}

export function namesakeHref(name: string, number: number): string {
  return `${heroHref(name)}/namesakes/${number}`;
}
