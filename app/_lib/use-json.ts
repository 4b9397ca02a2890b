import { useEffect, useState } from "react";
import { fetchJson } from "./fetch-json.ts";

export interface Fetched<T> {
  readonly answer?: T;
  readonly failure?: string;
}

/** Reads one of our routes while `url` is given. The last answer stays until the next one arrives. */
export function useJson<T>(url: string | undefined): Fetched<T> {
  const [fetched, setFetched] = useState<Fetched<T>>({});
  useEffect(() => {
    if (url === undefined) return;
    const request = new AbortController();
    fetchJson<T>(url, request.signal).then(
      (answer) => setFetched({ answer }),
      (error: Error) => request.signal.aborted || setFetched({ failure: error.message }),
    );
    return () => request.abort();
  }, [url]);
  return url === undefined ? {} : fetched;
}
