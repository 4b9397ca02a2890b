"use client";

import { type ReactNode, useId, useMemo } from "react";
import { ChartFrame } from "../../_components/charts/chart-frame.tsx";
import { useUrlState } from "../../_components/ui/navigation.tsx";
import { ScrollArea } from "../../_components/ui/scroll-area.tsx";
import { seriesColour } from "../../_lib/colours.ts";
import { formatNumber } from "../../_lib/format.ts";
import { LocalLink } from "../local-link.tsx";
import type { QueryRequest } from "../query-request.ts";
import type { QueryResult } from "../use-query.ts";
import { graphOf } from "./graph-layout.ts";
import styles from "./results.module.css";
import { entityColumns } from "./values.ts";

const WIDTH = 860;
const MAX_LABEL_LENGTH = 22;
const RADIUS = 6;

export default function GraphView({ result, request }: { result: QueryResult; request: QueryRequest }): ReactNode {
  const { hrefWith } = useUrlState();
  const arrow = useId();
  const height = result.rows.length > 40 ? 760 : 440;
  const { nodes, edges, rows } = useMemo(() => graphOf(result, WIDTH, height), [result, height]);
  const columns = entityColumns(result);
  const title = columns.map((column) => result.columns[column]).join(" → ");
  return (
    <ChartFrame
      {...request}
      title={title}
      subtitle="An arrow for each row. An entity has the colour of the column where it first appears."
      note={rows < result.total && `The first ${formatNumber(rows)} of ${formatNumber(result.total)} rows.`}
      table={{ columns: ["From", "To"], rows: edges.map(({ source, target }) => [source.label, target.label]) }}
    >
      <ScrollArea label="The graph">
        <svg className={styles.graph} width={WIDTH} height={height} role="group" aria-label={title}>
          <marker id={arrow} markerWidth={8} markerHeight={8} refX={RADIUS + 9} refY={4} orient="auto">
            <path d="M0 1L8 4L0 7Z" fill="var(--data-grey)" />
          </marker>
          {edges.map(({ source, target }, at) => (
            <line
              key={at}
              x1={source.x}
              y1={source.y}
              x2={target.x}
              y2={target.y}
              stroke="var(--data-grey)"
              markerEnd={`url(#${arrow})`}
            />
          ))}
          {nodes.map(({ entity, label, column, degree, x, y }, at) => (
            <LocalLink
              key={entity}
              href={hrefWith({ entity })}
              aria-label={label}
              tabIndex={at === 0 ? 0 : -1}
              data-tip={`${label}\nArrows: ${degree}`}
            >
              <circle cx={x} cy={y} r={RADIUS} fill={seriesColour(columns.indexOf(column))} />
              <text x={x} y={y - RADIUS - 4} textAnchor="middle">
                {label.length > MAX_LABEL_LENGTH ? `${label.slice(0, MAX_LABEL_LENGTH)}…` : label}
              </text>
            </LocalLink>
          ))}
        </svg>
      </ScrollArea>
    </ChartFrame>
  );
}
