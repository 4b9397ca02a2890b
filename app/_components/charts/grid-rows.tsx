import type { ReactNode } from "react";
import { SiteLink } from "../ui/navigation.tsx";
import { ScrollArea } from "../ui/scroll-area.tsx";
import styles from "./grid-rows.module.css";

interface GridColumn {
  readonly label: string;
  readonly href: string;
  readonly tip: string;
}

interface GridRow {
  readonly key: string;
  readonly label: ReactNode;
  /** SVG, in pixels. Column i starts at i times the cell's width. */
  readonly marks: ReactNode;
  /** Text at the end of the row. */
  readonly after?: ReactNode;
}

interface GridRowsProps {
  label: string;
  columns: readonly GridColumn[];
  rows: readonly GridRow[];
  cell: { readonly width: number; readonly height: number };
  /** The heading of the texts at the ends of the rows. */
  afterHeading: string;
}

const SLANT = 52;
/** The height that one letter of a slanted heading needs. */
const LETTER_RISE = 5.3;

/** Labelled rows of marks under slanted column headings. If it is too wide, it scrolls while the labels stay. */
export function GridRows({ label, columns, rows, cell, afterHeading }: GridRowsProps): ReactNode {
  const width = columns.length * cell.width;
  const height = Math.ceil(Math.max(0, ...columns.map((column) => column.label.length)) * LETTER_RISE) + 16;
  return (
    <ScrollArea label={label}>
      <div className={styles.grid}>
        <div className={styles.headings}>
          <span className={styles.label} />
          <svg width={width} height={height} role="group" aria-label="Columns">
            {columns.map((column, place) => (
              <SiteLink key={column.href} href={column.href} data-tip={column.tip} tabIndex={place === 0 ? 0 : -1}>
                <text transform={`translate(${(place + 0.5) * cell.width + 2} ${height - 5}) rotate(${-SLANT})`}>
                  {column.label}
                </text>
              </SiteLink>
            ))}
          </svg>
          <span className={styles.after}>{afterHeading}</span>
        </div>
        <ul className={styles.rows}>
          {rows.map((row) => (
            <li key={row.key}>
              <span className={styles.label}>{row.label}</span>
              <svg width={width} height={cell.height}>
                {row.marks}
              </svg>
              <span className={styles.after}>{row.after}</span>
            </li>
          ))}
        </ul>
      </div>
    </ScrollArea>
  );
}
