import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { editView } from "../../../_components/editing/edit-view.tsx";
import { Emblem } from "../../../_components/hero/emblem.tsx";
import { withRouteErrors } from "../../../_components/shell/route-errors.tsx";
import { decodeSegment } from "../../../_lib/urls.ts";
import { findResource } from "../../../_server/members.ts";

interface EditHeroProps {
  params: Promise<{ name: string }>;
}

export async function generateMetadata({ params }: EditHeroProps): Promise<Metadata> {
  return { title: `Edit ${decodeSegment((await params).name)}` };
}

async function EditHeroPage({ params }: EditHeroProps): Promise<ReactNode> {
  const name = decodeSegment((await params).name);
  return editView((await findResource("heroes")) ?? notFound(), name, <Emblem name={name} size={104} />);
}

export default withRouteErrors(EditHeroPage);
