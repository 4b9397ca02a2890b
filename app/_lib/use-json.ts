import { useEffect, useState } from "react";
import { failureText, fetchJson } from "./fetch-json.ts";

interface Fetched<T> {
  readonly answer?: T;
  readonly failure?: string;
}

/** Reads one of our routes while `url` is given, and again for a new `revision`. The last answer stays meanwhile. */
export function useJson<T>(url: string | undefined, revision?: unknown): Fetched<T> {
  const [fetched, setFetched] = useState<Fetched<T>>({});
  useEffect(() => {
    if (url === undefined) return;
    const request = new AbortController();
    fetchJson<T>(url, request.signal).then(
      (answer) => setFetched({ answer }),
      (thrown) => request.signal.aborted || setFetched({ failure: failureText(thrown) }),
    );
    return () => request.abort();
  }, [url, revision]);
  return url === undefined ? {} : fetched;
}
