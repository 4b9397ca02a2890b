import type { ReactNode } from "react";
import { isPast } from "../../_lib/urls.ts";
import { pageUrl } from "../../_server/api.ts";
import { SiteLink } from "../ui/navigation.tsx";
import { EmptyState } from "../ui/states.tsx";

/** What a page about heroes shows when there are none. */
export async function NoHeroes(): Promise<ReactNode> {
  if (isPast((await pageUrl()).searchParams)) {
    return (
      <EmptyState title="No heroes at this moment" sound="Shhh…" wholePage>
        <p>The store held none at the time you are viewing. Step to a later transaction, or return to the present.</p>
      </EmptyState>
    );
  }
  return (
    <EmptyState title="No heroes yet" sound="Shhh…" wholePage>
      <p>Load some, and this page fills in by itself.</p>
      <pre style={{ textAlign: "left" }}>
        {"# the bundled heroes\nnpm run seed\n\n# or the public data set\nnpm run seed -- --download"}
      </pre>
      <SiteLink href="/data" className="button">
        Or bring a table of your own
      </SiteLink>
    </EmptyState>
  );
}
