import { attributes } from "../../datalog/host.ts";
import type { Db } from "../../datalog/index.ts";
import { kw } from "../../edn/index.ts";
import type { FieldOptions, PartsOptions, PathField, ResourceDeclaration } from "../../resources/model/declaration.ts";
import { label, toKeyword } from "./labels.ts";
import { FAMILY_TIE, MEMBERSHIP, type Part, partId, STAT } from "./parts.ts";
import { RATINGS, TOTAL_POWER } from "./schema.ts";

const TOP_RATING = 100;
const PERSON = { kind: kw("person") };
const PUBLISHER = { kind: kw("publisher") };

const partsOf = (part: Part): PartsOptions => ({
  attributes: part.attributes,
  key: part.key[0],
  identity: { attribute: part.identity, of: (hero, facts) => partId(part, hero, facts) },
});

const OPTIONS: Readonly<Record<string, FieldOptions>> = {
  "eye-color": { label: "Eye colour" },
  "hair-color": { label: "Hair colour" },
  "skin-color": { label: "Skin colour" },
  height: { unit: "cm", minimum: 0 },
  weight: { unit: "kg", minimum: 0 },
  url: { label: "Source page" },
  powers: { link: { resource: "powers" } },
  publisher: { link: { resource: "publishers", name: "publishers" }, creates: PUBLISHER },
  creator: { link: { resource: "publishers", name: "creators", reverse: "creations" }, creates: PUBLISHER },
  nemesis: { label: "Nemeses", link: { resource: "heroes", name: "nemeses", reverse: "nemesis-of" }, creates: PERSON },
  "debut/year": { type: "year" },
  "debut/month": { label: "Debut", type: "month", yearField: "debut/year" },
  stats: { label: "Ratings", parts: partsOf(STAT) },
  "stat/name": { label: "Rating" },
  "stat/value": { label: "Value", minimum: 0 },
  "team-affiliation": {
    label: "Teams",
    parts: { ...partsOf(MEMBERSHIP), defaults: { "team/leader?": false, "team/former?": false } },
  },
  "team/name": { label: "Team", type: "category" },
  "team/leader?": { label: "Leader" },
  "team/former?": { label: "Former" },
  relatives: { parts: partsOf(FAMILY_TIE) },
  relative: { link: { resource: "heroes" }, creates: PERSON },
};

const PATHS: readonly PathField[] = [
  {
    name: "team",
    description: "The teams that the hero belongs or belonged to.",
    through: "team-affiliation",
    attribute: "team/name",
    many: true,
    link: { resource: "teams", name: "teams" },
  },
  ...[...RATINGS, TOTAL_POWER].map((name) => ({
    name,
    label: label(name),
    description: name === TOTAL_POWER ? "The sum of the ratings." : "A rating from 0 to about 100.",
    sumOf: name === TOTAL_POWER ? RATINGS : undefined,
    scaleTop: name === TOTAL_POWER ? RATINGS.length * TOP_RATING : TOP_RATING,
    through: "stats",
    where: { "stat/name": kw(name) },
    attribute: "stat/value",
  })),
];

const NOT_FACTS = new Set(["name", "kind", "namesakes", "relative", "relationship"]);

/** Any attribute that is declared without a namespace, now or later, is a field of heroes. */
export function heroResources(db: Db): ResourceDeclaration[] {
  const facts = attributes(db)
    .map(({ name }) => name)
    .filter((name) => /^(debut\/)?[^/]+$/.test(name) && !NOT_FACTS.has(name));
  return [
    {
      name: "heroes",
      singular: "hero",
      description: "Heroes and villains, each under the name that the files join on.",
      parameter: "name",
      reserved: ["similar", "sharing", "profile"],
      key: "name",
      membership: { kind: kw("hero") },
      promotes: PERSON,
      attributes: ["name", ...facts, "namesakes"],
      options: { ...OPTIONS, namesakes: { parts: { attributes: facts } } },
      searched: ["name", "full-name", "aliases", "alter-egos"],
      paths: PATHS,
      keywords: { fromText: toKeyword, label },
    },
    {
      name: "powers",
      singular: "power",
      description: "Every power that a hero has.",
      parameter: "power",
      valuesOf: { resource: "heroes", field: "powers" },
    },
    {
      name: "teams",
      singular: "team",
      description: "Every team that a hero belongs or belonged to.",
      parameter: "team",
      valuesOf: { resource: "heroes", field: "team" },
    },
    {
      name: "publishers",
      singular: "publisher",
      description: "The publishers of the heroes.",
      parameter: "publisher",
      key: "name",
      membership: PUBLISHER,
      attributes: ["name"],
      holders: { resource: "heroes", field: "publisher" },
    },
  ];
}
