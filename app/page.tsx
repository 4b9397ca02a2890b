import type { Metadata } from "next";
import type { ReactNode } from "react";
import { unlessRouteError } from "./_components/shell/route-errors.tsx";
import { SiteLink } from "./_components/ui/navigation.tsx";
import { PageHeader } from "./_components/ui/page-parts.tsx";
import { leadingTables } from "./_server/members.ts";
import { SwaggerUi } from "./_swagger/swagger-ui.tsx";

export const metadata: Metadata = { title: { absolute: "API · Hero Explorer" } };

export default async function ApiPage(): Promise<ReactNode> {
  const tables = (await unlessRouteError(leadingTables())) ?? [];
  return (
    <>
      <PageHeader
        kicker="The API"
        title="Every route, ready to try"
        actions={
          <>
            <SiteLink href="/dashboard" className="button primary">
              {tables.length > 0 ? "Explore your tables" : "Explore the heroes"}
            </SiteLink>
            <a href="/swagger.json" className="button">
              OpenAPI document
            </a>
          </>
        }
      >
        All that the site shows comes from these routes. Open one and press “Try it out”. The other groups unfold when
        you click them.
      </PageHeader>
      <SwaggerUi />
    </>
  );
}
