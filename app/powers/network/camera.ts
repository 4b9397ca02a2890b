import { max, min } from "d3-array";

interface Circle {
  readonly x: number;
  readonly y: number;
  readonly radius: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** The zoom factor, and the point of the layout at the centre of the screen. It does not depend on the screen's size. */
export interface View {
  readonly zoom: number;
  readonly x: number;
  readonly y: number;
}

export const MAX_ZOOM = 12;
/** Pixels around the whole drawing, where the outer labels go. */
const MARGIN = 34;
const MAX_FIT_SCALE = 3;

export const printView = ({ zoom, x, y }: View): string | null =>
  zoom <= 1 ? null : [zoom.toFixed(2), x.toFixed(1), y.toFixed(1)].map(Number).join();

export function parseView(text: string | null): View | undefined {
  const numbers = text?.split(",").map(Number) ?? [];
  const [zoom, x, y] = numbers;
  return numbers.length === 3 && numbers.every(Number.isFinite) ? { zoom, x, y } : undefined;
}

const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(most, value));

/** Shows a wide layout on a screen: all of it at zoom 1, and turned upright if the screen is. */
export class Camera {
  readonly size: Size;
  readonly view: View;
  /** Pixels to a unit of the layout. */
  readonly scale: number;
  private readonly islands: readonly Circle[];
  private readonly upright: boolean;
  private readonly middle: readonly [number, number];

  constructor(islands: readonly Circle[], size: Size, view?: View) {
    const [across, down] = (["x", "y"] as const).map((axis) => {
      const from = min(islands, (island) => island[axis] - island.radius) ?? 0;
      const to = max(islands, (island) => island[axis] + island.radius) ?? 1;
      return { middle: (from + to) / 2, length: to - from };
    });
    this.islands = islands;
    this.size = size;
    this.upright = size.height > size.width;
    this.middle = [across.middle, down.middle];
    const [wide, high] = this.turned(size.width, size.height);
    const [roomAcross, roomDown] = this.turned(size.width - MARGIN / 2, size.height - 2 * MARGIN);
    const fit = Math.min(MAX_FIT_SCALE, roomAcross / across.length, roomDown / down.length);
    const zoom = clamp(view?.zoom ?? 1, 1, MAX_ZOOM);
    this.scale = fit * zoom;
    const within = (axis: 0 | 1, wanted = this.middle[axis]): number => {
      const reach = (([wide, high][axis] / fit) * (1 - 1 / zoom)) / 2;
      return clamp(wanted, this.middle[axis] - reach, this.middle[axis] + reach);
    };
    this.view = { zoom, x: within(0, view?.x), y: within(1, view?.y) };
  }

  /** Where a point of the layout is on the screen. */
  project({ x, y }: { x: number; y: number }): [x: number, y: number] {
    const [across, down] = this.turned((x - this.view.x) * this.scale, (y - this.view.y) * this.scale);
    return [this.size.width / 2 + across, this.size.height / 2 + down];
  }

  /** The view after moving the middle by some pixels and magnifying. */
  moved(right: number, down: number, factor = 1): View {
    const [x, y] = this.turned(right / this.scale, down / this.scale);
    const wanted = { zoom: this.view.zoom * factor, x: this.view.x + x, y: this.view.y + y };
    return new Camera(this.islands, this.size, wanted).view;
  }

  /** The view that a circle fills. */
  framing({ x, y, radius }: Circle): View {
    const room = Math.min(this.size.width, this.size.height) / 2 - MARGIN;
    return { zoom: (room / radius / this.scale) * this.view.zoom, x, y };
  }

  /** The same camera looking at everything, which is the plane that D3's zoom transforms. */
  whole(): Camera {
    return new Camera(this.islands, this.size);
  }

  private turned(x: number, y: number): [number, number] {
    return this.upright ? [y, x] : [x, y];
  }
}
