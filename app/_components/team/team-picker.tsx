"use client";

import type { ReactNode } from "react";
import { teamHref } from "../../_lib/urls.ts";
import { useSearchSuggestions } from "../hero/search-suggestions.tsx";
import { Combobox } from "../ui/combobox.tsx";
import { useUrlState } from "../ui/navigation.tsx";

/** Opens the chosen team's page or, with `param`, puts the team into that parameter of this page. */
export function TeamPicker({ label, param }: { label: string; param?: string }): ReactNode {
  const { navigate, update } = useUrlState();
  const suggest = useSearchSuggestions(({ id }) => id, "team");
  const pick = (team: string): void => (param === undefined ? navigate(teamHref(team)) : update({ [param]: team }));
  return <Combobox label={label} placeholder="Type a team’s name" suggest={suggest} onPick={pick} />;
}
