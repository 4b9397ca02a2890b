"use client";

import { usePathname } from "next/navigation";
import type { ReactNode } from "react";
import { SiteLink } from "../ui/navigation.tsx";
import styles from "./shell.module.css";

const PAGES = [
  ["Dashboard", "/dashboard"],
  ["Heroes", "/heroes"],
  ["Powers", "/powers"],
  ["Compare", "/compare"],
  ["Timeline", "/timeline"],
  ["Data", "/data"],
  ["Workbench", "/workbench"],
  ["Learn", "/learn"],
  ["API", "/"],
];

export function MainMenu(): ReactNode {
  const section = `/${usePathname().split("/")[1]}`;
  return (
    <nav aria-label="Main" className={styles.menu}>
      {PAGES.map(([label, href]) => (
        <SiteLink key={href} href={href} aria-current={href === section ? "page" : undefined}>
          {label}
        </SiteLink>
      ))}
    </nav>
  );
}
