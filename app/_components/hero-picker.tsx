"use client";

import type { ReactNode } from "react";
import type { Changes } from "../_lib/urls.ts";
import { Combobox } from "./combobox.tsx";
import { useUrlState } from "./navigation.tsx";
import { type Found, useSearchSuggestions } from "./search-suggestions.tsx";

/** The name goes to `onPick`, or into the URL's `param`: in place of its values, or after them with `append`. */
type HeroPickerProps = { label: string; placeholder?: string } & (
  { param: string; append?: boolean; also?: Changes } | { onPick: (name: string) => void }
);

const nameOf = ({ id }: Found): string => id;

export function HeroPicker(props: HeroPickerProps): ReactNode {
  const { params, update } = useUrlState();
  const suggest = useSearchSuggestions(nameOf, "hero");

  function pick(name: string): void {
    if ("onPick" in props) return props.onPick(name);
    const kept = props.append ? params.getAll(props.param) : [];
    update({ ...props.also, [props.param]: [...new Set([...kept, name])] });
  }

  return (
    <Combobox label={props.label} placeholder={props.placeholder ?? "Type a name"} suggest={suggest} onPick={pick} />
  );
}
