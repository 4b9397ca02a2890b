import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { WriteLink } from "../../../_components/editing/access.tsx";
import { loadHistory, Revisions } from "../../../_components/resource/history/member-history.tsx";
import { FieldValues } from "../../../_components/resource/result-table.tsx";
import { SiteLink } from "../../../_components/ui/navigation.tsx";
import { PageHeader, Section } from "../../../_components/ui/page-parts.tsx";
import { withRouteErrors } from "../../../_components/shell/route-errors.tsx";
import { editPage, listPage, memberTitle, valuesAt } from "../../../_lib/members.ts";
import { toParams } from "../../../_lib/urls.ts";
import { read } from "../../../_server/api.ts";
import { ifFound } from "../../../_server/members.ts";
import styles from "../../data.module.css";
import { rowParams, type RowPageProps, rowTitle } from "./row-params.ts";

/** A value longer than this gets a line to itself. */
const LONG = 90;

export async function generateMetadata(props: RowPageProps): Promise<Metadata> {
  return { title: await rowTitle(props) };
}

async function RowPage(props: RowPageProps): Promise<ReactNode> {
  const { resource, key } = await rowParams(props);
  const item = (await ifFound(read("getMember", { params: { resource: resource.name, key } }))) ?? notFound();
  const history = await loadHistory(resource, key, toParams(await props.searchParams));
  return (
    <>
      <PageHeader
        kicker="One row"
        title={memberTitle(resource, key)}
        actions={<WriteLink href={editPage(resource, key)}>Edit</WriteLink>}
      >
        From <SiteLink href={listPage(resource)}>{resource.name}</SiteLink>.
      </PageHeader>
      <dl className={`panel columns ${styles.row}`}>
        {resource.fields.map((field) => (
          <div key={field.name} data-long={valuesAt(item, field.name).join().length > LONG || undefined}>
            <dt className="eyebrow">{field.label}</dt>
            <dd>
              <FieldValues item={item} field={field} exact />
            </dd>
          </div>
        ))}
      </dl>
      <Section title="History">
        <Revisions history={history} />
      </Section>
    </>
  );
}

export default withRouteErrors(RowPage);
