import type { ReactNode } from "react";
import { SiteLink } from "../ui/navigation.tsx";
import styles from "./shell.module.css";

export function Footer(): ReactNode {
  return (
    <footer className={`page-width ${styles.footer}`}>
      <p>
        Every figure here is the answer to a Datalog query. <SiteLink href="/learn">Learn to write one</SiteLink>, or
        see <SiteLink href="/data">where the data comes from</SiteLink>.
      </p>
      <p>Characters belong to their publishers. Emblems are generated from their names.</p>
    </footer>
  );
}
