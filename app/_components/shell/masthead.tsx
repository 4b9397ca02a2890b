import type { ReactNode } from "react";
import { isRouteError, read } from "../../_server/api.ts";
import { SiteLink } from "../navigation.tsx";
import { LiveRefresh } from "./live-refresh.tsx";
import { MainMenu } from "./main-menu.tsx";
import { MomentPicker } from "./moment-picker.tsx";
import { PastBanner } from "./past-banner.tsx";
import { SearchBox } from "./search-box.tsx";
import styles from "./shell.module.css";
import { ThemeToggle } from "./theme-toggle.tsx";

/** The id of the last transaction, -1 while there is none. Undefined if the visitor may not read, or storage is down. */
async function latestTransaction(): Promise<number | undefined> {
  try {
    return (await read("transactions", { query: { limit: 1 } })).total - 1;
  } catch (thrown) {
    if (isRouteError(thrown)) return undefined;
    throw thrown;
  }
}

export async function Masthead(): Promise<ReactNode> {
  const [session, latest] = await Promise.all([read("session"), latestTransaction()]);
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
        <search className={styles.search}>
          <SearchBox />
        </search>
        <div className={styles.tools}>
          {session["takes-token"] && (
            <SiteLink href="/sign-in" className="button small">
              {session.user === null ? "Sign in" : "Account"}
            </SiteLink>
          )}
          <MomentPicker />
          <ThemeToggle />
        </div>
      </div>
      <PastBanner latest={latest ?? -1} />
      {latest !== undefined && <LiveRefresh latest={latest} />}
    </header>
  );
}
