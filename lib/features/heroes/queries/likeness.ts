// The weighted Jaccard index of two sets of powers, for heroes and for teams. By rarity, a power weighs
// ln(heroes with any power ÷ its holders). Among 600 heroes:
//
//   power        holders   weight    Ada   Bo   Cy
//   flight         300      0.69      x     x
//   magnetism        6      4.61      x          x
//
// With equal weights, Bo and Cy are each 1/2 like Ada. By rarity, Bo is 0.69/5.30 = 0.13 and Cy is 4.61/5.30 = 0.87.

import type { Db } from "../../../datalog/index.ts";
import { holderCounts, powerRanking } from "./powers.ts";

/**
 * The text of a query that ranks everything by its likeness to `?subject`, by rarity if `?by-rarity` is true.
 * @param has the clauses that bind `?power` to each power of the hero or team `?name`
 */
export function likenessQueryText(has: string): string {
  const where = (indent: number): string => has.trim().replace(/\n\s*/g, `\n${" ".repeat(indent)}`);
  const sumsByName = `[:find ?name (sum ?weight)
             :with ?power
             :in $ [[?power ?weight]]
             :where ${where(20)}]`;
  return `
[:find ?name ?score
 :in $ ?subject ?by-rarity
 :where [(q [:find (count ?h) . :where [?h :kind :hero] [?h :powers _]] $) ?powered]
        [(q [:find ?power (count ?h) :where [?h :kind :hero] [?h :powers ?power]] $) ?counts]
        [(q [:find ?power ?weight
             :in ?by-rarity ?powered [[?power ?holders]]
             :where [(/ ?powered ?holders) ?ratio]
                    [(log ?ratio) ?rarity]
                    [(if ?by-rarity ?rarity 1) ?weight]]
            ?by-rarity ?powered ?counts) ?weights]
        [(q [:find ?power ?weight
             :in $ ?name [[?power ?weight]]
             :where ${where(20)}]
            $ ?subject ?weights) ?own]
        [(q [:find (sum ?weight) . :with ?power :in [[?power ?weight]]] ?own) ?mine]
        ;; The weight of each one's powers, and then of those that the subject has too.
        [(q ${sumsByName}
            $ ?weights) [[?name ?theirs]]]
        [(q ${sumsByName}
            $ ?own) [[?name ?both]]]
        [(!= ?name ?subject)]
        [(pos? ?both)]
        [(+ ?mine ?theirs) ?sum]
        [(- ?sum ?both) ?either]
        [(/ ?both ?either) ?index]
        ;; Rounding keeps equal scores equal, whatever order the weights were added in.
        [(* ?index 1e12) ?scaled]
        [(round ?scaled) ?rounded]
        [(/ ?rounded 1e12) ?score]
 :order-by [?score :desc] ?name]`;
}

/** Each power's weight by rarity. */
export function rarityWeights(db: Db): Map<string, number> {
  const { powered } = powerRanking(db);
  return new Map(Array.from(holderCounts(db), ([power, holders]) => [power, Math.log(powered / holders)]));
}
