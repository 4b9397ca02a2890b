"use client";

import type { ReactNode } from "react";
import { THEME_COOKIE } from "../../_lib/theme.ts";
import styles from "./shell.module.css";

const YEAR_SECONDS = 365 * 24 * 60 * 60;

/** Switching back to the system's theme forgets the choice, so that the site follows the system again. */
function toggleTheme(): void {
  const { dataset } = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const next = (dataset.theme ?? system) === "dark" ? "light" : "dark";
  if (next === system) delete dataset.theme;
  else dataset.theme = next;
  document.cookie = `${THEME_COOKIE}=${next}; path=/; samesite=lax; max-age=${next === system ? 0 : YEAR_SECONDS}`;
}

export function ThemeToggle(): ReactNode {
  const label = "Switch between light and dark";
  return (
    <button type="button" className={styles.iconButton} aria-label={label} title={label} onClick={toggleTheme}>
      <svg viewBox="0 0 20 20" aria-hidden="true">
        <circle cx="10" cy="10" r="8" />
        <path d="M10 2a8 8 0 0 1 0 16Z" fill="currentColor" />
      </svg>
    </button>
  );
}
