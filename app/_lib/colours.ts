const data = (name: string): string => `var(--data-${name})`;

/** For marks that stand for no category. */
export const PLAIN_COLOUR = data("ink");

/** For rare and missing values. */
export const OTHER_COLOUR = data("grey");
const SERIES_COLOURS = ["blue", "red", "gold", "green", "purple", "sky", "rose"].map(data);

const FIXED_COLOURS = new Map(
  Object.entries<Record<string, string>>({
    publisher: {
      "Marvel Comics": "red",
      "DC Comics": "blue",
      "Dark Horse Comics": "green",
      "Image Comics": "purple",
      "George Lucas": "gold",
      Lucasfilm: "gold",
      Shueisha: "rose",
      "NBC - Heroes": "sky",
    },
    alignment: { good: "green", bad: "purple", neutral: "gold" },
    gender: { female: "sky", male: "brown" },
  }).map(([field, colours]) => [field, new Map(Object.entries(colours))]),
);

export function hasFixedColours(field: string): boolean {
  return FIXED_COLOURS.has(field);
}

/** The colour that a publisher, an alignment or a gender has on every page. Rare and missing values are grey. */
export function colourOf(field: string, value: string | null | undefined): string {
  const colours = FIXED_COLOURS.get(field);
  if (colours === undefined) return PLAIN_COLOUR;
  const name = colours.get(value ?? "");
  return name === undefined ? OTHER_COLOUR : data(name);
}

/** The colour of the nth of several series that have no fixed colours. */
export function seriesColour(index: number): string {
  return SERIES_COLOURS[index] ?? OTHER_COLOUR;
}
