import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { Emblem } from "../../../_components/hero/emblem.tsx";
import { HistoryView, loadHistory } from "../../../_components/resource/history/member-history.tsx";
import { withRouteErrors } from "../../../_components/shell/route-errors.tsx";
import { decodeSegment, type PageProps, toParams } from "../../../_lib/urls.ts";
import { findResource } from "../../../_server/members.ts";

interface HeroHistoryProps extends PageProps {
  params: Promise<{ name: string }>;
}

export async function generateMetadata({ params }: HeroHistoryProps): Promise<Metadata> {
  return { title: `History of ${decodeSegment((await params).name)}` };
}

async function HeroHistoryPage({ params, searchParams }: HeroHistoryProps): Promise<ReactNode> {
  const name = decodeSegment((await params).name);
  const history = await loadHistory((await findResource("heroes")) ?? notFound(), name, toParams(await searchParams));
  return <HistoryView history={history} figure={<Emblem name={name} size={104} />} />;
}

export default withRouteErrors(HeroHistoryPage);
