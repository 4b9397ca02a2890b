"use client";

import { usePathname, useSearchParams } from "next/navigation";
import type { ReactNode } from "react";
import { SiteLink } from "../ui/navigation.tsx";
import styles from "./account-link.module.css";

/** Shows who is signed in, or offers to sign in and come back to this page. */
export function AccountLink({ name }: { name: string | null }): ReactNode {
  const [pathname, search] = [usePathname(), useSearchParams().toString()];
  if (name === null) {
    const query = `?return-to=${encodeURIComponent(pathname + (search && `?${search}`))}`;
    return (
      <SiteLink href={pathname === "/sign-in" ? pathname : `/sign-in${query}`} className={styles.account}>
        Sign in
      </SiteLink>
    );
  }
  const label = `Signed in as ${name}`;
  return (
    <SiteLink href="/sign-in" className={styles.account} title={label}>
      <span className="visually-hidden">{label}</span>
      {/* The header has no room for an address's domain. */}
      <span className={styles.name} aria-hidden="true">
        {name.replace(/(?<=.)@.*/, "")}
      </span>
    </SiteLink>
  );
}
