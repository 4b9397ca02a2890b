import type { Json } from "../../edn/index.ts";

/** Often enough that no proxy takes the connection for idle. */
const HEARTBEAT_MS = 15_000;
const RECONNECT_MS = 1000;

/** Events that are numbered without gaps and can be read again at any time. */
export interface EventLog {
  /** The last event that the client has. */
  readonly after: number;
  /** Any of these ends the stream. */
  readonly ending: readonly AbortSignal[];
  /** Calls `wake` on each new event, and returns a function to unsubscribe. If absent, the stream ends once caught up. */
  readonly subscribe?: (wake: () => void) => () => void;
  latest(): number;
  /** Undefined for an event that is not to be sent. */
  read(id: number): Promise<Json | undefined>;
}

/** Server-sent events. Each is read only when the client is ready for it, so nothing is buffered for a slow client. */
export function eventStream(log: EventLog): Response {
  const encoder = new TextEncoder();
  let sent = log.after;
  let open = true;
  let wake = (): void => undefined;
  let release = (): void => undefined;

  const pause = (): Promise<"woken" | "quiet"> =>
    new Promise((resolve) => {
      const timer = setTimeout(resolve, HEARTBEAT_MS, "quiet");
      wake = () => {
        clearTimeout(timer);
        resolve("woken");
      };
    });

  async function nextText(): Promise<string | undefined> {
    while (open) {
      if (sent < log.latest()) {
        const data = await log.read(++sent);
        if (data !== undefined) return `id: ${sent}\ndata: ${JSON.stringify(data)}\n\n`;
      } else if (!log.subscribe) break;
      else if ((await pause()) === "quiet") return ": heartbeat\n\n";
    }
    return undefined;
  }

  let close = (): void => undefined;
  const body = new ReadableStream<Uint8Array>({
    start(controller) {
      const unsubscribe = log.subscribe?.(() => wake());
      close = () => {
        if (open) controller.close();
        release();
      };
      release = () => {
        open = false;
        unsubscribe?.();
        for (const signal of log.ending) signal.removeEventListener("abort", close);
        wake();
      };
      for (const signal of log.ending) signal.addEventListener("abort", close);
      // Sends the starting id, so that a client that reconnects before its first event misses nothing.
      controller.enqueue(encoder.encode(`retry: ${RECONNECT_MS}\nid: ${sent}\n\n`));
      if (log.ending.some((signal) => signal.aborted)) close();
    },
    async pull(controller) {
      try {
        const text = await nextText();
        if (text === undefined || !open) close();
        else controller.enqueue(encoder.encode(text));
      } catch {
        // The client connects again from the last id that it got, and that request reports the failure.
        close();
      }
    },
    cancel: () => release(),
  });
  const headers = {
    "content-type": "text/event-stream; charset=utf-8",
    "cache-control": "no-cache, no-transform",
    "x-accel-buffering": "no",
  };
  return new Response(body, { headers });
}
