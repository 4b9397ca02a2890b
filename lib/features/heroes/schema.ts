import { components, identity, many, one } from "../../datalog/schema/shorthands.ts";
import type { EdnRecord } from "../../edn/index.ts";

/** The values of `:stat/name`, apart from `:total-power`. Each runs from 0 to about 100. */
export const RATINGS = ["intelligence", "strength", "speed", "durability", "power", "combat"] as const;
export const TOTAL_POWER = "total-power";

/** The hero attributes, as a transaction that installs them. */
export const HERO_SCHEMA: readonly EdnRecord[] = [
  identity("name", "The name of a hero, publisher or person. The files join on it."),
  one("kind", "keyword", "What a named entity is: :hero, :publisher or :person."),
  one("gender", "keyword", "Gender, such as :female."),
  one("race", "keyword", "Race or species, such as :human or :kryptonian."),
  one("alignment", "keyword", "Which side the character is on: :good, :bad or :neutral."),
  one("eye-color", "keyword", "Eye colour, such as :blue."),
  one("hair-color", "keyword", "Hair colour, such as :black or :no-hair."),
  one("skin-color", "keyword", "Skin colour, such as :green."),
  one("height", "double", "Height in centimetres."),
  one("weight", "double", "Weight in kilograms."),
  many("powers", "keyword", "Powers, such as :flight or :super-strength."),
  many("publisher", "ref", "The publisher, an entity with a :name."),
  many("creator", "ref", "The publisher, as the profile files call it. A load sets :publisher with it."),
  many("nemesis", "ref", "The character's arch-enemies."),
  many("full-name", "string", "The real name behind the mask."),
  many("aliases", "string", "Other names that the character goes by."),
  many("alter-egos", "string", "Other identities and versions of the character."),
  many("occupation", "string", "Jobs, past and present."),
  many("base", "string", "Places that the character operates from."),
  many("weapons", "string", "Weapons and signature equipment."),
  one("url", "string", "The address of the character's page at the source, as given."),
  one("first-appearance", "string", "Where the character first appeared, as given."),
  one("place-of-birth", "string", "Place of birth, as given."),
  one("debut/year", "long", "The year of the earliest date in :first-appearance."),
  one("debut/month", "instant", "The first day of the debut's month, in UTC. Absent where only the year is known."),

  components("stats", "Ratings and total power, each with :stat/name and :stat/value."),
  one(
    "stat/name",
    "keyword",
    "What is rated: :intelligence, :strength, :speed, :durability, :power, :combat or :total-power.",
  ),
  one("stat/value", "double", "The rating. A single one runs from 0 to about 100, and total power is their sum."),
  identity("hero.stat/id", "Identifies one hero's rating, such as Batman/speed, so that setting it again replaces it."),

  components("team-affiliation", "Team memberships, each with :team/name, :team/leader? and :team/former?."),
  one("team/name", "string", "The team's name."),
  one("team/leader?", "boolean", "Whether the member leads the team."),
  one("team/former?", "boolean", "Whether the member has left the team."),
  identity("hero.team/id", "Identifies one hero's membership of one team, such as Storm/X-Men."),

  components("relatives", "Family ties, each with :relative and, where known, :relationship."),
  one("relative", "ref", "The relative: a hero, or an entity of kind :person."),
  one("relationship", "keyword", "What the relative is to the hero, such as :father or :sister-in-law."),
  identity("hero.relative/id", "Identifies one hero's tie to one relative, by that one's id: Batman/812/father."),

  components("namesakes", "Other characters with this name, each with its own facts and no :name."),
];
