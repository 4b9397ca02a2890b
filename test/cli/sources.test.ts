import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, expect, test } from "vitest";
import { openSources } from "../../lib/cli/sources.ts";
import { bytesAt, withInputs } from "../../lib/files/index.ts";
import { scratchFolder } from "../helpers/csv.ts";

const server = createServer(({ url = "", headers }, response) => {
  if (url === "/moved.csv") response.writeHead(302, { location: "/who" }).end();
  else if (url === "/who") response.end(headers.authorization ?? "nobody");
  else if (url === "/my%20sales.csv.gz") response.end(gzipSync("a"));
  else if (url === "/export?id=1")
    response.writeHead(200, { "content-disposition": 'attachment; filename="../q1.csv"' }).end("b");
  else if (url === "/large") response.write(Buffer.alloc(2 ** 20 + 1));
  else if (url === "/stalls") response.write("a");
  else response.writeHead(404).end();
}).listen(0, "127.0.0.1");
await once(server, "listening");
const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
afterAll(() => void server.close().closeAllConnections());

const opened = (sources: string[], timeoutMs = 30_000) =>
  withInputs({ maxFileBytes: 2 ** 20, maxCellBytes: 1024 }, async (inputs) =>
    Promise.all(
      (await openSources(sources, inputs, timeoutMs)).map(async (file) => `${file.name}: ${await bytesAt(file)}`),
    ),
  );

test("a folder gives the tables directly in it", async () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, "old.csv"));
  for (const name of ["b.json", "a.CSV", "~$a.xlsx", ".hidden.csv", "notes.md"]) writeFileSync(join(folder, name), "x");
  expect(await opened([folder])).toEqual(["a.CSV: x", "b.json: x"]);
  await expect(opened([join(folder, "none.csv")])).rejects.toThrow("no such file");
});

test("a URL is fetched, unpacked and named", async () => {
  const urls = ["my%20sales.csv.gz", "export?id=1", "moved.csv"].map((path) => `http://${host}/${path}`);
  expect(await opened([...urls, `http://ann:pw@${host}/who`])).toEqual([
    "my sales.csv: a",
    "q1.csv: b",
    "moved.csv: nobody",
    "who: Basic YW5uOnB3",
  ]);
});

test("a failed download names its cause, and not its secrets", async () => {
  await expect(opened([`http://ann:pw@${host}/gone?token=t`])).rejects.toThrow(
    `http://${host}/gone: the server answered 404 Not Found.`,
  );
  await expect(opened([`http://${host}/large`])).rejects.toThrow("MAX_CSV_MB");
  await expect(opened([`http://${host}/stalls`], 100)).rejects.toThrow("DOWNLOAD_TIMEOUT_MS");
});
