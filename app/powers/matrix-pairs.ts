import { label } from "../../lib/features/heroes/labels.ts";
import type { Matrix } from "../../lib/features/heroes/queries/shapes.ts";
import { allOfHref } from "../_components/hero/hero-text.ts";
import { powerHref } from "../_lib/urls.ts";

export interface Pair {
  readonly labels: readonly [string, string];
  readonly together: number;
  /** How many heroes would have both if the two were unrelated. */
  readonly expected: number;
  readonly correlation: number;
  readonly href: string;
}

export function pairAt({ powers, together, correlations, powered }: Matrix, row: number, column: number): Pair {
  const [first, second] = [powers[row], powers[column]];
  return {
    labels: [label(first.power), label(second.power)],
    together: together[row][column],
    expected: Math.round((first.holders * second.holders) / powered),
    correlation: correlations[row][column],
    href: row === column ? powerHref(first.power) : allOfHref(first.power, second.power),
  };
}

/** Each pair of different powers once, the most strongly tied first. */
export function pairsOf(matrix: Matrix): Pair[] {
  return matrix.powers
    .flatMap((_, row) => matrix.powers.slice(0, row).map((_, column) => pairAt(matrix, row, column)))
    .sort((a, b) => b.correlation - a.correlation);
}
