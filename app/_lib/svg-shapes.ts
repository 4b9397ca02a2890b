// SVG paths on a square of 100 by 100, for emblems and speech balloons.
export const CENTRE = 50;

export function onCircle(turn: number, radius: number): string {
  const angle = turn * 2 * Math.PI;
  return `${(CENTRE + radius * Math.sin(angle)).toFixed(1)} ${(CENTRE - radius * Math.cos(angle)).toFixed(1)}`;
}

export function repeat(count: number, draw: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => draw(index)).join("");
}

/** A star whose points lie on the outer radius and whose notches lie on the inner one. */
export function burst(points: number, outer: number, inner: number): string {
  return `${repeat(2 * points, (i) => (i === 0 ? "M" : "L") + onCircle(i / (2 * points), i % 2 ? inner : outer))}Z`;
}

export function disc(x: number, y: number, radius: number): string {
  return `M${x - radius} ${y}a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0Z`;
}
