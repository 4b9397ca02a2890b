// Builds a family tree from ties that may be one-sided, vague or contradictory.
//
//   Ada names Bo as father, Cy names Bo as brother, Ada names Di as ancestor, and Cy names Ada as sister.
//
//   1. Recursive rules follow ties in both directions, and count the links from Ada:   Bo 1, Cy 1
//   2. Nearest first, each gets a generation from one tie to someone nearer:            Bo -1, Cy 0
//   3. The other ties are checked. That Bo is Cy's brother contradicts step 2, and an ancestor has no generation,
//      so those two ties are listed and not drawn.

import { group, least, sort } from "d3-array";
import type { Db } from "../../../../datalog/index.ts";
import { type Keyword, kw } from "../../../../edn/index.ts";
import { checkHero } from "../heroes.ts";
import { defineQuery, memoizeByDb } from "../named-query.ts";
import { columnsOf, type Link } from "./columns.ts";
import { readRelationship, type Relationship } from "./relationships.ts";
import type { Bond, Family, FamilyMember, StatedTie } from "./shapes.ts";

export const relationshipsQuery = defineQuery<[], [relationship: string, ties: number][]>({
  name: "relationships",
  title: "Every kind of relationship",
  doc: "Counts the family ties of each kind.",
  text: `
[:find ?relationship (count ?tie)
 :where [?tie :relationship ?relationship]
 :order-by [(count ?tie) :desc] ?relationship]`,
  example: [],
});

export const familyQuery = defineQuery<
  [name: string, depth: number, skipped: ReadonlySet<Keyword>],
  { name: string; hero: boolean; links: number }[]
>({
  name: "family",
  title: "A hero's family",
  doc: "Recursive rules follow family ties in both directions, except those of some vague kinds, and count the links.",
  text: `
[:find ?name ?hero? (min ?links)
 :keys name hero links
 :in $ ?subject ?depth ?skipped
 :where [?start :name ?subject]
        (kin ?start ?depth ?skipped ?who ?links)
        [?who :name ?name]
        [(get-else $ ?who :kind :person) ?kind]
        [(= ?kind :hero) ?hero?]
 :rules [[(tied ?a ?b ?tie) [?a :relatives ?tie] [?tie :relative ?b]]
         [(tied ?a ?b ?tie) [?tie :relative ?a] [?b :relatives ?tie]]

         [(kin [?start ?depth ?skipped] ?who ?links)
          [(identity ?start) ?who]
          [(ground 0) ?links]]
         [(kin [?start ?depth ?skipped] ?who ?links)
          (kin ?start ?depth ?skipped ?via ?so-far)
          [(< ?so-far ?depth)]
          (tied ?via ?who ?tie)
          [?tie :relationship ?as]
          (not [(contains? ?skipped ?as)])
          ;; A namesake has no :name, so no family runs through one.
          [?who :name _]
          [(inc ?so-far) ?links]]]
 :order-by links name]`,
  example: ["Cyclops", 3, new Set([kw("ancestor"), kw("descendant")])],
});

export const familyTiesQuery = defineQuery<[names: readonly string[]], StatedTie[]>({
  name: "family-ties",
  title: "The family ties of some people",
  doc: "Every tie that has someone from a list at either end.",
  text: `
[:find ?from ?to ?relationship
 :keys from to relationship
 :in $ [?name ...]
 :where [?person :name ?name]
        (or [?person :relatives ?tie]
            [?tie :relative ?person])
        [?a :relatives ?tie]
        [?tie :relative ?b]
        [?a :name ?from]
        [?b :name ?to]
        [(get-else $ ?tie :relationship :relative) ?relationship]
 :order-by ?from ?to ?relationship]`,
  example: [["Cyclops", "Havok"]],
});

type ReadTie = StatedTie & Relationship;
type Placed = Omit<FamilyMember, "column">;

/** How far a tie is trusted to place someone, and how hard it pulls the two together in the drawing. */
const STRENGTH: Readonly<Record<Bond, number>> = {
  birth: 8,
  marriage: 7,
  adoption: 6,
  "former-marriage": 5,
  step: 4,
  partner: 4,
  clone: 3,
  extended: 0.25,
};
const COUPLES: readonly Bond[] = ["marriage", "former-marriage", "partner"];

const vagueRelationships = memoizeByDb((db) => {
  const keywords = relationshipsQuery.run(db).map(([keyword]) => keyword);
  return new Set(keywords.filter((keyword) => !readRelationship(keyword)).map((keyword) => kw(keyword)));
});

/** `people` are in order of links, so everyone nearer has been placed before. */
function assignGenerations(
  people: readonly Omit<Placed, "generation">[],
  ties: readonly ReadTie[],
): Map<string, Placed> {
  const placed = new Map<string, Placed>();
  for (const person of people) {
    const options = ties.flatMap(({ from, to, relationship, inverse, generations, bond }) => {
      const isNamed = to === person.name;
      const nearer = isNamed || from === person.name ? placed.get(isNamed ? from : to) : undefined;
      if (nearer?.links !== person.links - 1) return [];
      return {
        // Of two equal ties, the one that names this person has the exact word: "father", and not "parent".
        strength: STRENGTH[bond] + (isNamed ? 0.1 : 0),
        generation: nearer.generation + (isNamed ? generations : -generations),
        via: { name: nearer.name, relationship: isNamed ? relationship : inverse },
      };
    });
    const best = least(options, ({ strength }) => -strength);
    placed.set(person.name, { ...person, generation: best?.generation ?? 0, via: best?.via });
  }
  return placed;
}

/** A child's two parents stand together even if no marriage is on record. Adoptive parents are a pair of their own. */
function coParents(people: readonly Placed[], links: readonly (Link & { bond: Bond })[]): Link[] {
  const descents = links.flatMap(({ a, b, bond }) => {
    const [parent, child] = sort([a, b], (place) => people[place].generation);
    return bond === "extended" || people[a].generation === people[b].generation
      ? []
      : { parent, key: `${child} ${bond}` };
  });
  return [...group(descents, ({ key }) => key).values()].flatMap((same) => {
    const [a, b, ...others] = new Set(same.map(({ parent }) => parent));
    return b === undefined || others.length > 0 ? [] : { a, b, weight: 0, couple: true };
  });
}

function withColumns(people: readonly Placed[], ties: Family["ties"]): FamilyMember[] {
  const places = new Map(people.map(({ name }, place) => [name, place]));
  const links = ties.map(({ from, to, bond }) => {
    const [a, b] = [places.get(from) ?? 0, places.get(to) ?? 0];
    // Ties near the subject pull harder, so that the closest family stays together in the middle.
    const weight = STRENGTH[bond] / (1 + people[a].links + people[b].links);
    return { a, b, weight, bond, couple: COUPLES.includes(bond) };
  });
  const columns = columnsOf(
    people.map(({ generation }) => generation),
    [...links, ...coParents(people, links)],
  );
  return sort(
    people.map((person, place) => ({ ...person, column: columns[place] })),
    ({ generation }) => generation,
    ({ column }) => column,
  );
}

function checkPerson(db: Db, name: string): void {
  if (familyTiesQuery.run(db, [name]).length === 0) checkHero(db, name);
}

export const MAX_DEPTH = 30;
/** About as many people as can be taken in from one drawing. */
export const COMFORTABLE_SIZE = 40;

/** The greatest depth that adds someone and keeps the tree to a comfortable size, and at least 1. */
function fittingDepth(db: Db, name: string): number {
  let depth = 1;
  for (; depth < MAX_DEPTH; depth++) {
    const people = familyQuery.run(db, name, depth + 1, vagueRelationships(db));
    if (people.length > COMFORTABLE_SIZE || people.every(({ links }) => links <= depth)) break;
  }
  return depth;
}

/** Everyone within `depth` family ties of a hero, or of someone who is only named as a relative. */
export function familyTree(db: Db, name: string, depth?: number): Family {
  checkPerson(db, name);
  return treeWithin(db, name, depth ?? fittingDepth(db, name));
}

const treeWithin = memoizeByDb((db, name: string, depth: number): Family => {
  const skipped = vagueRelationships(db);
  const people = familyQuery.run(db, name, depth, skipped);
  const stated = familyTiesQuery.run(
    db,
    people.map((person) => person.name),
  );
  const read = stated.map((tie) => ({ tie, meaning: readRelationship(tie.relationship) }));
  const placed = assignGenerations(
    people,
    read.flatMap(({ tie, meaning }) => (meaning ? { ...tie, ...meaning } : [])),
  );

  const ties: Family["ties"] = [];
  const unplaced: Family["unplaced"] = [];
  let more = false;
  for (const { tie, meaning } of read) {
    const [from, to] = [placed.get(tie.from), placed.get(tie.to)];
    if (!meaning) unplaced.push({ ...tie, reason: "no-generation" });
    else if (!from || !to) more = true;
    else if (from !== to && to.generation - from.generation === meaning.generations)
      ties.push({ ...tie, bond: meaning.bond });
    else unplaced.push({ ...tie, reason: "contradiction" });
  }
  return {
    name,
    depth,
    people: withColumns([...placed.values()], ties),
    ties,
    unplaced: sort(unplaced, ({ from, to }) => from !== name && to !== name),
    more,
    source: familyQuery.source(name, depth, skipped),
  };
});
