import type { RouteResults } from "../_server/api.ts";

export type LoadedFile = RouteResults["loads"]["items"][number];
type Action = keyof LoadedFile["notes"];

/** The kinds of note in the load report. */
export const ACTION_LABELS: Readonly<Record<Action, string>> = {
  dropped: "Dropped",
  corrected: "Corrected",
  "not-understood": "Not understood",
  assumed: "Assumed",
  namesake: "Namesake",
};

export const ACTIONS = Object.keys(ACTION_LABELS) as Action[];
