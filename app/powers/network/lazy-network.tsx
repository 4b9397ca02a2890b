"use client";

import dynamic from "next/dynamic";
import type { ReactNode } from "react";
import type { Network } from "../../../lib/features/heroes/queries/shapes.ts";
import { useUrlState } from "../../_components/ui/navigation.tsx";
import { ErrorState, LoadingState } from "../../_components/ui/states.tsx";
import { useJson } from "../../_lib/use-json.ts";

const Waiting = (): ReactNode => <LoadingState label="Drawing the network" height="48rem" />;

const NetworkChart = dynamic(async () => (await import("./network-chart.tsx")).NetworkChart, { loading: Waiting });

/**
 * Fetches the network and its code once the rest of the page is up.
 * `revision` is any object from the server: each new one means that the data may have changed.
 */
export function LazyNetwork({ revision }: { revision: object }): ReactNode {
  const { answer, failure } = useJson<Network>(useUrlState().atMoment("/api/insights/network"), revision);
  if (failure !== undefined) return <ErrorState title="The network did not load">{failure}</ErrorState>;
  if (answer === undefined) return <Waiting />;
  return <NetworkChart network={answer} />;
}
