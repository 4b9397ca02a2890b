import type { Metadata } from "next";
import type { ReactNode } from "react";
import { SiteLink } from "./_components/ui/navigation.tsx";
import { PageHeader } from "./_components/ui/page-parts.tsx";
import { SwaggerUi } from "./_swagger/swagger-ui.tsx";

export const metadata: Metadata = { title: { absolute: "API · Hero Explorer" } };

export default function ApiPage(): ReactNode {
  return (
    <>
      <PageHeader
        kicker="The API"
        title="Every route, ready to try"
        actions={
          <>
            <SiteLink href="/dashboard" className="button primary">
              Explore the heroes
            </SiteLink>
            <a href="/swagger.json" className="button">
              OpenAPI document
            </a>
          </>
        }
      >
        All that the site shows comes from these routes. Open one and press “Try it out”.
      </PageHeader>
      <SwaggerUi />
    </>
  );
}
