import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { bytesAt, sha256, sha256OfFile, unpack, withInputs } from "../../../lib/files/index.ts";
import { csvFile } from "../../helpers/csv.ts";
import { zipOf } from "../../helpers/tables.ts";

const MEGABYTE = 2 ** 20;

const unpacked = (content: Uint8Array, name = "data.zip") =>
  withInputs({ maxFileBytes: MEGABYTE, maxCellBytes: 1024 }, async (inputs) => {
    const files = await unpack(csvFile(content, name), inputs);
    return Promise.all(files.map(async (file) => `${file.name}: ${await bytesAt(file)}`));
  });

test("an archive gives its tables, and nothing else", async () => {
  expect(await unpacked(gzipSync("a"), "sales.csv.gz")).toEqual(["sales.csv: a"]);
  expect(await unpacked(await zipOf({ "export.dat": "a" }))).toEqual(["export.dat: a"]);
  const files = { "d/b.csv": "b", "d/a.json.gz": gzipSync("a"), "README.txt": "-", "__MACOSX/d/._b.csv": "-" };
  expect(await unpacked(await zipOf(files))).toEqual(["a.json: a", "b.csv: b"]);
});

test("what unpacks to more than the limit is refused, whatever size it states", async () => {
  const zeros = Buffer.alloc(0.6 * MEGABYTE);
  const tooLarge = { kind: "too-large", message: expect.stringMatching(/unpacked.*MAX_CSV_MB/) };
  await expect(unpacked(await zipOf({ "a.csv": zeros, "b.csv": zeros }))).rejects.toMatchObject(tooLarge);
  // Ten gigabytes, which could not be unpacked within the test's time.
  const bomb = Buffer.concat(Array(17_000).fill(gzipSync(zeros)));
  await expect(unpacked(bomb)).rejects.toMatchObject(tooLarge);
  const lying = await zipOf({ "a.csv": Buffer.alloc(2 * MEGABYTE) });
  lying.writeUInt32LE(10, lying.indexOf("PK\x01\x02") + 24);
  await expect(unpacked(lying)).rejects.toMatchObject({ code: "damaged-file" });
});

test("a damaged, locked or unknown archive says so", async () => {
  const changed = async (offset: number) => {
    const zip = await zipOf({ "a.csv": "a,b\n1,2\n" });
    zip[zip.indexOf("PK\x01\x02") + offset] ^= 1;
    return zip;
  };
  await expect(unpacked(await changed(8))).rejects.toThrow("protected by a password");
  await expect(unpacked(await changed(16))).rejects.toThrow("does not match its checksum");
  await expect(unpacked(gzipSync("a,b\n1,2\n").subarray(0, -6))).rejects.toThrow(
    "gzip archive is damaged or cut short",
  );
  await expect(unpacked(gzipSync(gzipSync(gzipSync("a"))))).rejects.toThrow("archives within archives");
  await expect(unpacked(await zipOf({ "a.png": "", "b.png": "" }))).rejects.toThrow("has no CSV");
  await expect(unpacked(gzipSync(`${"\0".repeat(257)}ustar\0`))).rejects.toThrow("a tar archive");
});

test("a large stream is kept on disk, and read back whole", async () => {
  const chunks = Array.from({ length: 35 }, (_, index) => Buffer.alloc(MEGABYTE + 1, index));
  await withInputs(undefined, async (inputs) => {
    const file = await inputs.receive("large", Readable.from(chunks));
    expect(file.bytes).not.toBeInstanceOf(Uint8Array);
    expect(await sha256OfFile(file)).toBe(sha256(Buffer.concat(chunks)));
  });
});
