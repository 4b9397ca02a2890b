import type { ReactNode } from "react";
import { formatNumber } from "../../_lib/format.ts";
import { SiteLink } from "../ui/navigation.tsx";
import { ScrollArea } from "../ui/scroll-area.tsx";

export type Cell = string | number | null;

/** A chart's data as rows, for its table view and its CSV file. */
export interface TableData {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
  /** Where each row's first cell leads. */
  readonly hrefs?: readonly (string | undefined)[];
  /** How numbers are shown, if not plainly. A CSV file has them bare. */
  readonly numberText?: (value: number) => string;
}

export function ChartTable({ label, table }: { label: string; table: TableData }): ReactNode {
  const { columns, rows, hrefs, numberText = formatNumber } = table;
  const textOf = (cell: Cell): string => (typeof cell === "number" ? numberText(cell) : (cell ?? "–"));
  const classes = columns.map((_, column) => (rows.some((row) => typeof row[column] === "number") ? "number" : ""));
  return (
    <ScrollArea label={label} maxHeight="22rem">
      <table className="table">
        <thead>
          <tr>
            {columns.map((name, column) => (
              <th key={column} scope="col" className={classes[column]}>
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => {
            const href = hrefs?.[index];
            return (
              <tr key={index}>
                {row.map((cell, column) => (
                  <td key={column} className={classes[column]}>
                    {column === 0 && href ? <SiteLink href={href}>{textOf(cell)}</SiteLink> : textOf(cell)}
                  </td>
                ))}
              </tr>
            );
          })}
        </tbody>
      </table>
    </ScrollArea>
  );
}
