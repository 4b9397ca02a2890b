import type { ReactNode } from "react";
import { label } from "../../lib/features/heroes/labels.ts";
import { joinList } from "../../lib/resources/model/filter-syntax.ts";
import { type Facet, type Histogram, MOST_SERIES } from "../../lib/resources/model/shapes.ts";
import { ParamLink } from "../_components/ui/navigation.tsx";
import { ChosenChip, ParamSelect, ParamTabs } from "../_components/ui/param-controls.tsx";
import styles from "./timeline.module.css";
import { type Period, RATED, zoomPeriod, SPLITS, type TimelineView } from "./view.ts";

const MEASURE_LABELS = { count: "Debuts", "percentile-rank": "Rank", percentile: "A rating" };
const PERCENTILES = [10, 25, 50, 75, 90];

const optionsOf = (values: readonly string[]): { value: string; label: string }[] =>
  values.map((value) => ({ value, label: label(value) }));

export function ViewControls({ view }: { view: TimelineView }): ReactNode {
  const measures = Object.entries(MEASURE_LABELS)
    .filter(([value]) => value !== "percentile-rank" || view.splitBy !== undefined)
    .map(([value, text]) => ({ value, label: text }));
  const percentiles = [...new Set([...PERCENTILES, view.percentile])].map((value) => ({
    value: String(value),
    label: value === 50 ? "50 (median)" : String(value),
  }));
  return (
    <>
      <ParamTabs
        label="Interval"
        param="interval"
        value={view.interval}
        options={optionsOf(["month", "year", "decade"])}
      />
      <ParamSelect
        label="Split by"
        param="split-by"
        value={view.splitBy ?? "none"}
        options={optionsOf(SPLITS)}
        also={{ series: null }}
      />
      <ParamTabs label="Show" param="measure" value={view.measure} options={measures} />
      {view.measure === "percentile" && (
        <>
          <ParamSelect label="Rating" param="of" value={view.rating} options={optionsOf(RATED)} />
          <ParamSelect label="Percentile" param="percentile" value={String(view.percentile)} options={percentiles} />
        </>
      )}
    </>
  );
}

interface SeriesControlsProps {
  shown: NonNullable<Histogram["series"]>;
  /** All that could be shown. */
  choices: Facet["values"];
}

export function SeriesControls({ shown, choices }: SeriesControlsProps): ReactNode {
  const keys = shown.map(({ key }) => key);
  const others = choices
    .filter(({ value }) => !keys.includes(String(value)))
    .map(({ value, label: text }) => ({ value: joinList([...keys, String(value)]), label: text }))
    .sort((a, b) => a.label.localeCompare(b.label, "en"));
  return (
    <div className={styles.controls}>
      <div className="field" role="group" aria-label="Series">
        <span className="eyebrow">Series</span>
        <div className={`cluster ${styles.series}`}>
          {shown.map(({ key, label: text }) => (
            <ChosenChip
              key={key}
              kind="series"
              text={text}
              changes={{ series: joinList(keys.filter((each) => each !== key)) || null }}
            />
          ))}
        </div>
      </div>
      {others.length > 0 && shown.length < MOST_SERIES && (
        <ParamSelect
          label="Add a series"
          param="series"
          value=""
          options={[{ value: "", label: "Choose…" }, ...others]}
        />
      )}
    </div>
  );
}

export function ZoomControls({ shown, whole, zoomed }: { shown: Period; whole: Period; zoomed: boolean }): ReactNode {
  const link = (name: string, text: string, zoom: number, pan: number): ReactNode => (
    <ParamLink changes={{ ...zoomPeriod(shown, whole, zoom, pan), offset: null }} aria-label={name} title={name}>
      {text}
    </ParamLink>
  );
  return (
    <div className="segmented" role="group" aria-label="Zoom">
      {zoomed && link("Show all years", "All years", Infinity, 0)}
      {zoomed && link("Earlier", "‹", 1, -0.5)}
      {zoomed && link("Later", "›", 1, 0.5)}
      {zoomed && link("Zoom out", "−", 2, 0)}
      {link("Zoom in", zoomed ? "+" : "Zoom in", 0.5, 0)}
    </div>
  );
}
