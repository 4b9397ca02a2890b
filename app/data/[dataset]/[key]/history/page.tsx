import type { Metadata } from "next";
import type { ReactNode } from "react";
import { HistoryView, loadHistory } from "../../../../_components/resource/history/member-history.tsx";
import { withRouteErrors } from "../../../../_components/ui/route-errors.tsx";
import { toParams } from "../../../../_lib/urls.ts";
import { rowAddress, type RowPageProps, rowTitle } from "../row-address.ts";

export async function generateMetadata(props: RowPageProps): Promise<Metadata> {
  return { title: `History of ${await rowTitle(props)}` };
}

async function RowHistoryPage(props: RowPageProps): Promise<ReactNode> {
  const { resource, key } = await rowAddress(props);
  return <HistoryView history={await loadHistory(resource, key, toParams(await props.searchParams))} />;
}

export default withRouteErrors(RowHistoryPage);
