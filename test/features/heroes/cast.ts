import { type Db, dbWith, type Edn, emptyDb, kw } from "../../../lib/datalog/index.ts";
import { HERO_SCHEMA } from "../../../lib/features/heroes/schema.ts";

export const ref = (name: string) => ({ name });
export const person = (name: string) => ({ name, kind: kw("person") });
export const team = (name: string, { former = false, leader = false } = {}) => ({
  "team/name": name,
  "team/former?": former,
  "team/leader?": leader,
});
export const relative = (other: Edn, relationship: string) => ({ relative: other, relationship: kw(relationship) });
export const stats = (values: Record<string, number>) =>
  Object.entries(values).map(([name, value]) => ({ "stat/name": kw(name), "stat/value": value }));
export const powers = (...names: string[]) => names.map((name) => kw(name));

/** A database of these heroes, by name. */
export function castOf(heroes: Record<string, Record<string, Edn>>): Db {
  const entities = Object.entries(heroes).map(([name, facts]) => ({ name, kind: kw("hero"), ...facts }));
  return dbWith(dbWith(emptyDb(), HERO_SCHEMA), entities);
}
