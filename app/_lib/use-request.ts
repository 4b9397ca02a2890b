import { QueryClient, useQuery } from "@tanstack/react-query";
import { useId, useState } from "react";
import { fetchJson } from "./fetch-json.ts";

/** Nothing is cached or retried: any write may outdate a response, and the server may be on this machine, offline. */
const client = new QueryClient({
  defaultOptions: { queries: { gcTime: 0, retry: false, networkMode: "always", structuralSharing: false } },
});

export interface RequestState<T> {
  /** The response for the current key, once it has arrived. */
  readonly data?: T;
  /** The last response that arrived for any key. Show it while loading, so that the page does not flicker. */
  readonly lastData?: T;
  readonly error?: Error;
  readonly loading: boolean;
}

function delay(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}

/**
 * Runs `request` whenever `key` changes, and aborts the request before it. An undefined key requests nothing.
 * With `debounceMs`, the request waits until the key has stayed the same for that long.
 * @example const { data, error } = useRequest([text], (signal) => search(text, signal), { debounceMs: 90 });
 */
export function useRequest<T>(
  key: readonly unknown[] | undefined,
  request: (signal: AbortSignal) => Promise<T>,
  { debounceMs = 0 } = {},
): RequestState<T> {
  const caller = useId();
  const { data, error, isLoading } = useQuery(
    {
      queryKey: [caller, key],
      enabled: key !== undefined,
      async queryFn({ signal }) {
        if (debounceMs > 0) await delay(debounceMs);
        signal.throwIfAborted();
        return request(signal);
      },
    },
    client,
  );
  const [lastData, setLastData] = useState(data);
  if (data !== undefined && data !== lastData) setLastData(data);
  return { data, lastData: data ?? lastData, error: error ?? undefined, loading: isLoading };
}

/** Reads a JSON route while `url` is given, and again when `revision` changes. `data` stays while the next one loads. */
export function useJson<T>(url: string | undefined, revision?: string): Pick<RequestState<T>, "data" | "error"> {
  const key = url === undefined ? undefined : [url, revision];
  const { data, lastData, error, loading } = useRequest(key, (signal) => fetchJson<T>(url ?? "", signal));
  return { data: loading ? lastData : data, error };
}
