import { prometheusContentType } from "prom-client";
import { z } from "zod";
import { defineRoute } from "../../../http/route.ts";
import { Metrics } from "../metrics.ts";

export const metricsRoute = defineRoute({
  name: "metrics",
  method: "GET",
  path: "/metrics",
  tag: "System",
  summary: "Report this node's metrics to Prometheus",
  description: "Requests, queries, commits, the distance to the log, and memory. Each node reports only its own.",
  access: "read",
  timeless: true,
  unlimited: true,
  produces: ["text/plain"],
  response: z.string().describe("Prometheus's text format."),
  handle: async ({ service }) =>
    new Response(await service(Metrics).text(), { headers: { "content-type": prometheusContentType } }),
});
