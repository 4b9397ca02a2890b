/** The choice is a cookie so that the server renders it, with no flash of the other theme. */
export const THEME_COOKIE = "hero-explorer-theme";

export function parseTheme(text: string | undefined): "light" | "dark" | undefined {
  return text === "light" || text === "dark" ? text : undefined;
}
