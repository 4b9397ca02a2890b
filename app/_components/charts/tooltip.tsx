"use client";

import {
  createContext,
  type KeyboardEvent,
  type ReactNode,
  type SyntheticEvent,
  useContext,
  useEffect,
  useLayoutEffect,
  useRef,
  useState,
} from "react";
import styles from "./frame.module.css";

interface Tip {
  /** The first line is the heading. */
  readonly text: string;
  /** What can be done with the mark, in small print. */
  readonly hint?: string;
  /** The point that it describes, in viewport coordinates. */
  readonly x: number;
  readonly y: number;
}

const MARGIN = 10;
const STEPS: Readonly<Record<string, number>> = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

const TipContext = createContext<(tip: Tip | undefined) => void>(() => undefined);

/** For a chart that finds the mark under the pointer itself. Others give each mark a `data-tip`. */
export function useTooltip(): (tip: Tip | undefined) => void {
  return useContext(TipContext);
}

function Tooltip({ text, hint, x, y }: Tip): ReactNode {
  const ref = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (ref.current === null) return;
    const { offsetWidth: width, offsetHeight: height, style } = ref.current;
    const furthest = document.documentElement.clientWidth - width - MARGIN;
    style.left = `${Math.max(MARGIN, Math.min(x - width / 2, furthest))}px`;
    style.top = `${y - height > 2 * MARGIN ? y - height - MARGIN : y + 3 * MARGIN}px`;
  }, [text, hint, x, y]);
  const [heading, ...lines] = text.split("\n");
  return (
    <div ref={ref} role="tooltip" className={styles.tooltip}>
      <b>{heading}</b>
      {lines.join("\n")}
      {hint && <small>{hint}</small>}
    </div>
  );
}

function markOf(event: SyntheticEvent): Element | null {
  return event.target instanceof Element ? event.target.closest("[data-tip]") : null;
}

function tipOf(mark: Element): Tip {
  const { left, width, top } = mark.getBoundingClientRect();
  return { text: mark.getAttribute("data-tip") ?? "", x: left + width / 2, y: top };
}

/** Shows the `data-tip` of the mark under the pointer or the focus, and lets the arrow keys walk the marks. */
export function TooltipArea({ children }: { children: ReactNode }): ReactNode {
  const [tip, setTip] = useState<Tip>();
  const area = useRef<HTMLDivElement>(null);

  // Focusing a mark can scroll the page, so a keyboard user's tip moves with the focused element.
  useEffect(() => {
    if (tip === undefined) return;
    const focused = area.current?.querySelector(":focus-visible");
    const before = focused?.getBoundingClientRect();
    const follow = (): void => {
      const after = focused?.getBoundingClientRect();
      const moved = before && after && { ...tip, x: tip.x + after.x - before.x, y: tip.y + after.y - before.y };
      setTip((current) => (current === tip ? moved : current));
    };
    window.addEventListener("scroll", follow, { passive: true, capture: true });
    return () => window.removeEventListener("scroll", follow, { capture: true });
  }, [tip]);

  function show(event: SyntheticEvent): void {
    const mark = markOf(event);
    if (mark !== null) setTip(tipOf(mark));
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === "Escape") setTip(undefined);
    const mark = markOf(event);
    if (mark === null || event.defaultPrevented || event.altKey || !(event.key in STEPS)) return;
    const marks = [...event.currentTarget.querySelectorAll<HTMLElement>("[data-tip]:is([href], [tabindex])")];
    marks[marks.findIndex((each) => each === mark) + STEPS[event.key]]?.focus();
    event.preventDefault();
  }

  return (
    <div
      ref={area}
      onPointerOver={show}
      onPointerOut={(event) => markOf(event) && setTip(undefined)}
      onFocus={show}
      onBlur={() => setTip(undefined)}
      onKeyDown={onKeyDown}
    >
      <TipContext value={setTip}>{children}</TipContext>
      {tip && <Tooltip {...tip} />}
    </div>
  );
}
