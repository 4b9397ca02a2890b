"use client";

import { useVirtualizer } from "@tanstack/react-virtual";
import { type ReactNode, useMemo, useRef } from "react";
import { compareValues } from "../../../lib/datalog/values/order.ts";
import { Code } from "../../_components/query-editor/code.tsx";
import { useUrlState } from "../../_components/ui/navigation.tsx";
import { EmptyState } from "../../_components/ui/states.tsx";
import { ARIA_SORT, firstOrder } from "../../_lib/order.ts";
import { LocalLink } from "../local-link.tsx";
import type { QueryResult, Row } from "../use-query.ts";
import styles from "./results.module.css";
import { cellReader } from "./values.ts";

const ROW_HEIGHT = 34;
const MAX_CELL_LENGTH = 400;

function sorted(rows: readonly Row[], column: number, sign: number): readonly Row[] {
  if (rows.at(0)?.[column] === undefined) return rows;
  return rows.toSorted((a, b) => sign * compareValues(a[column], b[column]));
}

/** A virtualised table: only the visible rows are rendered, between two spacer rows. */
export function TableView({ result }: { result: QueryResult }): ReactNode {
  const { params, hrefWith } = useUrlState();
  // The URL names a column by its number from 1, as two may have the same name.
  const { by, direction } = firstOrder(params.get("order-by"));
  const column = Number(by) - 1;
  const rows = useMemo(() => sorted(result.rows, column, direction === "asc" ? 1 : -1), [result, column, direction]);
  const nextOrder = (at: number): string | null =>
    at !== column ? `${at + 1}:asc` : direction === "asc" ? `${at + 1}:desc` : null;
  const cellOf = useMemo(() => cellReader(result), [result]);
  const scroller = useRef<HTMLDivElement>(null);
  const virtualizer = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 12,
  });
  const visible = virtualizer.getVirtualItems();

  if (rows.length === 0) {
    return <EmptyState title="Nothing matches">The plan shows the step at which the rows ran out.</EmptyState>;
  }
  const alignment = rows[0].map((value, at) =>
    typeof value === "number" && !result.references[at] ? "number" : undefined,
  );
  return (
    <div ref={scroller} className={`scroll-area ${styles.scroller}`} role="group" aria-label="Rows" tabIndex={0}>
      <table
        className={`table ${styles.table}`}
        aria-rowcount={rows.length + 1}
        style={{ minWidth: `${result.columns.length * 8}rem` }}
      >
        <thead>
          <tr aria-rowindex={1}>
            {result.columns.map((name, at) => (
              <th key={at} className={alignment[at]} aria-sort={at === column ? ARIA_SORT[direction] : undefined}>
                <LocalLink href={hrefWith({ "order-by": nextOrder(at) })}>{name}</LocalLink>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          <tr aria-hidden="true" style={{ height: visible.at(0)?.start }} />
          {visible.map(({ index }) => (
            <tr key={index} aria-rowindex={index + 2} style={{ height: ROW_HEIGHT }}>
              {rows[index].map((value, at) => {
                const { text: whole, entity } = cellOf(value, at);
                const text = whole.slice(0, MAX_CELL_LENGTH);
                return (
                  <td key={at} className={alignment[at]} title={text}>
                    {entity !== undefined && <LocalLink href={hrefWith({ entity })}>{text}</LocalLink>}
                    {entity === undefined && (typeof value === "string" ? text : <Code text={text} />)}
                  </td>
                );
              })}
            </tr>
          ))}
          <tr aria-hidden="true" style={{ height: virtualizer.getTotalSize() - (visible.at(-1)?.end ?? 0) }} />
        </tbody>
      </table>
    </div>
  );
}
