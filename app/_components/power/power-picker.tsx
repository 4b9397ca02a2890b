"use client";

import type { ReactNode } from "react";
import { label } from "../../../lib/features/heroes/labels.ts";
import type { PowerCount } from "../../../lib/features/heroes/queries/shapes.ts";
import { nearest } from "../../../lib/support/errors.ts";
import { slug } from "../../../lib/support/slug.ts";
import { Combobox, type Suggest } from "../ui/combobox.tsx";
import { useUrlState } from "../ui/navigation.tsx";
import { countOf, HEROES } from "../../_lib/format.ts";

const MAX_SUGGESTIONS = 8;

const compact = (text: string): string => slug(text).replaceAll("-", "");

/** Adds a power to those in `?powers=`. */
export function PowerPicker({
  powers,
  chosen,
}: {
  powers: readonly PowerCount[];
  chosen: readonly string[];
}): ReactNode {
  const { update } = useUrlState();
  const suggest: Suggest = (text) => {
    const available = new Map(powers.filter(({ power }) => !chosen.includes(power)).map((each) => [each.power, each]));
    const words = slug(text).split("-");
    const matching = [...available.keys()].filter((power) => words.every((word) => compact(power).includes(word)));
    const exact = matching.filter((power) => compact(power) === compact(text));
    const best = [...new Set([...exact, ...matching, ...nearest(slug(text), available.keys())])];
    return Promise.resolve(
      best.slice(0, MAX_SUGGESTIONS).map((power) => ({
        value: power,
        label: label(power),
        detail: countOf(available.get(power)?.holders ?? 0, HEROES),
      })),
    );
  };
  return (
    <Combobox
      label="Add a power"
      placeholder="Type a power"
      suggest={suggest}
      onPick={(power) => update({ powers: [...chosen, power], offset: null })}
    />
  );
}
