import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { joinList } from "../../../lib/resources/model/filter-syntax.ts";
import type { ResourceDescription } from "../../../lib/resources/model/shapes.ts";
import { historyPage, memberTitle } from "../../_lib/members.ts";
import { read } from "../../_server/api.ts";
import { ifFound } from "../../_server/members.ts";
import { SiteLink } from "../ui/navigation.tsx";
import { PageHeader } from "../ui/page-parts.tsx";
import { WritersOnly } from "./access.tsx";
import { fieldsIn, formLayout } from "./form-layout.ts";
import { MemberForm } from "./member-form.tsx";

/** The page that edits a member. `figure` stands beside its title. */
export async function editView(resource: ResourceDescription, key: string, figure?: ReactNode): Promise<ReactNode> {
  const layout = formLayout(resource);
  const query = { fields: joinList(fieldsIn(layout).map(({ name }) => name)) };
  const item = await ifFound(read("getMember", { params: { resource: resource.name, key }, query }));
  if (item === undefined) notFound();
  return (
    <>
      <PageHeader kicker="Rewrite" title={`Edit ${memberTitle(resource, key)}`} figure={figure}>
        Every save is kept in the <SiteLink href={historyPage(resource, key)}>history</SiteLink>, and can be undone.
      </PageHeader>
      <WritersOnly to="edit">
        <MemberForm key={key} resource={resource} layout={layout} member={{ key, item }} />
      </WritersOnly>
    </>
  );
}
