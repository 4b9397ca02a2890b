import type { Db } from "../../../datalog/index.ts";
import { factsOf } from "./heroes.ts";
import { namesakesOf } from "./namesakes.ts";
import { powerRanking, rarityQuery } from "./powers.ts";
import { raceOf } from "./race.ts";
import { percentilesOf, ratingsOf } from "./ratings.ts";
import type { Profile } from "./shapes.ts";
import { teamsOf, tiesQuery } from "./ties.ts";

/** A hero's facts, with how the hero's ratings and powers compare with everyone else's. */
export function heroProfile(db: Db, name: string): Profile {
  const facts = factsOf(db, name);
  return {
    name,
    facts,
    ratings: ratingsOf(db, name),
    percentiles: percentilesOf(db, name),
    powers: { items: rarityQuery.run(db, name), source: rarityQuery.source(name) },
    powered: powerRanking(db).powered,
    teams: teamsOf(db, name),
    ties: tiesQuery.run(db, name),
    ...namesakesOf(db, name),
    race: facts.race === undefined ? null : raceOf(db, name, facts.race),
  };
}
