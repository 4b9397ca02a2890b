"use client";

import { Fragment, type ReactNode } from "react";
import { heroHref } from "../../_lib/urls.ts";
import { SiteLink } from "../ui/navigation.tsx";

/** Links to heroes, as part of a sentence. */
export function HeroNames({ names }: { names: readonly string[] }): ReactNode {
  return names.map((name, place) => (
    <Fragment key={name}>
      {place > 0 && ", "}
      <SiteLink href={heroHref(name)}>{name}</SiteLink>
    </Fragment>
  ));
}
