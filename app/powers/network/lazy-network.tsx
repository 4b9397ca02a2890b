"use client";

import dynamic from "next/dynamic";
import type { ReactNode } from "react";
import type { Network } from "../../../lib/features/heroes/queries/shapes.ts";
import { weightOf } from "../../_components/hero/likeness.tsx";
import { useUrlState } from "../../_components/ui/navigation.tsx";
import { ErrorState, LoadingState } from "../../_components/ui/states.tsx";
import { failureText } from "../../_lib/fetch-json.ts";
import { withParams } from "../../_lib/urls.ts";
import { useJson } from "../../_lib/use-request.ts";

const Placeholder = (): ReactNode => <LoadingState label="Drawing the network" height="48rem" />;

const NetworkChart = dynamic(async () => (await import("./network-chart.tsx")).NetworkChart, { loading: Placeholder });

/**
 * Fetches the network and its code once the rest of the page is up.
 * It fetches again when `revision` changes, which the server makes happen each time it renders the page.
 */
export function LazyNetwork({ revision }: { revision: string }): ReactNode {
  const { params, withPageTime } = useUrlState();
  const url = withPageTime(withParams("/api/insights/network", { weight: weightOf(params) }));
  const { data, error } = useJson<Network>(url, revision);
  if (error) return <ErrorState title="The network did not load">{failureText(error)}</ErrorState>;
  if (data === undefined) return <Placeholder />;
  return <NetworkChart network={data} />;
}
