"use client";

import { groupSort } from "d3-array";
import type { ReactNode } from "react";
import { label } from "../../../lib/features/heroes/labels.ts";
import type { Network } from "../../../lib/features/heroes/queries/shapes.ts";
import { ChartFrame } from "../../_components/charts/chart-frame.tsx";
import type { TableData } from "../../_components/charts/chart-table.tsx";
import { HeroPicker } from "../../_components/hero/hero-picker.tsx";
import { LikenessTabs, weightOf } from "../../_components/hero/likeness.tsx";
import { useUrlState } from "../../_components/ui/navigation.tsx";
import { ChosenChip, ParamTabs } from "../../_components/ui/param-controls.tsx";
import { Legend } from "../../_components/ui/swatch.tsx";
import { colourOf } from "../../_lib/colours.ts";
import { countOf, formatNumber, HEROES } from "../../_lib/format.ts";
import { heroHref } from "../../_lib/urls.ts";
import { NetworkStage } from "./network-stage.tsx";
import styles from "./network.module.css";
import { useDebouncedParam } from "./use-debounced-param.ts";

type Field = "publisher" | "alignment";

const DEFAULT_THRESHOLD = 25;
const FIELDS = [
  { value: "publisher", label: "Publisher" },
  { value: "alignment", label: "Alignment" },
];

function legendOf({ heroes }: Network, field: Field): { label: string; colour: string }[] {
  const other = colourOf(field, undefined);
  const values = groupSort(
    heroes,
    (members) => -members.length,
    (hero) => hero[field] ?? "",
  );
  const entries = values.map((value) => ({
    label: field === "publisher" ? value : label(value),
    colour: colourOf(field, value),
  }));
  const named = entries.filter(({ colour }) => colour !== other);
  return named.length < entries.length ? [...named, { label: "Other or unknown", colour: other }] : named;
}

function tableOf({ heroes, links }: Network): TableData {
  const ordered = links.toSorted((a, b) => b.score - a.score);
  return {
    columns: ["Hero", "Other hero", "Likeness", "Shared powers"],
    rows: ordered.map(({ from, to, score, shared }) => [heroes[from].name, heroes[to].name, score, shared]),
    hrefs: ordered.map(({ from }) => heroHref(heroes[from].name)),
  };
}

export function NetworkChart({ network: whole }: { network: Network }): ReactNode {
  const { params } = useUrlState();
  const [thresholdText, setThresholdText] = useDebouncedParam("threshold");
  const given = Number(thresholdText ?? NaN);
  const threshold = given >= 0 && given <= 100 ? given : DEFAULT_THRESHOLD;
  const network = { ...whole, links: whole.links.filter(({ score }) => score >= threshold / 100) };
  const { heroes, powered } = network;
  const field: Field = params.get("color-by") === "alignment" ? "alignment" : "publisher";
  const searched = params.get("hero");
  const found = heroes.findIndex(({ name }) => name === searched);
  const drawn = countOf(heroes.length, HEROES);

  return (
    <div className="stack">
      <div className={styles.controls}>
        <HeroPicker label="Find a hero" also={{ zoom: null }} />
        <label className="field">
          <span className="eyebrow">Threshold: at least {threshold}% alike</span>
          <input
            type="range"
            min={0}
            max={100}
            step={5}
            value={threshold}
            onChange={(event) => setThresholdText(event.target.value)}
          />
        </label>
        <ParamTabs label="Colour by" param="color-by" value={field} options={FIELDS} />
        <LikenessTabs weight={weightOf(params)} also={{ zoom: null }} />
        {searched && (
          <ChosenChip
            text={found < 0 ? `${searched} (not in the network)` : searched}
            changes={{ hero: null, zoom: null }}
          />
        )}
      </div>
      <ChartFrame
        {...network.source}
        title="Heroes joined by shared powers"
        subtitle={
          `${heroes.length < powered ? `The ${drawn} with the most powers, of ${formatNumber(powered)},` : drawn} and ` +
          `${countOf(network.links.length, { one: "link", many: "links" })}. A larger dot has more powers, and a faint ` +
          "one no link. Each island is named for the powers that set it apart."
        }
        note="Click the chart, then scroll or press + and − to zoom. Drag or use the arrow keys to move."
        table={() => tableOf(network)}
      >
        <Legend entries={legendOf(network, field)} />
        <NetworkStage
          network={network}
          colours={heroes.map((hero) => colourOf(field, hero[field]))}
          focus={found < 0 ? undefined : found}
        />
      </ChartFrame>
    </div>
  );
}
