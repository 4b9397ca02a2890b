"use client";

import { groups } from "d3-array";
import { type KeyboardEvent, memo, type MouseEvent, type ReactNode, useLayoutEffect, useRef, useState } from "react";
import { label } from "../../lib/features/heroes/labels.ts";
import type { Matrix } from "../../lib/features/heroes/queries/shapes.ts";
import { ChartFrame } from "../_components/charts/chart-frame.tsx";
import type { TableData } from "../_components/charts/chart-table.tsx";
import { useTooltip } from "../_components/charts/tooltip.tsx";
import { SiteLink, useUrlState } from "../_components/ui/navigation.tsx";
import { ScrollArea } from "../_components/ui/scroll-area.tsx";
import { countOf, formatNumber, HEROES } from "../_lib/format.ts";
import { powerHref } from "../_lib/urls.ts";
import { pairAt, pairsOf } from "./matrix-pairs.ts";
import styles from "./matrix.module.css";

type Cell = readonly [row: number, column: number];

const CELL = 22;
const MARGIN = { left: 168, top: 132, right: 84 };
/** The correlation that gets the full colour. */
const STRONG = 0.6;
const KEY = [-0.6, -0.4, -0.2, 0, 0.2, 0.4, 0.6];
const MOVES: Readonly<Record<string, Cell>> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

function paint(correlation: number): { className: string; fillOpacity: number } {
  const strength = Math.min(1, Math.abs(correlation) / STRONG);
  return { className: correlation < 0 ? styles.apart : styles.together, fillOpacity: Math.round(strength * 100) / 100 };
}

const square = (row: number, column: number, cells = 1): Record<"x" | "y" | "width" | "height", number> => ({
  x: column * CELL,
  y: row * CELL,
  width: cells * CELL - 1,
  height: cells * CELL - 1,
});

function describe(matrix: Matrix, [row, column]: Cell): string {
  const { labels, together, expected, correlation } = pairAt(matrix, row, column);
  if (row === column) return `${labels[0]}\n${countOf(together, HEROES)}`;
  return [
    labels.join(" and "),
    `Together in ${countOf(together, HEROES)}`,
    `Chance would give ${formatNumber(expected)}`,
    `Correlation: ${correlation.toFixed(2)}`,
  ].join("\n");
}

const Cells = memo(function Cells({ matrix: { powers, correlations } }: { matrix: Matrix }): ReactNode {
  return (
    <g aria-hidden="true">
      {correlations.flatMap((cells, row) =>
        cells.map((value, column) => (
          <rect
            key={`${row} ${column}`}
            {...square(row, column)}
            {...(row === column ? { className: styles.diagonal } : paint(value))}
          />
        )),
      )}
      {groups(powers, ({ cluster }) => cluster).map(([cluster, members]) => {
        const first = powers.indexOf(members[0]);
        return <rect key={cluster} {...square(first, first, members.length)} className={styles.cluster} />;
      })}
    </g>
  );
});

/** One link follows the pointer and the arrow keys from cell to cell, in place of a thousand links. */
function Grid({ matrix }: { matrix: Matrix }): ReactNode {
  const { navigate } = useUrlState();
  const showTip = useTooltip();
  const [active, setActive] = useState<Cell>();
  const cursor = useRef<SVGRectElement>(null);
  const size = matrix.powers.length;
  const side = size * CELL;
  const clamp = (place: number): number => Math.max(0, Math.min(size - 1, Math.floor(place)));
  const [row, column] = (active ?? [0, 0]).map(clamp);
  const text = describe(matrix, [row, column]);

  useLayoutEffect(() => {
    const box = active && cursor.current?.getBoundingClientRect();
    showTip(box && { text, x: box.left + box.width / 2, y: box.top });
  }, [active, text, showTip]);

  function cellUnder({ currentTarget, clientX, clientY }: MouseEvent): Cell {
    const { left, top, width } = currentTarget.getBoundingClientRect();
    return [clamp(((clientY - top) / width) * size), clamp(((clientX - left) / width) * size)];
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (!(event.key in MOVES) || event.altKey) return;
    event.preventDefault();
    const [down, across] = MOVES[event.key];
    setActive([clamp(row + down), clamp(column + across)]);
  }

  const width = MARGIN.left + side + MARGIN.right;
  return (
    <svg
      viewBox={[-MARGIN.left, -MARGIN.top, width, MARGIN.top + side + 4].join(" ")}
      className={styles.matrix}
      style={{ minWidth: width * 0.72, maxWidth: width * 1.1 }}
      role="group"
      aria-label="Correlations between powers"
    >
      {matrix.powers.map(({ power }, place) => (
        <g key={power}>
          <SiteLink href={powerHref(power)} tabIndex={-1}>
            <text x={-8} y={(place + 0.68) * CELL} textAnchor="end" data-active={active && place === row}>
              {label(power)}
            </text>
          </SiteLink>
          <text
            transform={`translate(${(place + 0.6) * CELL} -8) rotate(-55)`}
            data-active={active && place === column}
            aria-hidden="true"
          >
            {label(power)}
          </text>
        </g>
      ))}
      <rect width={side} height={side} className={styles.ground} />
      <Cells matrix={matrix} />
      <g onPointerLeave={() => setActive(undefined)}>
        <rect
          width={side}
          height={side}
          className={styles.surface}
          onPointerMove={(event) => setActive(cellUnder(event))}
          onClick={(event) => navigate(pairAt(matrix, ...cellUnder(event)).href)}
        />
        <SiteLink
          href={pairAt(matrix, row, column).href}
          aria-label={`${text.replaceAll("\n", ". ")}. The arrow keys move to other pairs.`}
          onFocus={() => setActive([row, column])}
          onBlur={() => setActive(undefined)}
          onKeyDown={onKeyDown}
        >
          <rect ref={cursor} {...square(row, column)} className={styles.cursor} data-active={active !== undefined} />
        </SiteLink>
      </g>
    </svg>
  );
}

function ColourKey(): ReactNode {
  return (
    <div className={styles.key}>
      <span>Apart</span>
      <svg width={KEY.length * 30} height={28} role="img" aria-label={`Correlation from -${STRONG} to ${STRONG}`}>
        {KEY.map((value, place) => (
          <g key={value}>
            <rect x={place * 30} width={29} height={12} {...paint(value)} />
            <text x={place * 30 + 15} y={25} textAnchor="middle">
              {value}
            </text>
          </g>
        ))}
      </svg>
      <span>Together</span>
    </div>
  );
}

export function MatrixChart({ matrix }: { matrix: Matrix }): ReactNode {
  const table = (): TableData => {
    const pairs = pairsOf(matrix);
    return {
      columns: ["Power", "Other power", "Heroes with both", "By chance", "Correlation"],
      rows: pairs.map(({ labels, together, expected, correlation }) => [...labels, together, expected, correlation]),
      hrefs: pairs.map(({ href }) => href),
    };
  };
  return (
    <ChartFrame
      {...matrix.source}
      title={`The ${matrix.powers.length} most common powers, pair by pair`}
      subtitle="The correlation between having one power and having the other. A cell leads to those who have both."
      note="Outlined blocks come from hierarchical clustering of the correlations (the phi coefficient)."
      table={table}
    >
      <ColourKey />
      <ScrollArea label="The matrix of powers">
        <Grid matrix={matrix} />
      </ScrollArea>
    </ChartFrame>
  );
}
