import type { Json } from "../../edn/index.ts";
import { ExplorerError } from "../../support/errors.ts";
import type { Settings } from "../../support/settings.ts";

/** Often enough that no proxy takes the connection for idle. */
const HEARTBEAT_MS = 15_000;
const RECONNECT_MS = 1000;
/** A longer timer would fire at once. A stream that this ends early just connects again. */
const MAX_TIMER_MS = 2 ** 31 - 1;

/** Events that are numbered without gaps and can be read again at any time. */
export interface EventLog {
  /** The last event that the client has. */
  readonly after: number;
  /** Aborted when the client leaves. */
  readonly signal: AbortSignal;
  /** When the client's token or session expires. The stream ends then. */
  readonly expiresAt?: number;
  /** Calls `wake` on each new event, and returns a function to unsubscribe. If absent, the stream ends once caught up. */
  readonly subscribe?: (wake: () => void) => () => void;
  latest(): number;
  /** Undefined for an event that is not to be sent. */
  read(id: number): Promise<Json | undefined>;
}

/** The event streams that are open, at most `MAX_EVENT_STREAMS` of them. */
export class EventStreams {
  private readonly limit: number;
  /** Holds the function that ends each stream. */
  private readonly open = new Set<() => void>();
  private readonly stopping: AbortSignal;

  constructor({ MAX_EVENT_STREAMS }: Settings, stopping: AbortSignal) {
    this.limit = MAX_EVENT_STREAMS;
    this.stopping = stopping;
    stopping.addEventListener("abort", () => this.endAll());
  }

  get size(): number {
    return this.open.size;
  }

  respond(log: EventLog): Response {
    if (this.open.size >= this.limit) {
      throw new ExplorerError(`${this.limit} event streams are open (the MAX_EVENT_STREAMS limit).`, {
        code: "too-many-streams",
        kind: "unavailable",
        hint: "Try again shortly.",
      });
    }
    const response = eventStream(log, this.open);
    if (this.stopping.aborted) this.endAll();
    return response;
  }

  private endAll(): void {
    for (const close of this.open) close();
  }
}

/** Server-sent events. Each is read only when the client is ready for it, so nothing is buffered for a slow client. */
function eventStream(log: EventLog, openStreams: Set<() => void>): Response {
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
      const expiry = setTimeout(
        () => close(),
        Math.min((log.expiresAt ?? Infinity) - Date.now(), MAX_TIMER_MS),
      ).unref();
      close = () => {
        if (open) controller.close();
        release();
      };
      release = () => {
        open = false;
        unsubscribe?.();
        clearTimeout(expiry);
        openStreams.delete(close);
        log.signal.removeEventListener("abort", close);
        wake();
      };
      openStreams.add(close);
      log.signal.addEventListener("abort", close);
      // Sends the starting id, so that a client that reconnects before its first event misses nothing.
      controller.enqueue(encoder.encode(`retry: ${RECONNECT_MS}\nid: ${sent}\n\n`));
      if (log.signal.aborted) close();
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
