// Measures the packaged server over HTTP, on a new SQLite file, with no setting but the limit on a file's size.
import { createReadStream, readdirSync, statSync } from "node:fs";
import { type IncomingMessage, request } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { type ChildServer, startProduct } from "../child-server.ts";
import { timeOnce } from "../measure.ts";
import { type Figures, type Job, medianOfFew, newFigures, timeQuestion } from "./figures.ts";
import { type Answer, SHAPES } from "./shapes.ts";

async function get(url: string, init?: RequestInit): Promise<Response> {
  const response = await fetch(url, init);
  if (!response.ok) throw new Error(`${url} answered ${response.status}: ${await response.text()}`);
  return response;
}

/** Unlike `fetch`, this waits for the answer however long it takes. */
async function upload({ url }: ChildServer, file: string): Promise<{ added: number; changed: number }> {
  const headers = { "content-type": "text/csv", "content-length": statSync(file).size };
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    const sent = request(`${url}/api/datasets?name=t`, { method: "POST", headers }, resolve).on("error", reject);
    createReadStream(file).pipe(sent);
  });
  const body = await text(response);
  if ((response.statusCode ?? 500) >= 300) throw new Error(`The import was refused: ${body}`);
  return JSON.parse(body) as { added: number; changed: number };
}

async function countLines({ body }: Response): Promise<number> {
  let lines = 0;
  for await (const chunk of body ?? []) {
    for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, at + 1)) lines++;
  }
  return lines;
}

export async function measureProduct(job: Job, rows: number): Promise<Figures> {
  const figures = newFigures();
  const { ms, bytes } = figures;
  const env = {
    DATABASE_URL: `file:${join(job.folder, "store.db")}`,
    MAX_CSV_MB: String(Math.ceil(statSync(job.changedFile).size / 1e6) + 1),
  };
  const stored = (): number =>
    readdirSync(job.folder).reduce(
      (sum, name) => sum + (name.startsWith("store.db") ? statSync(join(job.folder, name)).size : 0),
      0,
    );
  const withServer = async (work: (server: ChildServer) => Promise<void>): Promise<void> => {
    const server = await startProduct(env);
    await server.usage();
    await work(server).finally(() => server.stop());
  };

  await withServer(async (server) => {
    const imported = await timeOnce(() => upload(server, job.file));
    if (imported.value.added !== rows) throw new Error(`The import added ${imported.value.added} rows.`);
    const { peak, longestPauseMs } = await server.usage();
    Object.assign(ms, { import: imported.ms, "its longest pause": longestPauseMs });
    bytes["its peak memory"] = peak;
  });
  bytes["on disk"] = stored();

  ms.start = await medianOfFew(async () => {
    const started = await timeOnce(() => startProduct(env));
    await started.value.stop();
    return started.ms;
  });

  await withServer(async (server) => {
    bytes["memory when ready"] = (await server.usage()).resident;
    await measureReads(server, job, rows, figures);
    bytes["peak memory, serving"] = (await server.usage()).peak;
    const { ms: time, value } = await timeOnce(() => upload(server, job.changedFile));
    if (value.changed !== Math.floor(rows / 100)) throw new Error(`The re-import changed ${value.changed} rows.`);
    ms["re-import with 1% changed"] = time;
    ms["the re-import's longest pause"] = (await server.usage()).longestPauseMs;
  });
  bytes["growth by the re-import"] = stored() - bytes["on disk"];

  await withServer(async (server) => {
    const post = (path: string, body: string): Promise<Response> =>
      get(server.url + path, {
        method: "POST",
        headers: { "content-type": "application/edn", accept: "application/json" },
        body,
      });
    const [[id]] = (await (await post("/_xtdb/query", "{:query {:find [e] :where [[e :t/id 7]]}}")).json()) as [
      [number],
    ];
    await server.usage();
    ms["evicting a row"] = (await timeOnce(() => post("/_xtdb/submit-tx", `{:tx-ops [[:xtdb.api/evict ${id}]]}`))).ms;
    ms["the eviction's longest pause"] = (await server.usage()).longestPauseMs;
  });
  return figures;
}

async function measureReads(server: ChildServer, job: Job, rows: number, figures: Figures): Promise<void> {
  for (const { name, path, rowsOf } of SHAPES[job.shape].questions) {
    await server.usage();
    await timeQuestion(figures, name, async () => rowsOf((await (await get(server.url + path)).json()) as Answer));
    if (name === "search") figures.ms["a search's longest pause"] = (await server.usage()).longestPauseMs;
  }
  await timeQuestion(figures, "the table's page of charts", async () => {
    await (await get(`${server.url}/data/t`)).text();
    return [];
  });
  const exported = await timeOnce(async () =>
    countLines(await get(`${server.url}/api/t?format=csv`, { headers: { "accept-encoding": "identity" } })),
  );
  if (exported.value !== rows + 1) throw new Error(`The export has ${exported.value} lines.`);
  figures.ms["CSV export"] = exported.ms;
}
