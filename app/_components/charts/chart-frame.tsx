"use client";

import { type ReactNode, useId, useRef, useState } from "react";
import { workbenchHref } from "../../_lib/urls.ts";
import { SiteLink } from "../ui/navigation.tsx";
import { ChartTable, type TableData } from "./chart-table.tsx";
import styles from "./frame.module.css";
import { TooltipArea } from "./tooltip.tsx";

export interface FrameProps {
  title: string;
  /** What is shown, and in which unit. */
  subtitle?: ReactNode;
  /** Shown under the chart: what is left out, or how to read it. */
  note?: ReactNode;
  /** The Datalog that feeds the chart, and the EDN vector of its inputs, if it takes some. */
  query: string;
  args?: string;
  /** Controls beside the title. */
  actions?: ReactNode;
  /** The level of the title: 3 inside a section, 2 directly under the page's heading. */
  level?: 2 | 3;
}

interface ChartFrameProps extends FrameProps {
  /** The chart's data. A client component may pass a function, which runs only when the table or CSV is asked for. */
  table: TableData | (() => TableData);
  children: ReactNode;
}

/** What every chart has: a title, tooltips, a table view, downloads and its query. */
export function ChartFrame(props: ChartFrameProps): ReactNode {
  const { title, subtitle, note, query, args, actions, level = 3, table, children } = props;
  const id = useId();
  const drawing = useRef<HTMLDivElement>(null);
  const [panel, setPanel] = useState<"Table" | "Query">();
  const Heading = `h${level}` as const;
  const rows = (): TableData => (typeof table === "function" ? table() : table);

  async function download(format: "SVG" | "CSV"): Promise<void> {
    const { saveCsv, saveSvg } = await import("./download.ts");
    if (format === "CSV") saveCsv(title, rows());
    else if (drawing.current !== null) saveSvg(title, drawing.current);
  }

  return (
    <figure className={styles.frame} aria-labelledby={id}>
      <div className={styles.head}>
        <div>
          <Heading id={id}>{title}</Heading>
          {subtitle && <p className="small muted">{subtitle}</p>}
        </div>
        {actions && <div className="cluster small">{actions}</div>}
      </div>
      <TooltipArea>
        <div ref={drawing}>{children}</div>
      </TooltipArea>
      <div className={styles.foot}>
        <div className={styles.note}>{note}</div>
        <div className={styles.tools}>
          {(["Table", "Query"] as const).map((name) => (
            <button
              key={name}
              type="button"
              aria-expanded={panel === name}
              aria-describedby={id}
              onClick={() => setPanel(panel === name ? undefined : name)}
            >
              {name}
            </button>
          ))}
          {(["SVG", "CSV"] as const).map((format) => (
            <button
              key={format}
              type="button"
              aria-label={`Download ${format}`}
              aria-describedby={id}
              onClick={() => void download(format)}
            >
              ↓ {format}
            </button>
          ))}
        </div>
      </div>
      {panel === "Table" && <ChartTable label={`${title}, as a table`} table={rows()} />}
      <div className={styles.query} hidden={panel !== "Query"}>
        <pre>{args === undefined ? query : `${query}\n\n;; inputs\n${args}`}</pre>
        <SiteLink href={workbenchHref(query, args)} className="button small">
          Open in the workbench
        </SiteLink>
      </div>
    </figure>
  );
}
