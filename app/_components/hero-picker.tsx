"use client";

import { type ReactNode, useCallback } from "react";
import { fetchJson } from "../_lib/fetch-json.ts";
import { withParams } from "../_lib/urls.ts";
import { Combobox, type Suggest } from "./combobox.tsx";
import { Emblem } from "./emblem.tsx";
import { useUrlState } from "./navigation.tsx";

type HeroPickerProps = { label: string; placeholder?: string } & (
  | { /** The URL parameter that takes the name. */ param: string; /** Adds to its values. */ append?: boolean }
  | { onPick: (name: string) => void }
);

export function HeroPicker(props: HeroPickerProps): ReactNode {
  const { params, update, atMoment } = useUrlState();
  const suggest = useCallback<Suggest>(
    async (text, signal) => {
      const url = withParams("/api/heroes", { name: `contains:${text}`, fields: "name", limit: 8 });
      const { items } = await fetchJson<{ items: { name: string }[] }>(atMoment(url), signal);
      return items.map(({ name }) => ({ value: name, label: name, icon: <Emblem name={name} size={28} /> }));
    },
    [atMoment],
  );

  function pick(name: string): void {
    if ("onPick" in props) return props.onPick(name);
    const kept = props.append ? params.getAll(props.param) : [];
    update({ [props.param]: [...new Set([...kept, name])] });
  }

  return (
    <Combobox label={props.label} placeholder={props.placeholder ?? "Type a name"} suggest={suggest} onPick={pick} />
  );
}
