import type { ReactNode } from "react";
import { NoHeroes } from "../_components/hero/no-heroes.tsx";
import { SiteLink } from "../_components/ui/navigation.tsx";
import { PageHeader, Section } from "../_components/ui/page-parts.tsx";
import { leadingTables } from "../_server/members.ts";
import { DatasetCards } from "../data/dataset-cards.tsx";

/** The dashboard of a store without heroes: its tables, if it has any. */
export async function TablesOverview(): Promise<ReactNode> {
  const tables = await leadingTables();
  if (tables.length === 0) return <NoHeroes />;
  const actions = (
    <SiteLink href="/data#tables" className="button">
      Import or update a table
    </SiteLink>
  );
  return (
    <>
      <PageHeader kicker="Dashboard" title="Your tables" actions={actions}>
        Each has a page of charts, search, history and a REST API.
      </PageHeader>
      <Section title="Choose one">
        <DatasetCards datasets={tables} />
      </Section>
    </>
  );
}
