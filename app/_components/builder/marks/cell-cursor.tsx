import { type KeyboardEvent, type MouseEvent, type ReactNode, useLayoutEffect, useRef, useState } from "react";
import { percent } from "../../charts/plot.tsx";
import { useTooltip } from "../../charts/tooltip.tsx";
import { SiteLink, useUrlState } from "../../ui/navigation.tsx";
import { cellAt, type ChartData, hrefAt, type Place, tipAt } from "../chart-data.ts";
import styles from "./marks.module.css";

/** How a chart's cells lie on the screen, with row 0 at the top. */
export interface Layout {
  readonly rows: number;
  readonly columns: number;
  readonly placeAt: (row: number, column: number) => Place;
}

type Position = readonly [row: number, column: number];

const MOVES = new Map<string, Position>([
  ["ArrowUp", [-1, 0]],
  ["ArrowDown", [1, 0]],
  ["ArrowLeft", [0, -1]],
  ["ArrowRight", [0, 1]],
]);

const clamp = (at: number, size: number): number => Math.max(0, Math.min(size - 1, Math.floor(at)));

/** Lies over a grid of cells. One link follows the pointer and the arrow keys, in place of a link for every cell. */
export function CellCursor({ chart, layout }: { chart: ChartData; layout: Layout }): ReactNode {
  const { rows, columns, placeAt } = layout;
  const { navigate } = useUrlState();
  const showTip = useTooltip();
  const [active, setActive] = useState<Position>();
  const link = useRef<HTMLAnchorElement>(null);
  const isFirstTap = useRef(false);
  const [row, column] = [clamp(active?.[0] ?? 0, rows), clamp(active?.[1] ?? 0, columns)];
  const text = tipAt(chart, placeAt(row, column));

  useLayoutEffect(() => {
    const box = active && link.current?.getBoundingClientRect();
    showTip(box && { text, x: box.left + box.width / 2, y: box.top });
  }, [active, text, showTip]);

  function positionOf({ currentTarget, clientX, clientY }: MouseEvent): Position {
    const { left, top, width, height } = currentTarget.getBoundingClientRect();
    return [clamp(((clientY - top) / height) * rows, rows), clamp(((clientX - left) / width) * columns, columns)];
  }

  function onKeyDown(event: KeyboardEvent): void {
    const move = MOVES.get(event.key);
    if (!move || event.altKey) return;
    event.preventDefault();
    setActive([clamp(row + move[0], rows), clamp(column + move[1], columns)]);
  }

  return (
    <div
      className={styles.surface}
      onPointerMove={(event) => event.pointerType !== "touch" && setActive(positionOf(event))}
      onPointerLeave={(event) => event.pointerType !== "touch" && setActive(undefined)}
      // A finger cannot hover, so its first tap reads a cell and its second opens it.
      onPointerDown={(event) =>
        (isFirstTap.current = event.pointerType === "touch" && positionOf(event).join() !== active?.join())
      }
      onClick={(event) => {
        if (event.target === link.current) return;
        const place = placeAt(...positionOf(event));
        setActive(positionOf(event));
        if (!isFirstTap.current && cellAt(chart, place).count > 0) navigate(hrefAt(chart, place));
      }}
    >
      <SiteLink
        ref={link}
        href={hrefAt(chart, placeAt(row, column))}
        aria-label={`${text.replaceAll("\n", ". ")}. The arrow keys move to other cells.`}
        data-active={active !== undefined}
        style={{
          left: percent(column / columns),
          top: percent(row / rows),
          width: percent(1 / columns),
          height: percent(1 / rows),
        }}
        onFocus={() => setActive([row, column])}
        onBlur={() => setActive(undefined)}
        onKeyDown={onKeyDown}
      />
    </div>
  );
}
