import type { Metadata } from "next";
import type { ReactNode } from "react";
import { SiteLink } from "../_components/ui/navigation.tsx";
import { PageHeader } from "../_components/ui/page-parts.tsx";
import { withRouteErrors } from "../_components/shell/route-errors.tsx";
import { read } from "../_server/api.ts";
import { writeRestriction } from "../_server/members.ts";
import { Workbench } from "./workbench.tsx";

export const metadata: Metadata = {
  title: "Workbench",
  description: "Write Datalog against the live database or its past, and see the result as a table, chart or graph.",
};

async function WorkbenchPage(): Promise<ReactNode> {
  const [vocabulary, gallery, saved, restriction] = await Promise.all([
    read("vocabulary"),
    read("namedQueries"),
    read("listSavedQueries"),
    writeRestriction(),
  ]);
  return (
    <>
      <PageHeader kicker="Workbench" title="Ask anything">
        Write Datalog against the live database, or its past. New to it?{" "}
        <SiteLink href="/learn">Take the course</SiteLink>.
      </PageHeader>
      <Workbench vocabulary={vocabulary} gallery={gallery.items} saved={saved.items} canWrite={!restriction} />
    </>
  );
}

export default withRouteErrors(WorkbenchPage);
