import type { ReactNode } from "react";
import { DeletedState } from "../../_components/resource/history/deleted-state.tsx";
import { SiteLink } from "../../_components/ui/navigation.tsx";
import { withRouteErrors } from "../../_components/shell/route-errors.tsx";
import { NotFoundState } from "../../_components/ui/states.tsx";
import { listPage } from "../../_lib/members.ts";
import { decodeSegment } from "../../_lib/urls.ts";
import { pageUrl } from "../../_server/api.ts";
import { findDataset, wasDeleted } from "../../_server/members.ts";

/** For a dataset, or a row of one. */
async function DatasetNotFound(): Promise<ReactNode> {
  // Next.js gives this view no parameters.
  const [name, key] = (await pageUrl()).pathname.split("/").slice(2).map(decodeSegment);
  const found = await findDataset(name);
  if (!found || key === undefined) {
    return (
      <NotFoundState title={`No dataset is named “${name}”`}>
        <p>It may have been deleted, or not have been imported at the time you are viewing.</p>
        <SiteLink href="/data" className="button primary">
          See all datasets
        </SiteLink>
      </NotFoundState>
    );
  }
  if (await wasDeleted(name, key)) return <DeletedState resource={found.resource} memberKey={key} />;
  return (
    <NotFoundState title={`No row has the key “${key}”`}>
      <SiteLink href={listPage(found.resource)} className="button primary">
        Browse {name}
      </SiteLink>
    </NotFoundState>
  );
}

export default withRouteErrors(DatasetNotFound);
