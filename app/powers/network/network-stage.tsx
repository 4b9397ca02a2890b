import { type KeyboardEvent, type ReactNode, useEffect, useRef, useState } from "react";
import type { Network } from "../../../lib/features/heroes/queries/shapes.ts";
import { Camera, MAX_ZOOM, parseView, printView, type Size, type View } from "./camera.ts";
import { NetworkDrawing } from "./network-drawing.tsx";
import styles from "./network.module.css";
import { useGestures } from "./use-gestures.ts";
import { useDebouncedParam } from "./use-debounced-param.ts";

interface StageProps {
  network: Network;
  colours: readonly string[];
  focus: number | undefined;
}

const PAN = 80;
const STEP = 1.6;
const FOCUS_ZOOM = 2;
/** The view that shows everything. A missing view would return to the hero in focus. */
const WHOLE = "1,0,0";

const KEYS: Readonly<Record<string, readonly [right: number, down: number, factor?: number]>> = {
  ArrowLeft: [-PAN, 0],
  ArrowRight: [PAN, 0],
  ArrowUp: [0, -PAN],
  ArrowDown: [0, PAN],
  "+": [0, 0, STEP],
  "=": [0, 0, STEP],
  "-": [0, 0, 1 / STEP],
  "0": [0, 0, 0],
};

function Viewport({ size, ...drawing }: StageProps & { size: Size }): ReactNode {
  const { network, focus } = drawing;
  const svg = useRef<SVGSVGElement>(null);
  const [viewText, setViewText] = useDebouncedParam("zoom");
  const onHero = focus === undefined ? undefined : { ...network.heroes[focus], zoom: FOCUS_ZOOM };
  const camera = new Camera(network.groups, size, parseView(viewText) ?? onHero);
  const onView = (view: View): void => setViewText(printView(view) ?? (onHero ? WHOLE : null));
  useGestures(svg, camera, onView);

  function onKeyDown(event: KeyboardEvent): void {
    // On a hero, the arrow keys go to the next one.
    const walking = event.target !== event.currentTarget && event.key.startsWith("Arrow");
    if (walking || !(event.key in KEYS) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    onView(camera.moved(...KEYS[event.key]));
  }

  const { zoom } = camera.view;
  const buttons = [
    { name: "Zoom in", sign: "+", factor: STEP, disabled: zoom >= MAX_ZOOM },
    { name: "Zoom out", sign: "−", factor: 1 / STEP, disabled: zoom === 1 },
    { name: "Show all", sign: "All", factor: 0, disabled: zoom === 1 },
  ];
  return (
    <>
      <svg
        ref={svg}
        {...size}
        role="group"
        aria-label="Network of heroes. Plus and minus zoom, the arrow keys pan, and zero shows all."
        tabIndex={0}
        onKeyDown={onKeyDown}
        onPointerDown={(event) => event.currentTarget.focus({ preventScroll: true })}
      >
        <NetworkDrawing {...drawing} camera={camera} onView={onView} />
      </svg>
      <div className={styles.zoom}>
        {buttons.map(({ name, sign, factor, disabled }) => (
          <button
            key={name}
            type="button"
            className="button small"
            aria-label={name}
            aria-disabled={disabled}
            onClick={() => onView(camera.moved(0, 0, factor))}
          >
            {sign}
          </button>
        ))}
      </div>
    </>
  );
}

/** The network in a box of any size, with zoom and pan by pointer, touch, keyboard and buttons. */
export function NetworkStage(props: StageProps): ReactNode {
  const box = useRef<HTMLDivElement>(null);
  const [size, setSize] = useState<Size>();
  useEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) =>
      setSize({ width: contentRect.width, height: contentRect.height }),
    );
    if (box.current) observer.observe(box.current);
    return () => observer.disconnect();
  }, []);
  return (
    <div ref={box} className={styles.stage}>
      {size && size.width > 0 && <Viewport {...props} size={size} />}
    </div>
  );
}
