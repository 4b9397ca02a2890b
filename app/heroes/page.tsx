import type { Metadata } from "next";
import type { ReactNode } from "react";
import { WriteLink } from "../_components/editing/access.tsx";
import { NoHeroes } from "../_components/hero/no-heroes.tsx";
import { ResourceExplorer } from "../_components/resource/resource-explorer.tsx";
import { withRouteErrors } from "../_components/shell/route-errors.tsx";
import { SiteLink } from "../_components/ui/navigation.tsx";
import { PageHeader } from "../_components/ui/page-parts.tsx";
import { addPage } from "../_lib/members.ts";
import { pageMetadata } from "../_lib/page-metadata.ts";
import { fieldsNamed } from "../_lib/selection.ts";
import { type PageProps, toParams, withParams } from "../_lib/urls.ts";
import { heroSelection } from "../_server/hero-selection.ts";

export const metadata: Metadata = pageMetadata(
  "Heroes",
  "Search, filter and sort every hero and villain, and export the list.",
  { page: "heroes" },
);

const COLUMNS = ["name", "publisher", "alignment", "race", "height", "weight", "total-power", "debut/year"];
const FACETS = ["publisher", "alignment", "gender", "race", "powers", "team"];

async function HeroesPage({ searchParams }: PageProps): Promise<ReactNode> {
  const params = toParams(await searchParams);
  const selection = await heroSelection(params);
  if (selection === undefined) return <NoHeroes />;
  return (
    <>
      <PageHeader
        kicker="Roll call"
        title="Heroes"
        actions={<WriteLink href={addPage(selection.resource)}>Add a hero</WriteLink>}
      >
        And villains, and those who cannot decide. Find them by any of their names.
      </PageHeader>
      <ResourceExplorer
        selection={selection}
        params={params}
        columns={fieldsNamed(selection.resource, COLUMNS)}
        facets={fieldsNamed(selection.resource, FACETS)}
        memberPath="/heroes"
        searchHint="Search by name, alias or real name"
        actions={
          <SiteLink href={withParams("/dashboard", selection.filters)} className="button small">
            Chart these
          </SiteLink>
        }
      />
    </>
  );
}

export default withRouteErrors(HeroesPage);
