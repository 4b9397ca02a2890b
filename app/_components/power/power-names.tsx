import { Fragment, type ReactNode } from "react";
import { label } from "../../../lib/features/heroes/labels.ts";
import { powerHref } from "../../_lib/urls.ts";
import { SiteLink } from "../ui/navigation.tsx";

/** Links to powers, as part of a sentence. Past `most`, the rest are counted. */
export function PowerNames({ powers, most = Infinity }: { powers: readonly string[]; most?: number }): ReactNode {
  const shown = powers.length > most + 1 ? powers.slice(0, most) : powers;
  return (
    <>
      {shown.map((power, place) => (
        <Fragment key={power}>
          {place > 0 && ", "}
          <SiteLink href={powerHref(power)}>{label(power)}</SiteLink>
        </Fragment>
      ))}
      {shown.length < powers.length && ` and ${powers.length - shown.length} more`}
    </>
  );
}
