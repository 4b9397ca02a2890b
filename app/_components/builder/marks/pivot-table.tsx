import type { ReactNode } from "react";
import { SiteLink } from "../../ui/navigation.tsx";
import { ScrollArea } from "../../ui/scroll-area.tsx";
import { cellAt, type ChartData, hrefAt, tipAt } from "../chart-data.ts";
import { measureText } from "../measure.ts";
import styles from "./marks.module.css";

/** A row of figures, or without `group` the row of totals. Tab reaches the last, and the arrow keys the others. */
function Row({ chart, group }: { chart: ChartData; group?: number }): ReactNode {
  const splits = [...(chart.split?.buckets.keys() ?? []), undefined];
  return (
    <tr>
      <th scope="row">{group === undefined ? "All" : chart.group.buckets[group].label}</th>
      {splits.map((split) => {
        const place = { group, split };
        const { value, count } = cellAt(chart, place);
        const text = measureText(chart.measure, value);
        return (
          <td key={split ?? "all"} className="number">
            {count === 0 ? (
              <span className="muted">{text}</span>
            ) : (
              <SiteLink
                href={hrefAt(chart, place)}
                tabIndex={split === undefined ? 0 : -1}
                data-tip={tipAt(chart, place)}
              >
                {text}
              </SiteLink>
            )}
          </td>
        );
      })}
    </tr>
  );
}

/** The figures themselves, with the measure of each whole row and column. Every figure leads to its members. */
export function PivotTable({ chart }: { chart: ChartData }): ReactNode {
  const { title, group, split, measure } = chart;
  return (
    <ScrollArea label={title}>
      <table className={`table ${styles.pivot}`} data-split={split && ""}>
        <thead>
          <tr>
            <th scope="col">{group.label}</th>
            {[...(split?.buckets.map(({ label }) => label) ?? []), split ? "All" : measure.label].map((label, at) => (
              <th key={at} scope="col" className="number">
                {label}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {group.buckets.map((_, at) => (
            <Row key={at} chart={chart} group={at} />
          ))}
        </tbody>
        <tfoot>
          <Row chart={chart} />
        </tfoot>
      </table>
    </ScrollArea>
  );
}
