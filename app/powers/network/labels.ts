import type { Size } from "./camera.ts";

export interface Label {
  /** The hero whom it names, unless it names an island. */
  readonly node?: number;
  readonly lines: readonly string[];
  /** The middle of the last line's baseline. */
  readonly x: number;
  readonly y: number;
  /** Empty pixels to keep around it. */
  readonly clearance: number;
}

export const LINE_HEIGHT = 14;
/** A generous average, as the text is placed before it can be measured. */
const LETTER_WIDTH = { island: 7, hero: 6.2 };

const halfWidth = ({ node, lines }: Label): number =>
  (Math.max(...lines.map(({ length }) => length)) * LETTER_WIDTH[node === undefined ? "island" : "hero"]) / 2;

/** Takes the labels in order, and keeps each that is on the screen and clear of those already kept. */
export function fitLabels(wanted: readonly Label[], { width, height }: Size): Label[] {
  const kept: { label: Label; left: number; right: number; top: number }[] = [];
  for (const given of wanted) {
    const half = halfWidth(given);
    const top = given.y - given.lines.length * LINE_HEIGHT;
    if (given.x < 0 || given.x > width || top < -2 || given.y > height) continue;
    const x = Math.max(half + 2, Math.min(width - half - 2, given.x));
    const { y, clearance } = given;
    const collides = kept.some(
      (other) =>
        x - half - clearance < other.right &&
        x + half + clearance > other.left &&
        top - clearance < other.label.y &&
        y + clearance > other.top,
    );
    if (!collides) kept.push({ label: { ...given, x }, left: x - half, right: x + half, top });
  }
  return kept.map(({ label }) => label);
}
