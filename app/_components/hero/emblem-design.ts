import { burst, CENTRE, disc, onCircle, repeat } from "../../_lib/svg-shapes.ts";

export const OUTLINES: readonly string[] = [
  disc(CENTRE, CENTRE, 44),
  "M50 5 89 16V50C89 73 72 88 50 96 28 88 11 73 11 50V16Z",
  "M24 13H76L97 41 50 95 3 41Z",
  "M50 3 91 26.5V73.5L50 97 9 73.5V26.5Z",
  burst(12, 48, 38),
  "M50 2 98 50 50 98 2 50Z",
  "M12 9H88V72L50 95 12 72Z",
  "M32 7H68L93 32V68L68 93H32L7 68V32Z",
  "M9 8Q30 20 50 6 70 20 91 8 97 72 50 96 3 72 9 8Z",
];

export const PATTERNS: readonly string[] = [
  repeat(10, (i) => `M50 50L${onCircle(i / 10, 75)}L${onCircle((i + 0.5) / 10, 75)}Z`),
  repeat(60, (i) =>
    disc((i % 10) * 11 + (Math.floor(i / 10) % 2) * 5.5, 44 + Math.floor(i / 10) * 10, 1.5 + Math.floor(i / 10) * 0.75),
  ),
  "M50 0H100V100H50Z",
  "M0 0H50V100H100V50H0Z",
  repeat(3, (i) => `M0 ${i * 32 - 14}l50 30 50-30v16l-50 30-50-30Z`),
  repeat(5, (i) => `M${i * 40 - 90} 100l100-100h20l-100 100Z`),
  "M74-6 14 58H44L26 108 88 40H57Z",
  disc(CENTRE, CENTRE, 31),
  burst(5, 56, 26),
  "M0 100 100 0V100Z",
];

/** Pairs of colours: the background, and the pattern on it. */
const INKS: readonly (readonly [string, string])[] = [
  ["#d7322a", "#f5a623"],
  ["#1c5fb0", "#e03c31"],
  ["#14366e", "#3f9be0"],
  ["#0b7d5c", "#8cc63f"],
  ["#5b3a94", "#d9539b"],
  ["#2a2a33", "#f2b705"],
  ["#ee6c1e", "#ffc93c"],
  ["#087f8c", "#5fd0c5"],
  ["#8f1d2c", "#e8503a"],
  ["#5b3a94", "#63b946"],
  ["#1c5fb0", "#ffc93c"],
  ["#2a2a33", "#d7322a"],
  ["#c92f7b", "#ff9d7a"],
  ["#47566b", "#a9c3d9"],
];

interface EmblemDesign {
  /** Indexes into OUTLINES and PATTERNS. */
  readonly outline: number;
  readonly pattern: number;
  readonly inks: readonly [string, string];
  readonly monogram: string;
}

/** FNV-1a, with a last mix so that similar names land far apart. */
function hash(text: string): number {
  let state = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) state = Math.imul(state ^ text.charCodeAt(i), 0x01000193);
  return Math.imul(state ^ (state >>> 15), 0x85ebca6b) >>> 4;
}

function monogramOf(name: string): string {
  const words = name.replace(/['’]/g, "").match(/[\p{L}\p{N}][\p{L}\p{N}\p{M}]*/gu) ?? ["?"];
  const significant = words.filter((word) => !/^(the|of|[IVX]{2,})$/i.test(word));
  return (significant.length > 0 ? significant : words)
    .slice(0, 2)
    .map(([initial]) => initial)
    .join("");
}

export function designEmblem(name: string): EmblemDesign {
  const pick = (part: string, choices: readonly unknown[]): number => hash(`${part}:${name}`) % choices.length;
  return {
    outline: pick("outline", OUTLINES),
    pattern: pick("pattern", PATTERNS),
    inks: INKS[pick("inks", INKS)],
    monogram: monogramOf(name),
  };
}
