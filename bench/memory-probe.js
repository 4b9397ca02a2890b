// Preloaded into a server under test, which runs with --expose-gc. Answers any message with its memory in bytes.
process.on("message", () => {
  const { rss } = process.memoryUsage();
  globalThis.gc();
  process.send({ resident: rss, live: process.memoryUsage().heapUsed });
});
