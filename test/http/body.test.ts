import { gzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { startTestSystem, type TestSystem } from "../helpers/system.ts";

let system: TestSystem;
beforeAll(async () => void (system = await startTestSystem({ env: { MAX_BODY_MB: "1" } })));
afterAll(() => system.stop());

const QUERY = JSON.stringify({ query: "[:find ?x . :where [(+ 1 2) ?x]]" });

const post = (body: BodyInit, encoding = "gzip", path = "/query/q") =>
  system.request(path, { method: "POST", body, headers: { "content-encoding": encoding } });

describe("a gzipped body", () => {
  it("is unpacked, for a value and for a file", async () => {
    expect((await post(gzipSync(QUERY.padEnd(1024 * 1024)), "GZIP")).body).toBe(3);
    expect((await post(gzipSync("id,n\n1,2\n"), "gzip", "/api/datasets?name=packed")).status).toBe(201);
    expect((await system.request("/api/packed/1")).body).toMatchObject({ n: 2 });
  });

  it("is refused if it unpacks to more than the limit", async () => {
    expect((await post(gzipSync(QUERY.padEnd(1024 * 1024 + 1)))).body).toMatchObject({
      status: 413,
      detail: "The unpacked body is larger than 1 MB (the MAX_BODY_MB limit).",
    });
  });

  it("is refused if it is cut short or is not gzip", async () => {
    for (const body of [gzipSync(QUERY).subarray(0, -4), QUERY]) {
      expect((await post(body)).body).toMatchObject({ status: 400, detail: expect.stringContaining("not valid gzip") });
    }
  });
});

it.each(["br", "deflate", "gzip, gzip"])("answers 415 to the encoding %s", async (encoding) => {
  expect((await post(QUERY, encoding)).body).toMatchObject({ status: 415, code: "unsupported-encoding" });
});
