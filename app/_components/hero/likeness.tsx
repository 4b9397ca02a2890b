import type { ReactNode } from "react";
import type { Weight } from "../../../lib/features/heroes/queries/shapes.ts";
import type { ParamChanges } from "../../_lib/urls.ts";
import { ParamTabs } from "../ui/param-controls.tsx";

const OPTIONS = [
  { value: "", label: "Plain" },
  { value: "rarity", label: "By rarity" },
];

/** How a page weighs powers in a likeness. The parameter is not `weight`, because that filters heroes by kilograms. */
export function weightOf(params: URLSearchParams): Weight {
  return params.get("likeness") === "rarity" ? "rarity" : "equal";
}

export const LIKENESS_NOTES: Readonly<Record<Weight, string>> = {
  equal: "The Jaccard index: the powers that both have, out of those that either has.",
  rarity: "The Jaccard index, with a power counting for more the fewer heroes have it.",
};

export function LikenessTabs({ weight, also }: { weight: Weight; also?: ParamChanges }): ReactNode {
  const value = weight === "rarity" ? weight : "";
  return <ParamTabs label="Likeness" param="likeness" value={value} options={OPTIONS} also={also} />;
}
