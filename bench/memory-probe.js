// Preloaded into a server under test, which runs with --expose-gc. It answers the messages that child-server.ts sends.
import { monitorEventLoopDelay } from "node:perf_hooks";

const pauses = monitorEventLoopDelay({ resolution: 5 });
pauses.enable();

process.on("message", (question) => {
  const { rss } = process.memoryUsage();
  if (question === "usage") {
    process.send({ resident: rss, peak: process.resourceUsage().maxRSS * 1024, longestPauseMs: pauses.max / 1e6 });
    pauses.reset();
    return;
  }
  globalThis.gc();
  process.send({ resident: rss, live: process.memoryUsage().heapUsed });
});
