import type { Metadata } from "next";
import type { ReactNode } from "react";
import { Figures, PageHeader, Section } from "../_components/ui/page-parts.tsx";
import { withRouteErrors } from "../_components/shell/route-errors.tsx";
import { formatNumber } from "../_lib/format.ts";
import { type PageProps, toParams } from "../_lib/urls.ts";
import { read } from "../_server/api.ts";
import { DatasetsSection } from "./datasets-section.tsx";
import { LoadReport } from "./load-report.tsx";
import { factsIn, SchemaSection } from "./schema-section.tsx";
import { SourcesSection } from "./sources-section.tsx";

export const metadata: Metadata = {
  title: "Data",
  description: "Where the heroes come from, what was cleaned on the way in, and tables of your own.",
};

async function DataPage({ searchParams }: PageProps): Promise<ReactNode> {
  const params = toParams(await searchParams);
  const [{ items: datasets }, { items: files }, { attributes }] = await Promise.all([
    read("datasets"),
    read("loads"),
    read("vocabulary"),
  ]);
  const notes = files.flatMap((file) => Object.values(file.notes)).reduce((sum, count) => sum + count, 0);
  const figures = [
    ["Your tables", datasets.length, "#tables"],
    ["Hero files", files.length, "#sources"],
    ["Load notes", notes, "#report"],
    ["Attributes", attributes.length, "#schema"],
    ["Facts", factsIn(attributes), "#schema"],
  ] as const;
  return (
    <>
      <PageHeader kicker="Behind the panels" title="The data">
        Where every figure comes from, what was cleaned on the way in, and room for tables of your own.
      </PageHeader>
      <Figures
        figures={figures.map(([label, count, href]) => ({ label, value: <a href={href}>{formatNumber(count)}</a> }))}
      />
      <DatasetsSection datasets={datasets} />
      <SourcesSection files={files} />
      <Section
        id="report"
        title="The load report"
        lead="What was dropped, corrected, assumed or kept as a namesake while the hero files were read, and where."
      >
        <LoadReport files={files} params={params} />
      </Section>
      <SchemaSection attributes={attributes} datasets={datasets.map(({ name }) => name)} />
    </>
  );
}

export default withRouteErrors(DataPage);
