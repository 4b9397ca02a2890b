"use client";

import type { ReactNode } from "react";
import { HeroPicker } from "../_components/hero-picker.tsx";
import { useUrlState } from "../_components/navigation.tsx";

/** Adds to the heroes who were found, so that unknown names leave the address and take up no place. */
export function AddHero({ known }: { known: readonly string[] }): ReactNode {
  const { update } = useUrlState();
  return <HeroPicker label="Add a hero" onPick={(name) => update({ hero: [...new Set([...known, name])] })} />;
}
