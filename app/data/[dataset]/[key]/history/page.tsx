import type { Metadata } from "next";
import type { ReactNode } from "react";
import { HistoryView, loadHistory } from "../../../../_components/resource/history/member-history.tsx";
import { withRouteErrors } from "../../../../_components/shell/route-errors.tsx";
import { toParams } from "../../../../_lib/urls.ts";
import { rowParams, type RowPageProps, rowTitle } from "../row-params.ts";

export async function generateMetadata(props: RowPageProps): Promise<Metadata> {
  return { title: `History of ${await rowTitle(props)}` };
}

async function RowHistoryPage(props: RowPageProps): Promise<ReactNode> {
  const { resource, key } = await rowParams(props);
  return <HistoryView history={await loadHistory(resource, key, toParams(await props.searchParams))} />;
}

export default withRouteErrors(RowHistoryPage);
