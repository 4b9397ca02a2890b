import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { sha256 } from "../../../../lib/files/index.ts";
import { download, PUBLIC_FILES } from "../../../../lib/features/heroes/load/index.ts";
import { scratchFolder } from "../../../helpers/csv.ts";
import { hasPublicData, PUBLIC_HERO_FILES } from "../../../helpers/public-data.ts";

const CONTENT = Buffer.from("name,Height\nOwl,170\n");
const FILES = [{ name: "owls.csv", bytes: CONTENT.length, sha256: sha256(CONTENT), credit: "" }];

async function serve(listener: RequestListener): Promise<string> {
  const server = createServer(listener).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close().closeAllConnections());
  await once(server, "listening");
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/files/`;
}

test("a file is fetched once, and again if its copy is damaged", async () => {
  const requests: (string | undefined)[] = [];
  const from = await serve((request, response) => (requests.push(request.url), response.end(CONTENT)));
  const options = { from, folder: scratchFolder(), timeoutMs: 30_000 };
  const [path] = await download(FILES, options);
  await download(FILES, options);
  expect(requests).toEqual(["/files/owls.csv"]);
  writeFileSync(path, "damaged");
  await download(FILES, options);
  expect(readFileSync(path)).toEqual(CONTENT);
});

test.each<[string, RequestListener, number]>([
  ["checksum-mismatch", (_, response) => response.end("something else"), 30_000],
  ["download-failed", (_, response) => response.writeHead(404).end(), 30_000],
  ["download-failed", (request) => request.socket.destroy(), 30_000],
  ["download-timeout", (_, response) => response.write("name"), 100],
])("%s leaves no file", async (code, listener, timeoutMs) => {
  const folder = scratchFolder();
  await expect(download(FILES, { from: await serve(listener), folder, timeoutMs })).rejects.toMatchObject({ code });
  expect(readdirSync(folder)).toEqual([]);
});

test.skipIf(!hasPublicData)("the pinned sizes and checksums are those of the public files", () => {
  const actual = PUBLIC_HERO_FILES.map((path) => readFileSync(path)).map((bytes) => ({
    bytes: bytes.length,
    sha256: sha256(bytes),
  }));
  expect(PUBLIC_FILES).toMatchObject(actual);
});
