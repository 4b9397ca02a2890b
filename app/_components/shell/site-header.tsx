import type { ReactNode } from "react";
import { read } from "../../_server/api.ts";
import { leadingTables } from "../../_server/members.ts";
import { SiteLink } from "../ui/navigation.tsx";
import { unlessRouteError } from "./route-errors.tsx";
import { AccountLink } from "./account-link.tsx";
import { AsOfPicker } from "./as-of-picker.tsx";
import { LiveRefresh } from "./live-refresh.tsx";
import { MainMenu } from "./main-menu.tsx";
import { PastBanner } from "./past-banner.tsx";
import { SearchBox } from "./search-box.tsx";
import styles from "./shell.module.css";
import { ThemeToggle } from "./theme-toggle.tsx";

export async function SiteHeader(): Promise<ReactNode> {
  // The user may not be allowed to read, or storage may be down.
  const [session, log, tables] = await Promise.all([
    read("session"),
    // Giving a time keeps the page's `tx-id` from applying, so that a page of the past still counts the whole log.
    unlessRouteError(read("transactions", { query: { limit: 1, "valid-time": new Date().toISOString() } })),
    unlessRouteError(leadingTables()),
  ]);
  const latest = (log?.total ?? 0) - 1;
  return (
    <header className={styles.header}>
      <a href="#content" className={`button primary ${styles.skip}`}>
        Skip to content
      </a>
      <div className={`page-width ${styles.bar}`}>
        <SiteLink href="/dashboard" className={styles.wordmark}>
          <svg viewBox="0 0 32 32" width="34" height="34" aria-hidden="true">
            <path d="M16 1.5 29 5v11c0 7-5.5 12-13 14.5C8.5 28 3 23 3 16V5Z" />
            <path d="M19 6 9.5 17.5H15L13 26l9.5-12H17Z" />
          </svg>
          <span>Hero Explorer</span>
        </SiteLink>
        <MainMenu tables={tables?.map(({ name }) => name) ?? []} />
        <search className={styles.search}>
          <SearchBox placeholder={tables?.length ? "Search your tables…" : "Hero, power, team…"} />
        </search>
        <div className={styles.tools}>
          {(session["takes-token"] || session["has-provider"]) && <AccountLink name={session.name} />}
          <AsOfPicker />
          <ThemeToggle />
        </div>
      </div>
      <PastBanner latest={latest} />
      {log && <LiveRefresh latest={latest} />}
    </header>
  );
}
