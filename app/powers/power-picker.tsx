"use client";

import { type ReactNode, useCallback } from "react";
import { label } from "../../lib/features/heroes/labels.ts";
import type { PowerCount } from "../../lib/features/heroes/queries/shapes.ts";
import { nearest } from "../../lib/support/errors.ts";
import { slug } from "../../lib/support/slug.ts";
import { Combobox, type Suggest } from "../_components/ui/combobox.tsx";
import { useUrlState } from "../_components/ui/navigation.tsx";
import { countOf, HEROES } from "../_lib/format.ts";

const MOST_SUGGESTIONS = 8;

const squeezed = (text: string): string => slug(text).replaceAll("-", "");

/** Adds a power to those in `?powers=`. */
export function PowerPicker({
  powers,
  chosen,
}: {
  powers: readonly PowerCount[];
  chosen: readonly string[];
}): ReactNode {
  const { update } = useUrlState();
  const suggest = useCallback<Suggest>(
    (text) => {
      const left = new Map(powers.filter(({ power }) => !chosen.includes(power)).map((each) => [each.power, each]));
      const words = slug(text).split("-");
      const holding = [...left.keys()].filter((power) => words.every((word) => squeezed(power).includes(word)));
      const exact = holding.filter((power) => squeezed(power) === squeezed(text));
      const best = [...new Set([...exact, ...holding, ...nearest(slug(text), left.keys())])];
      return Promise.resolve(
        best.slice(0, MOST_SUGGESTIONS).map((power) => ({
          value: power,
          label: label(power),
          detail: countOf(left.get(power)?.holders ?? 0, HEROES),
        })),
      );
    },
    [powers, chosen],
  );
  return (
    <Combobox
      label="Add a power"
      placeholder="Type a power"
      suggest={suggest}
      onPick={(power) => update({ powers: [...chosen, power], offset: null })}
    />
  );
}
