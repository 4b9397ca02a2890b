import { Fragment, type ReactNode } from "react";
import { teamHref } from "../../_lib/urls.ts";
import { SiteLink } from "../ui/navigation.tsx";

/** Links to teams, as part of a sentence. */
export function TeamNames({ names }: { names: readonly string[] }): ReactNode {
  return names.map((name, place) => (
    <Fragment key={name}>
      {place > 0 && "; "}
      <SiteLink href={teamHref(name)}>{name}</SiteLink>
    </Fragment>
  ));
}
