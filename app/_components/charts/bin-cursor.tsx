"use client";

import { type KeyboardEvent, type PointerEvent, type ReactNode, useRef, useState } from "react";
import type { Span } from "./bin-axis.ts";
import styles from "./binned.module.css";
import { percent } from "./plot.tsx";
import { useTooltip } from "./tooltip.tsx";

interface BinCursorProps {
  label: string;
  /** What each bin holds. The pointer snaps to a nearby bin that is not empty, as bins may be too thin to aim at. */
  counts: readonly number[];
  describe: (span: Span) => string;
  /** What dragging across bins does, for the hints: "filter" or "zoom". */
  verb: string;
  onOpen: (bin: number) => void;
  onBrush: (span: Span) => void;
}

/** A press that moves fewer pixels than this is a click. */
const CLICK_TOLERANCE = 5;
const TOUCH_TOLERANCE = 16;

const ordered = (a: number, b: number): Span => (a < b ? [a, b] : [b, a]);

function spanStyle([first, last]: Span, count: number): { left: string; width: string } {
  return { left: percent(first / count), width: percent((last + 1 - first) / count) };
}

/** Lies over a chart of bins: point to read one, click to open it, drag to brush. The keyboard does all three. */
export function BinCursor({ label, counts, describe, verb, onOpen, onBrush }: BinCursorProps): ReactNode {
  const showTip = useTooltip();
  const [cursor, setCursor] = useState<{ anchor: number; head: number }>();
  const press = useRef<{ x: number; dragging: boolean }>(undefined);
  const tapped = useRef<number>(undefined);
  const last = counts.length - 1;
  const clamp = (bin: number): number => Math.max(0, Math.min(last, bin));
  const head = clamp(cursor?.head ?? 0);
  const span = ordered(clamp(cursor?.anchor ?? 0), head);

  function moveCursor(area: Element, anchor: number, to: number, hint: string): void {
    const { left, width, top } = area.getBoundingClientRect();
    setCursor({ anchor, head: to });
    showTip({ text: describe(ordered(anchor, to)), hint, x: left + ((to + 0.5) / counts.length) * width, y: top });
  }

  function reset(): void {
    press.current = undefined;
    tapped.current = undefined;
    setCursor(undefined);
    showTip(undefined);
  }

  function binAt(area: Element, x: number): number {
    const { left, width } = area.getBoundingClientRect();
    return clamp(Math.floor(((x - left) / width) * counts.length));
  }

  function pointAtNearest({ currentTarget: area, clientX: x, pointerType }: PointerEvent, hint: string): number {
    const exact = binAt(area, x);
    const reach = Math.floor(
      ((pointerType === "touch" ? TOUCH_TOLERANCE : CLICK_TOLERANCE) * counts.length) / area.clientWidth,
    );
    const nearby = Array.from({ length: reach + 1 }, (_, step) => [exact - step, exact + step]).flat();
    const bin = nearby.find((each) => counts[each] > 0) ?? exact;
    moveCursor(area, bin, bin, hint);
    return bin;
  }

  function onPointerMove(event: PointerEvent): void {
    const { currentTarget: area, clientX: x } = event;
    if (press.current === undefined) return void pointAtNearest(event, `Click to list, drag to ${verb}`);
    press.current.dragging ||= Math.abs(x - press.current.x) > CLICK_TOLERANCE;
    if (press.current.dragging) moveCursor(area, binAt(area, press.current.x), binAt(area, x), `Let go to ${verb}`);
  }

  function onPointerUp(event: PointerEvent): void {
    const { currentTarget: area, clientX: x } = event;
    const pressed = press.current;
    press.current = undefined;
    if (pressed === undefined) return;
    if (pressed.dragging) {
      reset();
      return onBrush(ordered(binAt(area, pressed.x), binAt(area, x)));
    }
    // A finger cannot hover, so its first tap reads the bin and its second opens it.
    const bin = pointAtNearest(event, `Tap again to list, drag to ${verb}`);
    if (event.pointerType !== "touch" || bin === tapped.current) onOpen(bin);
    else tapped.current = bin;
  }

  const keyboardHint = `Enter lists; Shift and arrows, then Space, to ${verb}`;

  function onKeyDown(event: KeyboardEvent): void {
    if (event.altKey || event.metaKey) return;
    const pageStep = Math.ceil(counts.length / 20);
    const steps = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1, PageUp: pageStep, PageDown: -pageStep };
    const step = new Map(Object.entries({ ...steps, Home: -last, End: last })).get(event.key);
    if (step !== undefined) {
      const to = clamp(head + step);
      moveCursor(event.currentTarget, event.shiftKey ? clamp(cursor?.anchor ?? head) : to, to, keyboardHint);
    } else if (event.key === "Enter" && span[0] === span[1]) onOpen(head);
    else if (event.key === "Enter" || event.key === " ") {
      reset();
      onBrush(span);
    } else return;
    event.preventDefault();
  }

  return (
    <div
      className={styles.cursorArea}
      role="slider"
      tabIndex={0}
      aria-label={label}
      aria-description={keyboardHint}
      aria-valuemin={0}
      aria-valuemax={last}
      aria-valuenow={head}
      aria-valuetext={describe(span)}
      onPointerDown={(event) => {
        if (event.button !== 0) return;
        event.currentTarget.setPointerCapture(event.pointerId);
        press.current = { x: event.clientX, dragging: false };
      }}
      onPointerMove={onPointerMove}
      onPointerUp={onPointerUp}
      onPointerCancel={reset}
      onPointerLeave={(event) => event.pointerType !== "touch" && reset()}
      onFocus={({ currentTarget: area }) =>
        area.matches(":focus-visible") && moveCursor(area, head, head, keyboardHint)
      }
      onBlur={reset}
      onKeyDown={onKeyDown}
    >
      {cursor && <div className={styles.cursor} style={spanStyle(span, counts.length)} />}
    </div>
  );
}
