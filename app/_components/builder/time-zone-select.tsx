"use client";

import { type ReactNode, useSyncExternalStore } from "react";
import { ParamSelect } from "../ui/param-controls.tsx";

const neverChanges = (): (() => void) => () => undefined;
const browserZone = (): string => Intl.DateTimeFormat().resolvedOptions().timeZone;

/** Offers UTC, the visitor's own zone and the one in the URL. It is absent if those are all the same. */
export function TimeZoneSelect({ value = "" }: { value?: string }): ReactNode {
  const own = useSyncExternalStore(neverChanges, browserZone, () => "UTC");
  const zones = [...new Set([own, value])].filter((zone) => zone !== "" && zone !== "UTC");
  if (zones.length === 0) return null;
  const options = [
    { value: "", label: "UTC" },
    ...zones.map((zone) => ({ value: zone, label: zone.replaceAll("_", " ") })),
  ];
  return <ParamSelect label="Time zone" param="chart.time-zone" value={value} options={options} />;
}
