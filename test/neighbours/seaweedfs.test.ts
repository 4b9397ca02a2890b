import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CreateBucketCommand, S3Client } from "@aws-sdk/client-s3";
import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import { backUpStore, openStore, restoreStore, verifyStore } from "../../lib/store/index.ts";
import type { S3Options } from "../../lib/store/options.ts";
import { Bucket } from "../../lib/store/storage/blobs/bucket.ts";
import { freePort } from "../helpers/postgres.ts";
import { hasProgram, startProgram } from "../helpers/programs.ts";
import { apply, contents, open, put, SCHEMA, sqliteUrl, tempFolder, usePostgres, write } from "../store/support.ts";

const KEYS = { accessKeyId: "hero", secretAccessKey: "s3cret-of-the-bucket" };

// Unlike the S3 server of `npm test`, this one checks signatures and checksums.
describe.skipIf(!hasProgram("weed"))("with SeaweedFS as the bucket", () => {
  const postgres = usePostgres();
  let folder = "";
  let s3: S3Options;
  let server: Awaited<ReturnType<typeof startProgram>>;

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "hero-explorer-seaweedfs-"));
    const credentials = [{ accessKey: KEYS.accessKeyId, secretKey: KEYS.secretAccessKey }];
    const identities = [{ name: "hero", credentials, actions: ["Admin", "Read", "Write", "List"] }];
    writeFileSync(join(folder, "s3.json"), JSON.stringify({ identities }));
    const ports = new Set<number>();
    while (ports.size < 8) ports.add(await freePort());
    const portFlags = ["s3", "master", "volume", "filer"].flatMap((part) => [`-${part}.port`, `-${part}.port.grpc`]);
    const args = [
      ...["server", "-ip=127.0.0.1", "-ip.bind=127.0.0.1", "-master.telemetry=false", "-master.peers=none"],
      ...[`-dir=${folder}`, "-master.volumeSizeLimitMB=16", "-volume.max=50", "-volume.minFreeSpace=0"],
      ...["-s3", `-s3.config=${join(folder, "s3.json")}`, "-s3.port.iceberg=0"],
      ...[`-s3.localSocket=${join(folder, "s3.sock")}`, `-filer.localSocket=${join(folder, "filer.sock")}`],
      ...[...ports].map((port, i) => `${portFlags[i]}=${port}`),
    ];
    s3 = { endpoint: `http://127.0.0.1:${[...ports][0]}`, ...KEYS };
    const admin = new S3Client({ endpoint: s3.endpoint, region: "us-east-1", credentials: KEYS, forcePathStyle: true });
    const isReady = () => admin.send(new CreateBucketCommand({ Bucket: "heroes" })).then(() => true);
    server = await startProgram("weed", args, isReady, { cwd: folder, stopSignal: "SIGKILL" });
  });

  afterAll(async () => {
    await server?.stop();
    rmSync(folder, { recursive: true, force: true });
  });

  async function objects(address: string): Promise<Record<string, string | undefined>> {
    const bucket = new Bucket(address, s3);
    const read = async (name: string) => [name, (await bucket.get(name))?.toString()];
    return Object.fromEntries(await Promise.all((await bucket.list("")).map(read)));
  }

  it("stores, checkpoints, evicts, backs up and restores, under a prefix that needs escaping", async () => {
    const [address, warn] = ["s3://heroes/R&D + é/<a b>", vi.fn()];
    const databaseUrl = await postgres().createDatabase();
    const options = { databaseUrl, documentStoreUrl: address, checkpointUrl: address, s3, warn };
    const store = await open(databaseUrl, options);
    await apply(store, SCHEMA);
    await apply(
      store,
      Array.from({ length: 4500 }, (_, age) => ({ name: `Madrox ${age}`, age })),
    );
    await write(store, (draft) => draft.put({ "xt/id": 1, name: "Kestrel" }).then(() => draft.put({ "xt/id": 2 })));
    await store.checkpoint();
    expect(JSON.stringify(await objects(address))).toContain("Kestrel");
    await write(store, (draft) => draft.evict(1));
    await store.checkpoint();
    expect(JSON.stringify(await objects(address))).not.toContain("Kestrel");

    const [file, copy] = [join(tempFolder(), "backup.db"), { ...options, databaseUrl: sqliteUrl() }];
    await backUpStore(options, file);
    await restoreStore(file, copy);
    for (const node of [
      await open(databaseUrl, options),
      await open(copy.databaseUrl, { ...copy, checkpointUrl: undefined }),
    ]) {
      expect(contents((await node.at()).db)).toEqual(contents((await store.at()).db));
    }
    expect(warn).not.toHaveBeenCalled();
  });

  it("lets a copy of the database change nothing that the original needs", async () => {
    const [original, copyFolder, warn] = [tempFolder(), tempFolder(), vi.fn()];
    const options = { databaseUrl: sqliteUrl(original), documentStoreUrl: "s3://heroes/copied", s3, warn };
    const first = await open(options.databaseUrl, options);
    await put(first, { "xt/id": 1 });
    await first.close();
    writeFileSync(join(copyFolder, "store.db"), readFileSync(join(original, "store.db")));
    await put(await open(options.databaseUrl, options), { "xt/id": 2 });
    await write(await open(undefined, { ...options, databaseUrl: sqliteUrl(copyFolder) }), (draft) => draft.evict(1));
    expect(warn).toHaveBeenLastCalledWith(expect.stringMatching(/not yet fully erased.*Another log/));
    expect(await verifyStore(options)).toEqual({ transactions: 2, documents: 2, problems: [] });
  });

  it("reads the start of an object, an empty one and a missing one", async () => {
    const bucket = new Bucket("s3://heroes/parts", s3);
    await bucket.put("long", Buffer.alloc(3_000_000, "ab"));
    await bucket.put("empty", Buffer.alloc(0));
    await bucket.remove("absent");
    const starts = await Promise.all(["long", "empty", "absent"].map((name) => bucket.get(name, 3)));
    expect(starts.map((start) => start?.toString())).toEqual(["aba", "", undefined]);
  });

  it("names a wrong secret without showing it", async () => {
    const options = { databaseUrl: sqliteUrl(), documentStoreUrl: "s3://heroes" };
    await expect(openStore({ ...options, s3: { ...s3, secretAccessKey: "wrong" } })).rejects.toThrow(
      /^Cannot use the bucket s3:\/\/heroes: it answered 403 SignatureDoesNotMatch\.$/,
    );
  });
});
