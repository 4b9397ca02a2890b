"use client";

import type { ReactNode } from "react";
import type { ParamChanges } from "../../_lib/urls.ts";
import { Combobox } from "../ui/combobox.tsx";
import { useUrlState } from "../ui/navigation.tsx";
import { type SearchResult, useSearchSuggestions } from "./search-suggestions.tsx";

interface HeroPickerProps {
  label: string;
  /** The heroes to keep in the address, before the one that is picked. */
  keep?: readonly string[];
  /** What else changes with the choice. */
  also?: ParamChanges;
}

const nameOf = ({ id }: SearchResult): string => id;

/** Puts a hero into the page's `hero` parameter. */
export function HeroPicker({ label, keep = [], also }: HeroPickerProps): ReactNode {
  const { update } = useUrlState();
  const suggest = useSearchSuggestions(nameOf, "hero");
  const pick = (name: string): void => update({ ...also, hero: [...new Set([...keep, name])] });
  return <Combobox label={label} placeholder="Type a name" suggest={suggest} onPick={pick} />;
}
