import { totalmem } from "node:os";
import { getHeapStatistics } from "node:v8";
import { Counter, Gauge, Histogram, Registry } from "prom-client";
import type { Services, Timings } from "../../http/services.ts";

const SECONDS = [0.001, 0.005, 0.025, 0.1, 0.25, 1, 2.5, 10, 60];

type MeasuredParts = Pick<Services, "store" | "queries" | "streams">;

/** A figure that is read when Prometheus asks. By Prometheus's convention, one whose name ends in `_total` only grows. */
type Reading = readonly [name: string, help: string, read: () => number];

function readingsOf({ store, queries, streams }: MeasuredParts): Reading[] {
  return [
    ["hero_explorer_queries_running", "Queries that are running.", () => queries.counts().running],
    ["hero_explorer_queries_waiting", "Queries that wait for their turn.", () => queries.counts().waiting],
    [
      "hero_explorer_queries_refused_total",
      "Queries refused because the queue was full.",
      () => queries.counts().refused,
    ],
    ["hero_explorer_event_streams", "Event streams that are open.", () => streams.size],
    [
      "hero_explorer_indexed_tx_id",
      "The latest transaction that this node has indexed.",
      () => store.latest()?.txId ?? -1,
    ],
    [
      "hero_explorer_log_lag_transactions",
      "Transactions seen in the log and not yet indexed.",
      () => store.lag().transactions,
    ],
    ["hero_explorer_log_lag_seconds", "The time since this node last had the whole log.", () => store.lag().ms / 1000],
    ["hero_explorer_heap_used_bytes", "The JavaScript heap in use.", () => getHeapStatistics().used_heap_size],
    ["hero_explorer_heap_limit_bytes", "The most that the heap may take.", () => getHeapStatistics().heap_size_limit],
    ["process_resident_memory_bytes", "All the memory that the process holds.", () => process.memoryUsage.rss()],
    ["hero_explorer_memory_limit_bytes", "The container's memory limit, or else the machine's memory.", memoryLimit],
    ["process_cpu_seconds_total", "The processor time used.", cpuSeconds],
  ];
}

/** Without a limit, `constrainedMemory` gives nothing or a huge number, depending on the system. */
const memoryLimit = (): number => Math.min(process.constrainedMemory() || Infinity, totalmem());

function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** One running system's metrics. They have a registry of their own, because a process may run several systems. */
export class Metrics implements Timings {
  private readonly registry = new Registry();
  private readonly requests = new Counter({
    name: "hero_explorer_requests_total",
    help: "Requests answered, by route name and status.",
    labelNames: ["route", "status", "via"],
    registers: [this.registry],
  });
  private readonly latency = new Histogram({
    name: "hero_explorer_request_duration_seconds",
    help: "The time until a response begins, by route name.",
    labelNames: ["route"],
    buckets: SECONDS,
    registers: [this.registry],
  });
  private readonly commits = new Histogram({
    name: "hero_explorer_commit_duration_seconds",
    help: "The time from when a transaction is built until it is durable.",
    buckets: SECONDS,
    registers: [this.registry],
  });

  constructor(parts: MeasuredParts) {
    for (const [name, help, read] of readingsOf(parts)) {
      const Kind = name.endsWith("_total") ? Counter : Gauge;
      const collect = (): void => {
        metric.reset();
        metric.inc(read());
      };
      const metric = new Kind({ name, help, collect, registers: [this.registry] });
    }
  }

  request(labels: Parameters<Timings["request"]>[0], seconds: number): void {
    this.requests.inc(labels);
    this.latency.observe({ route: labels.route }, seconds);
  }

  commit(seconds: number): void {
    this.commits.observe(seconds);
  }

  text(): Promise<string> {
    return this.registry.metrics();
  }
}
