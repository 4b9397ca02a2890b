import { notFound } from "next/navigation";
import type { ResourceDescription } from "../../../../lib/resources/model/shapes.ts";
import { decodeSegment, type PageProps } from "../../../_lib/urls.ts";
import { findDataset } from "../../../_server/members.ts";

export interface RowPageProps extends PageProps {
  params: Promise<{ dataset: string; key: string }>;
}

export async function rowParams({ params }: RowPageProps): Promise<{ resource: ResourceDescription; key: string }> {
  const { dataset, key } = await params;
  const { resource } = (await findDataset(decodeSegment(dataset))) ?? notFound();
  return { resource, key: decodeSegment(key) };
}

export async function rowTitle({ params }: RowPageProps): Promise<string> {
  const { dataset, key } = await params;
  return `${decodeSegment(key)} in ${decodeSegment(dataset)}`;
}
