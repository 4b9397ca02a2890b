import type { ReactNode } from "react";
import type { FieldDescription } from "../../../lib/resources/model/shapes.ts";
import type { ChartData } from "../../_components/builder/chart-data.ts";
import { ChartView } from "../../_components/builder/chart-view.tsx";
import { loadChart } from "../../_components/builder/load-chart.ts";
import {
  categoriesOf,
  mainMeasure,
  mainTime,
  quantitiesOf,
  usualMeasure,
} from "../../_components/builder/main-fields.ts";
import { countMeasure, findMeasure, inSentence, type Measure } from "../../_components/builder/measure.ts";
import { PinnedCharts } from "../../_components/builder/pinned-charts.tsx";
import { fittingTypes } from "../../_components/builder/question.ts";
import { FilterBar } from "../../_components/resource/filter-bar.tsx";
import { ParamSelect } from "../../_components/ui/param-controls.tsx";
import { chosenValues, filtersOn, needsAll, type Selection, toggleFilter, without } from "../../_lib/selection.ts";
import { readAggregate } from "../../_server/aggregates.ts";
import styles from "./dataset.module.css";
import { Headline, headlineMeasures } from "./headline.tsx";

const MAIN_CATEGORIES = 4;
const BARS = 7;

/** The measure by one field, under every filter but that field's own. A bar is a filter for the other charts. */
async function linkedChart(selection: Selection, measure: Measure, field: FieldDescription): Promise<ChartData> {
  const { parameter } = field;
  const [type] = fittingTypes({ measure, group: { field } });
  const chart = await loadChart(
    needsAll(field) ? selection : without(selection, parameter),
    { measure, group: { field }, type },
    BARS,
  );
  if (chart.group.axis) return chart;
  const own = filtersOn(selection, parameter);
  const buckets = chart.group.buckets.map((bucket) => {
    const { category: value } = bucket;
    const selected = value === undefined ? own.includes(bucket.filters[0]) : chosenValues(own).includes(value);
    const filters = value === undefined ? (selected ? [] : bucket.filters) : toggleFilter(field, own, value);
    return { ...bucket, selected, toggle: { [parameter]: filters, offset: null } };
  });
  return { ...chart, group: { ...chart.group, buckets } };
}

function MeasureSelect({ selection, measure }: { selection: Selection; measure: Measure }): ReactNode {
  const count = { ...countMeasure(selection), label: `Number of ${selection.noun.many}` };
  const labels = new Map(
    [measure, ...quantitiesOf(selection).map(usualMeasure), count].map(({ term, label }) => [term, label]),
  );
  if (labels.size < 2) return null;
  const options = Array.from(labels, ([value, label]) => ({ value, label })).sort((a, b) =>
    a.label.localeCompare(b.label, "en"),
  );
  return (
    <div className={styles.showing}>
      <ParamSelect label="Showing" param="main.measure" value={measure.term} options={options} />
    </div>
  );
}

/** Headline figures, the main measure over time and by the main categories, and the pinned charts. All are linked. */
export async function Overview({
  selection,
  params,
}: {
  selection: Selection;
  params: URLSearchParams;
}): Promise<ReactNode> {
  const measure = findMeasure(selection, params.get("main.measure")) ?? mainMeasure(selection);
  const time = mainTime(selection);
  const measures = headlineMeasures(selection, measure);
  const [whole, overTime, ...categories] = await Promise.all([
    readAggregate(selection, { measure: ["count", ...measures.map(({ term }) => term)] }),
    time && linkedChart(selection, measure, time),
    ...categoriesOf(selection)
      .slice(0, MAIN_CATEGORIES)
      .map((field) => linkedChart(selection, measure, field)),
  ]);
  const [totals] = whole.items;
  const hasCharts = overTime !== undefined || categories.length > 0;
  const hint = hasCharts
    ? `Click a bar${overTime ? ", or drag across time," : ""} to filter everything on this page.`
    : undefined;
  return (
    <div>
      <Headline {...{ selection, measures, totals, overTime }} category={categories.at(0)} />
      <FilterBar selection={selection} total={Number(totals.count)} hint={hint} sticky>
        {hasCharts && <MeasureSelect selection={selection} measure={measure} />}
      </FilterBar>
      <div className={styles.overview}>
        {overTime && <ChartView chart={overTime} level={2} colour="var(--accent)" height={210} linked />}
        {categories.length > 0 && (
          <div className={styles.categories} data-count={categories.length}>
            {categories.map((chart) => (
              <ChartView
                key={chart.group.parameter}
                chart={chart}
                level={2}
                title={`By ${inSentence(chart.group.label)}`}
              />
            ))}
          </div>
        )}
      </div>
      <PinnedCharts selection={selection} />
    </div>
  );
}
