"use client";

import { usePathname } from "next/navigation";
import { type ReactNode, useEffect, useRef } from "react";
import { SiteLink } from "../ui/navigation.tsx";
import styles from "./shell.module.css";

const PAGES = [
  ["Dashboard", "/dashboard"],
  ["Heroes", "/heroes"],
  ["Powers", "/powers"],
  ["Teams", "/teams"],
  ["Compare", "/compare"],
  ["Timeline", "/timeline"],
  ["Data", "/data"],
  ["Workbench", "/workbench"],
  ["Learn", "/learn"],
  ["API", "/"],
];

export function MainMenu(): ReactNode {
  const [, first] = usePathname().split("/");
  const section = first === "team-builder" ? "/teams" : `/${first}`;
  const menu = useRef<HTMLElement>(null);
  // On a phone the menu is one line that scrolls sideways, and the current page may be beyond its edge.
  useEffect(() => {
    const current = menu.current?.querySelector<HTMLElement>("[aria-current]");
    if (current)
      menu.current?.scrollTo({ left: current.offsetLeft - (menu.current.clientWidth - current.clientWidth) / 2 });
  }, [section]);
  return (
    <nav ref={menu} aria-label="Main" className={styles.menu}>
      {PAGES.map(([label, href]) => (
        <SiteLink key={href} href={href} aria-current={href === section ? "page" : undefined}>
          {label}
        </SiteLink>
      ))}
    </nav>
  );
}
