"use client";

import { usePathname } from "next/navigation";
import { type ReactNode, useEffect, useRef } from "react";
import { listPage } from "../../_lib/members.ts";
import { SiteLink } from "../ui/navigation.tsx";
import styles from "./shell.module.css";

const HERO_PAGES = [
  ["Heroes", "/heroes"],
  ["Powers", "/powers"],
  ["Teams", "/teams"],
  ["Compare", "/compare"],
  ["Timeline", "/timeline"],
];

const OTHER_PAGES = [
  ["Data", "/data"],
  ["Workbench", "/workbench"],
  ["Learn", "/learn"],
  ["API", "/"],
];

const MOST_TABLES = 3;
const LONGEST_LABEL = 16;

const tablePage = (name: string): string[] => [
  name.length > LONGEST_LABEL ? `${name.slice(0, LONGEST_LABEL - 1)}…` : name,
  listPage({ name }),
];

/** `tables` take the place of the hero pages, in a store that has no heroes. */
export function MainMenu({ tables }: { tables: readonly string[] }): ReactNode {
  const leading = tables.length > 0 ? tables.slice(0, MOST_TABLES).map(tablePage) : HERO_PAGES;
  const pages = [["Dashboard", "/dashboard"], ...leading, ...OTHER_PAGES];
  const [, first, second] = usePathname().split("/");
  const table = pages.find(([, href]) => href === `/${first}/${second}`)?.[1];
  const section = table ?? (first === "team-builder" ? "/teams" : `/${first}`);
  const menu = useRef<HTMLElement>(null);
  // On a phone the menu is one line that scrolls sideways, and the current page may be beyond its edge.
  useEffect(() => {
    const current = menu.current?.querySelector<HTMLElement>("[aria-current]");
    if (current)
      menu.current?.scrollTo({ left: current.offsetLeft - (menu.current.clientWidth - current.clientWidth) / 2 });
  }, [section]);
  return (
    <nav ref={menu} aria-label="Main" className={styles.menu}>
      {pages.map(([label, href]) => (
        <SiteLink key={href} href={href} aria-current={href === section ? "page" : undefined}>
          {label}
        </SiteLink>
      ))}
    </nav>
  );
}
