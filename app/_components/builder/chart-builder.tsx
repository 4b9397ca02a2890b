import type { ReactNode } from "react";
import { overviewPage } from "../../_lib/members.ts";
import type { Selection } from "../../_lib/selection.ts";
import { withParams } from "../../_lib/urls.ts";
import { isRouteError } from "../../_server/api.ts";
import { writeRestriction } from "../../_server/members.ts";
import { SaveQueryButton } from "../saved-queries/save-query-button.tsx";
import { ParamLink, SiteLink } from "../ui/navigation.tsx";
import styles from "./builder.module.css";
import type { ChartData } from "./chart-data.ts";
import { ChartView } from "./chart-view.tsx";
import { Controls } from "./controls.tsx";
import { loadChart } from "./load-chart.ts";
import { mainMeasure } from "./main-fields.ts";
import { findMeasure } from "./measure.ts";
import { PinButton } from "./pin-button.tsx";
import { pinsOf } from "./pinned-charts.tsx";
import { type ChartQuestion, questionOf, questionParams } from "./question.ts";
import { suggestionParams, suggestionsFor } from "./suggestions.ts";

/** A refusal is shown under the controls, which stay, so that the visitor can ask something else. */
async function answerTo(
  selection: Selection,
  question: ChartQuestion,
): Promise<{ chart?: ChartData; refusal?: string }> {
  try {
    return { chart: await loadChart(selection, question) };
  } catch (thrown) {
    if (!isRouteError(thrown)) throw thrown;
    return { refusal: [thrown.message, thrown.hint].filter(Boolean).join(" ") };
  }
}

async function ChartActions({
  selection,
  question,
  chart: { title, query, args },
}: {
  selection: Selection;
  question: ChartQuestion;
  chart: ChartData;
}): Promise<ReactNode> {
  const { resource, filters } = selection;
  const parameters = withParams("", { ...questionParams(question), ...filters }).slice(1);
  const pin = (await pinsOf(resource.name)).find((candidate) => candidate.parameters === parameters);
  return (
    <>
      {pin && <SiteLink href={`${overviewPage(resource)}#pinned`}>See it pinned</SiteLink>}
      {!(await writeRestriction()) && (
        <>
          <SaveQueryButton {...{ query, args }} description={title} />
          <PinButton resource={resource.name} {...{ title, parameters }} id={pin?.id} />
        </>
      )}
    </>
  );
}

interface ChartBuilderProps {
  selection: Selection;
  params: URLSearchParams;
  /** The level of the chart's title. */
  level?: 2 | 3;
}

/** Choose a measure, a group and a split, and get the chart that fits them. */
export async function ChartBuilder({ selection, params, level }: ChartBuilderProps): Promise<ReactNode> {
  const question = questionOf(selection, params);
  const measure = question?.measure ?? findMeasure(selection, params.get("chart.measure")) ?? mainMeasure(selection);
  const { chart, refusal } = question ? await answerTo(selection, question) : {};
  const suggestions = suggestionsFor(selection);
  return (
    <div className={`panel stack ${styles.builder}`}>
      <Controls {...{ selection, measure, question, chart }} />
      {refusal && (
        <p role="alert" className="notice danger">
          {refusal}
        </p>
      )}
      {question && chart && (
        <ChartView
          chart={chart}
          level={level}
          colour="var(--data-blue)"
          actions={<ChartActions {...{ selection, question, chart }} />}
        />
      )}
      {suggestions.length > 0 && (
        <div className="cluster" role="group" aria-label="Charts to try">
          <span className="eyebrow">Try</span>
          {suggestions.map((suggestion) => (
            <ParamLink key={suggestion.label} changes={suggestionParams(suggestion)} className="chip">
              {suggestion.label}
            </ParamLink>
          ))}
        </div>
      )}
    </div>
  );
}
