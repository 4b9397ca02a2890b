import { select } from "d3-selection";
import { type D3ZoomEvent, zoom, type ZoomBehavior, zoomIdentity } from "d3-zoom";
import { type RefObject, useEffect, useEffectEvent, useRef } from "react";
import { type Camera, MAX_ZOOM, type View } from "./camera.ts";

/** Dragging, pinching, double-clicking and the wheel, by D3. D3 only reports the new view; React keeps the state. */
export function useGestures(
  target: RefObject<SVGSVGElement | null>,
  camera: Camera,
  onView: (view: View) => void,
): void {
  const behaviour = useRef<ZoomBehavior<SVGSVGElement, unknown>>(null);
  const gesturing = useRef(false);
  const { width, height } = camera.size;

  const report = useEffectEvent(({ transform, sourceEvent }: D3ZoomEvent<SVGSVGElement, unknown>) => {
    if (!sourceEvent) return;
    const [x, y] = transform.invert([width / 2, height / 2]);
    onView(camera.whole().moved(x - width / 2, y - height / 2, transform.k));
  });

  // The page must still scroll past the chart: the wheel zooms only while the chart has the focus, and one
  // finger drags only while it is zoomed in.
  const acceptsEvent = useEffectEvent((event: MouseEvent | TouchEvent): boolean => {
    if ("touches" in event) return event.touches.length > 1 || camera.view.zoom > 1;
    if (event.type === "wheel") return event.ctrlKey || event.metaKey || !!target.current?.matches(":focus-within");
    return event.button === 0;
  });

  useEffect(() => {
    if (target.current === null) return;
    const svg = select(target.current);
    behaviour.current = zoom<SVGSVGElement, unknown>()
      .scaleExtent([1, MAX_ZOOM])
      .translateExtent([
        [0, 0],
        [width, height],
      ])
      .duration(0)
      .clickDistance(4)
      .filter((event: MouseEvent | TouchEvent) => acceptsEvent(event))
      .on("start", () => (gesturing.current = true))
      .on("zoom", (event: D3ZoomEvent<SVGSVGElement, unknown>) => report(event))
      .on("end", () => (gesturing.current = false));
    svg.call(behaviour.current);
    return () => void svg.on(".zoom", null);
  }, [target, width, height]);

  useEffect(() => {
    if (target.current === null || gesturing.current) return;
    const [x, y] = camera.whole().project(camera.view);
    const transform = zoomIdentity
      .translate(width / 2, height / 2)
      .scale(camera.view.zoom)
      .translate(-x, -y);
    behaviour.current?.transform(select(target.current), transform);
  }, [target, camera, width, height]);
}
