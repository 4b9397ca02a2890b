// Imports one file and prints a Measurement as JSON.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { monitorEventLoopDelay } from "node:perf_hooks";
import { setTimeout } from "node:timers/promises";
import { median } from "d3-array";
import { startSystem } from "../../lib/server/system.ts";

export interface Measurement {
  readonly rows: number;
  readonly "import, ms": number;
  readonly "its CPU time, ms": number;
  readonly "peak memory, MB": number;
  readonly "longest stall, ms": number;
  readonly "slowest read meanwhile, ms": number;
  readonly "sorted page, ms": number;
}

const PAGES = 9;

const folder = mkdtempSync(join(tmpdir(), "hero-bench-"));
const system = await startSystem({ env: { DATABASE_URL: `file:${join(folder, "store.db")}` } });

async function timed(path: string, init?: RequestInit): Promise<{ ms: number; body: { added: number } }> {
  const start = performance.now();
  const response = await system.api.handle(new Request(`http://localhost${path}`, init));
  const text = await response.text();
  if (!response.ok) throw new Error(`${path} answered ${response.status}: ${text}`);
  return { ms: performance.now() - start, body: JSON.parse(text) as { added: number } };
}

try {
  const stalls = monitorEventLoopDelay({ resolution: 5 });
  const body = readFileSync(process.argv[2]);
  let isImporting = true;
  let slowestRead = 0;
  const cpuBefore = process.cpuUsage();
  stalls.enable();
  const importing = timed("/api/datasets?name=marvel", { method: "POST", body }).finally(() => (isImporting = false));
  const reading = (async () => {
    for (; isImporting; await setTimeout(100)) slowestRead = Math.max(slowestRead, (await timed("/api/datasets")).ms);
  })();
  const [imported] = await Promise.all([importing, reading]);
  stalls.disable();
  const cpu = process.cpuUsage(cpuBefore);
  const peakKilobytes = process.resourceUsage().maxRSS;

  // Each page has another filter, so that none is a repeat.
  const pages: number[] = [];
  for (let page = 0; page < PAGES; page++) {
    pages.push((await timed(`/api/marvel?align=Good+Characters&year=ge:${1960 + page}&order-by=appearances:desc`)).ms);
  }

  const measurement: Measurement = {
    rows: imported.body.added,
    "import, ms": Math.round(imported.ms),
    "its CPU time, ms": Math.round((cpu.user + cpu.system) / 1000),
    "peak memory, MB": Math.round(peakKilobytes / 1024),
    "longest stall, ms": Math.round(stalls.max / 1e6),
    "slowest read meanwhile, ms": Math.round(slowestRead),
    "sorted page, ms": Math.round(median(pages) ?? 0),
  };
  console.log(JSON.stringify(measurement));
} finally {
  await system.stop();
  rmSync(folder, { recursive: true, force: true });
}
