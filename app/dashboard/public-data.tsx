import type { ReactNode } from "react";
import { SiteLink } from "../_components/ui/navigation.tsx";
import { read } from "../_server/api.ts";
import styles from "./dashboard.module.css";

/** Offers the public set, until it is loaded. Only its files have a credit. */
export async function PublicData(): Promise<ReactNode> {
  if ((await read("loads")).items.some(({ credit }) => credit !== undefined)) return null;
  return (
    <section aria-labelledby="public-data" className={`panel ${styles.publicData}`}>
      <div className="stack">
        <h2 id="public-data">Get the public data</h2>
        <p className="muted">
          The heroes bundled with Hero Explorer are model-written, and their ratings model-labelled. One command fetches
          and loads the larger public set, first published on Kaggle, even while the server runs.{" "}
          <SiteLink href="/data">See what is loaded now</SiteLink>.
        </p>
      </div>
      <pre>npm run seed -- --download</pre>
    </section>
  );
}
