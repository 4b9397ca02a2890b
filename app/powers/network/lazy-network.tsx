"use client";

import dynamic from "next/dynamic";
import { type ReactNode, useEffect, useState } from "react";
import type { Network } from "../../../lib/heroes/queries/shapes.ts";
import { useUrlState } from "../../_components/navigation.tsx";
import { ErrorState, LoadingState } from "../../_components/states.tsx";
import { fetchJson } from "../../_lib/fetch-json.ts";

const Waiting = (): ReactNode => <LoadingState label="Drawing the network" height="48rem" />;

const NetworkChart = dynamic(async () => (await import("./network-chart.tsx")).NetworkChart, { loading: Waiting });

/**
 * Fetches the network and its code once the rest of the page is up.
 * `revision` is any object from the server: each new one means that the data may have changed.
 */
export function LazyNetwork({ revision }: { revision: object }): ReactNode {
  const url = useUrlState().atMoment("/api/insights/network");
  const [answer, setAnswer] = useState<Network | Error>();
  useEffect(() => {
    const request = new AbortController();
    const settle = (result: Network | Error): void => {
      if (!request.signal.aborted) setAnswer(result);
    };
    fetchJson<Network>(url, request.signal).then(settle, settle);
    return () => request.abort();
  }, [url, revision]);

  if (answer === undefined) return <Waiting />;
  if (answer instanceof Error) return <ErrorState title="The network did not load">{answer.message}</ErrorState>;
  return <NetworkChart network={answer} />;
}
