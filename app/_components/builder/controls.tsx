import type { ReactNode } from "react";
import type { FieldDescription } from "../../../lib/resources/model/shapes.ts";
import { capitalised } from "../../_lib/format.ts";
import type { Selection } from "../../_lib/selection.ts";
import { ParamSelect, ParamTabs } from "../ui/param-controls.tsx";
import styles from "./builder.module.css";
import type { ChartData, Dimension } from "./chart-data.ts";
import { mainMeasure } from "./main-fields.ts";
import { measurableFields, type Measure, STATISTIC_WORDS } from "./measure.ts";
import {
  CHART_TYPES,
  type ChartQuestion,
  fittingTypes,
  groupableFields,
  type Grouping,
  questionParams,
} from "./question.ts";
import { TimeZoneSelect } from "./time-zone-select.tsx";

type Options = { value: string; label: string }[];

/** Each statistic, of the field that is being measured if it fits, or else of the main one. */
function statisticOptions(selection: Selection, measure: Measure): Options {
  const preferred = [measure.field, mainMeasure(selection).field];
  const words = new Map(STATISTIC_WORDS);
  if (measure.field && !words.has(measure.statistic)) words.set(measure.statistic, measure.statistic);
  const others = [...words].flatMap(([statistic, word]) => {
    const names = measurableFields(selection, statistic).map(({ name }) => name);
    const name = preferred.find((candidate) => candidate && names.includes(candidate)) ?? names.at(0);
    return name ? [{ value: `${statistic}:${name}`, label: word.replace(/ of$/, "") }] : [];
  });
  return [{ value: "count", label: `Number of ${selection.noun.many}` }, ...others];
}

const fieldOptions = (fields: readonly FieldDescription[], prefix = ""): Options =>
  fields.map(({ name, label }) => ({ value: prefix + name, label }));

interface ControlsProps {
  selection: Selection;
  measure: Measure;
  question?: ChartQuestion;
  chart?: ChartData;
}

/** The choices that make a chart. Each sets a parameter of the page. */
export function Controls({ selection, measure, question, chart }: ControlsProps): ReactNode {
  // A question may be the page's default, which the URL does not hold yet.
  const asked = question ? questionParams(question) : { "chart.measure": measure.term };
  const refitted = { ...asked, "chart.type": null };
  const fields = groupableFields(selection);

  function intervalSelect(param: string, label: string, grouping?: Grouping, dimension?: Dimension): ReactNode {
    if (!grouping || !dimension?.intervals) return null;
    const term = (interval?: string): string => `${grouping.field.name}:${interval}`;
    const options = dimension.intervals.map((interval) => ({ value: term(interval), label: capitalised(interval) }));
    return <ParamSelect {...{ label, param, options }} value={term(dimension.interval)} also={asked} />;
  }

  return (
    <div className={styles.controls}>
      <div className={styles.choice}>
        <ParamSelect
          label="Measure"
          param="chart.measure"
          value={measure.term}
          options={statisticOptions(selection, measure)}
          also={refitted}
        />
        {measure.field && (
          <ParamSelect
            label="Of"
            param="chart.measure"
            value={measure.term}
            options={fieldOptions(measurableFields(selection, measure.statistic), `${measure.statistic}:`)}
            also={asked}
          />
        )}
      </div>
      <div className={styles.choice}>
        <ParamSelect
          label="Group by"
          param="chart.group"
          value={question?.group.field.name ?? ""}
          options={[...(question ? [] : [{ value: "", label: "Choose a column…" }]), ...fieldOptions(fields)]}
          also={refitted}
        />
        {intervalSelect("chart.group", "Group interval", question?.group, chart?.group)}
      </div>
      {question && (
        <>
          <div className={styles.choice}>
            <ParamSelect
              label="Split by"
              param="chart.split"
              value={question.split?.field.name ?? ""}
              options={[
                { value: "", label: "Nothing" },
                ...fieldOptions(fields.filter((field) => field !== question.group.field)),
              ]}
              also={refitted}
            />
            {intervalSelect("chart.split", "Split interval", question.split, chart?.split)}
          </div>
          <div className={styles.types}>
            <ParamTabs
              label="Show as"
              param="chart.type"
              value={question.type}
              options={fittingTypes(question).map((value) => ({ value, label: CHART_TYPES[value] }))}
              also={asked}
            />
            {[question.group, question.split].some((each) => each?.field.type === "instant") && (
              <TimeZoneSelect value={question.timeZone} />
            )}
          </div>
        </>
      )}
    </div>
  );
}
