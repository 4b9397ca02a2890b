import type { ReactNode } from "react";
import { SiteLink } from "../navigation.tsx";
import { MainMenu } from "./main-menu.tsx";
import styles from "./shell.module.css";
import { ThemeToggle } from "./theme-toggle.tsx";

export function Masthead(): ReactNode {
  return (
    <header className={styles.masthead}>
      <a href="#content" className={`button primary ${styles.skip}`}>
        Skip to content
      </a>
      <div className={`page-width ${styles.bar}`}>
        <SiteLink href="/dashboard" className={styles.wordmark}>
          <svg viewBox="0 0 32 32" width="34" height="34" aria-hidden="true">
            <path d="M16 1.5 29 5v11c0 7-5.5 12-13 14.5C8.5 28 3 23 3 16V5Z" />
            <path d="M19 6 9.5 17.5H15L13 26l9.5-12H17Z" />
          </svg>
          Hero Explorer
        </SiteLink>
        <MainMenu />
        <div className={styles.tools}>
          <ThemeToggle />
        </div>
      </div>
    </header>
  );
}
