"use client";

import { useRouter, useSearchParams } from "next/navigation";
import { useEffect, useRef } from "react";
import { notifyStoreChanged } from "../../_lib/store-changes.ts";
import { isPast } from "../../_lib/urls.ts";

/** The page refreshes at most once in this interval, however many writes arrive. */
const THROTTLE_MS = 300;
/** The wait doubles after each refusal, so that a page whose session has ended does not use up the rate limit. */
const RETRY_MS = 3000;
const MAX_RETRY_MS = 30_000;

/** Calls `onChange` for transactions after `seen.current`, and advances it. Returns a function that unsubscribes. */
function subscribe(seen: { current: number }, onChange: () => void): () => void {
  let source: EventSource | undefined;
  let refusals = 0;
  let retry: ReturnType<typeof setTimeout> | undefined;

  function disconnect(): void {
    source?.close();
    clearTimeout(retry);
  }

  // A browser allows six connections to a host, so hidden tabs give theirs up and catch up when they are shown.
  function connect(): void {
    disconnect();
    if (document.hidden) return;
    source = new EventSource(`/api/events?after=${seen.current}`);
    source.onopen = () => (refusals = 0);
    source.onmessage = ({ lastEventId }) => {
      seen.current = Number(lastEventId);
      onChange();
    };
    // The browser's own retries end for good at an error status, such as a restarting server's 503.
    source.onerror = () => {
      disconnect();
      retry = setTimeout(connect, Math.min(RETRY_MS * 2 ** refusals++, MAX_RETRY_MS));
    };
  }

  connect();
  document.addEventListener("visibilitychange", connect);
  return () => {
    disconnect();
    document.removeEventListener("visibilitychange", connect);
  };
}

/** Redraws the page when anyone writes, unless it shows the past. `latest` is the last transaction that it was drawn with. */
export function LiveRefresh({ latest }: { latest: number }): null {
  const router = useRouter();
  const live = !isPast(useSearchParams());
  const seen = useRef(latest);

  useEffect(() => {
    if (!live) return;
    let pending: ReturnType<typeof setTimeout> | undefined;
    const stop = subscribe(seen, () => {
      pending ??= setTimeout(() => {
        pending = undefined;
        if (notifyStoreChanged()) router.refresh();
      }, THROTTLE_MS);
    });
    return () => {
      stop();
      clearTimeout(pending);
    };
  }, [live, router]);
  return null;
}
