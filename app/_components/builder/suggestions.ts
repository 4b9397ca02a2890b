import type { Selection } from "../../_lib/selection.ts";
import type { ParamChanges } from "../../_lib/urls.ts";
import { categoriesOf, mainMeasure, mainTime, quantitiesOf } from "./main-fields.ts";
import { inSentence } from "./measure.ts";

/** A question to start from, as the values of the `chart.` parameters. */
export interface Suggestion {
  readonly label: string;
  readonly group: string;
  readonly measure?: string;
  readonly split?: string;
  readonly type?: string;
}

export const suggestionParams = ({ measure = "count", group, split, type }: Suggestion): ParamChanges => ({
  "chart.measure": measure,
  "chart.group": group,
  "chart.split": split ?? null,
  "chart.type": type ?? null,
});

const FOR_HEROES: readonly Suggestion[] = [
  { label: "Good and bad, by publisher", group: "publisher", split: "alignment" },
  { label: "Debuts by decade and gender", group: "debut/month:decade", split: "gender" },
  { label: "Weight against height", group: "height", split: "weight" },
  { label: "Strength by race and alignment", measure: "mean:strength", group: "race", split: "alignment" },
  { label: "Powers by gender, as a table", group: "powers", split: "gender", type: "pivot" },
];

/** Questions that show what the builder can do with this resource. */
export function suggestionsFor(selection: Selection): readonly Suggestion[] {
  if (selection.resource.name === "heroes") return FOR_HEROES;
  const { term: measure, label } = mainMeasure(selection);
  const time = mainTime(selection);
  const [first, second] = categoriesOf(selection);
  const [x, y] = quantitiesOf(selection).slice(-2);
  const by = first && inSentence(first.label);
  return [
    time && first && { label: `${label} over time, by ${by}`, measure, group: time.name, split: first.name },
    second && {
      label: `${label} by ${by} and ${inSentence(second.label)}`,
      measure,
      group: first.name,
      split: second.name,
    },
    y && { label: `${y.label} against ${inSentence(x.label)}`, group: x.name, split: y.name },
    first && {
      label: "A pivot table with totals",
      measure,
      group: first.name,
      split: (time ?? second)?.name,
      type: "pivot",
    },
  ].filter((suggestion) => suggestion !== undefined);
}
