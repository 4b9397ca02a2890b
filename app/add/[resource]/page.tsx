import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { WritersOnly } from "../../_components/editing/access.tsx";
import { formLayout } from "../../_components/editing/form-layout.ts";
import { MemberForm } from "../../_components/editing/member-form.tsx";
import { NoHeroes } from "../../_components/hero/no-heroes.tsx";
import { PageHeader } from "../../_components/ui/page-parts.tsx";
import { withRouteErrors } from "../../_components/shell/route-errors.tsx";
import { nounOf } from "../../_lib/members.ts";
import { decodeSegment } from "../../_lib/urls.ts";
import { findDataset, findResource } from "../../_server/members.ts";

interface AddPageProps {
  params: Promise<{ resource: string }>;
}

const titleOf = (name: string): string => (name === "heroes" ? "Add a hero" : `Add a row to ${name}`);

export async function generateMetadata({ params }: AddPageProps): Promise<Metadata> {
  return { title: titleOf(decodeSegment((await params).resource)) };
}

async function AddPage({ params }: AddPageProps): Promise<ReactNode> {
  const name = decodeSegment((await params).resource);
  const resource = name === "heroes" ? await findResource(name) : (await findDataset(name))?.resource;
  if (resource === undefined) return name === "heroes" ? <NoHeroes /> : notFound();
  const key = resource.fields.find((field) => field.name === resource.key);
  return (
    <>
      <PageHeader kicker="Origin story" title={titleOf(name)}>
        {key?.type === "integer"
          ? `Leave “${key.label}” empty to get the next number.`
          : `Only “${key?.label}” is needed.`}{" "}
        The rest can wait.
      </PageHeader>
      <WritersOnly to={`add a ${nounOf(resource).one}`}>
        <MemberForm key={name} resource={resource} layout={formLayout(resource)} />
      </WritersOnly>
    </>
  );
}

export default withRouteErrors(AddPage);
