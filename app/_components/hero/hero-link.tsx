"use client";

import type { ReactNode } from "react";
import { heroHref } from "../../_lib/urls.ts";
import { SiteLink } from "../ui/navigation.tsx";
import { Emblem } from "./emblem.tsx";
import styles from "./hero-link.module.css";

export function HeroLink({ name, size = 28 }: { name: string; size?: number }): ReactNode {
  return (
    <SiteLink href={heroHref(name)} className={styles.link}>
      <Emblem name={name} size={size} />
      <span>{name}</span>
    </SiteLink>
  );
}

/** The whole card is the hero's link; links among `children` still work. */
export function HeroCard({ name, children }: { name: string; children?: ReactNode }): ReactNode {
  return (
    <div className={styles.card}>
      <Emblem name={name} size={56} />
      <div>
        <SiteLink href={heroHref(name)} className={styles.name}>
          {name}
        </SiteLink>
        {children && <div className={styles.detail}>{children}</div>}
      </div>
    </div>
  );
}
