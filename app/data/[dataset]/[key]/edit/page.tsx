import type { Metadata } from "next";
import type { ReactNode } from "react";
import { editView } from "../../../../_components/editing/edit-view.tsx";
import { withRouteErrors } from "../../../../_components/shell/route-errors.tsx";
import { rowParams, type RowPageProps, rowTitle } from "../row-params.ts";

export async function generateMetadata(props: RowPageProps): Promise<Metadata> {
  return { title: `Edit ${await rowTitle(props)}` };
}

async function EditRowPage(props: RowPageProps): Promise<ReactNode> {
  const { resource, key } = await rowParams(props);
  return editView(resource, key);
}

export default withRouteErrors(EditRowPage);
