import type { ReactNode } from "react";
import type { Histogram } from "../../../lib/resources/model/shapes.ts";
import { countOf, formatNumber, HEROES } from "../../_lib/format.ts";
import { withParams } from "../../_lib/urls.ts";
import { SiteLink } from "../ui/navigation.tsx";

/** Says how many heroes a chart of debuts cannot place, and leads to them. */
export function Undated({ histogram, listHref }: { histogram: Histogram; listHref: string }): ReactNode {
  const { missing, total, interval } = histogram;
  const unit = interval === "month" ? "month" : "year";
  if (missing === 0) return <p className="small">Every one of these heroes has a known debut {unit}.</p>;
  return (
    <p className="small">
      <SiteLink href={withParams(listHref, { [`debut/${unit}`]: "missing:true" })}>
        <b>{formatNumber(missing)} undated</b>
      </SiteLink>{" "}
      of {countOf(total, HEROES)}: with no known debut {unit}, they are not drawn.
    </p>
  );
}
