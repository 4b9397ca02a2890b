import { hash } from "node:crypto";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { afterEach, beforeEach, expect, it, onTestFinished, vi } from "vitest";
import { Bucket } from "../../../lib/store/storage/blobs/bucket.ts";
import { tempFolder } from "../support.ts";

type Reply = (response: ServerResponse) => unknown;

const KEYS = { accessKeyId: "KEY", secretAccessKey: "s3cret" };
const CONTENT = Buffer.from("Storm");

const refuse =
  (status: number, code: string, headers = {}): Reply =>
  (response) =>
    response.writeHead(status, headers).end(`<Error><Code>${code}</Code><Message>Signed by KEY</Message></Error>`);

/** A server on loopback that gives these replies in turn, and then 200. */
async function serve(...replies: Reply[]) {
  const requests: IncomingMessage[] = [];
  const server = createServer((request, response) => {
    requests.push(request);
    request.resume().on("end", () => (replies.shift() ?? (() => response.end(CONTENT)))(response));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const keysUsed = () => requests.map(({ headers }) => /Credential=(\w+)/.exec(headers.authorization ?? "")?.[1]);
  return { requests, keysUsed, endpoint: `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
}

// Whatever credentials the machine has are out of reach.
beforeEach(() => {
  for (const name of Object.keys(process.env)) if (/^AWS_(?!SDK_)/.test(name)) vi.stubEnv(name, undefined);
  vi.stubEnv("AWS_EC2_METADATA_DISABLED", "true");
  vi.stubEnv("HOME", tempFolder());
});
afterEach(() => vi.unstubAllEnvs());

it("backs off for seconds while the service says SlowDown", async () => {
  const { endpoint, requests } = await serve(...Array(5).fill(refuse(503, "SlowDown")));
  const start = performance.now();
  await new Bucket("s3://heroes", { endpoint, ...KEYS }).put("a", CONTENT);
  expect(requests).toHaveLength(6);
  expect(performance.now() - start).toBeGreaterThan(3000);
});

it.each(["RequestTimeout", "BadDigest"])("uploads again after a 400 %s, each time with checksums", async (code) => {
  const { endpoint, requests } = await serve(refuse(400, code));
  await new Bucket("s3://heroes", { endpoint, ...KEYS }).put("a", CONTENT);
  const checksums = { "content-md5": hash("md5", CONTENT, "base64"), "x-amz-content-sha256": hash("sha256", CONTENT) };
  expect(requests.map(({ headers }) => headers)).toMatchObject([checksums, checksums]);
});

it("downloads again what broke off", async () => {
  const { endpoint } = await serve((response) =>
    response.writeHead(200, { "content-length": 5 }).write("St", () => response.destroy()),
  );
  expect(await new Bucket("s3://heroes", { endpoint, ...KEYS }).get("a")).toEqual(CONTENT);
});

it.each<[Reply, string]>([
  [
    refuse(301, "PermanentRedirect", { "x-amz-bucket-region": "eu-west-2" }),
    "301 PermanentRedirect. The bucket is in eu-west-2, not us-east-1, so set AWS_REGION=eu-west-2",
  ],
  [
    refuse(301, "PermanentRedirect"),
    "301 PermanentRedirect. The bucket is not in us-east-1, so set AWS_REGION to its region",
  ],
  [refuse(403, "AccessDenied"), "403 AccessDenied"],
  [(response) => response.writeHead(403).end("<html><p>No entry</html>"), "403"],
])("gives up at once on a refusal, and says what it was (%#)", async (reply, answer) => {
  const { endpoint, requests } = await serve(reply);
  await expect(new Bucket("s3://heroes", { endpoint, ...KEYS }).list("")).rejects.toMatchObject({
    code: "storage-unavailable",
    message: `Cannot use the bucket s3://heroes: it answered ${answer}.`,
  });
  expect(requests).toHaveLength(1);
});

it("renews a container's credentials when they expire", async () => {
  const grant =
    (AccessKeyId: string, lifeMs: number): Reply =>
    (response) => {
      const Expiration = new Date(Date.now() + lifeMs).toISOString();
      response.end(JSON.stringify({ AccessKeyId, SecretAccessKey: "s", Token: "t", Expiration }));
    };
  const agent = await serve(grant("FIRST", 3_600_000), grant("SECOND", 9 * 3_600_000));
  vi.stubEnv("AWS_CONTAINER_CREDENTIALS_FULL_URI", agent.endpoint);
  const { endpoint, keysUsed } = await serve((response) => {
    response.sendDate = false;
    response.end();
  });
  const bucket = new Bucket("s3://heroes", { endpoint });
  await bucket.put("a", CONTENT);
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 2 * 3_600_000 });
  await bucket.put("a", CONTENT).finally(() => vi.useRealTimers());
  expect(keysUsed()).toEqual(["FIRST", "SECOND"]);
});

it("reads a credentials file again when the service says that its token has expired", async () => {
  const file = join(tempFolder(), "credentials");
  const save = (key: string) =>
    writeFileSync(file, `[default]\naws_access_key_id=${key}\naws_secret_access_key=s\naws_session_token=t\n`);
  save("FIRST");
  vi.stubEnv("AWS_SHARED_CREDENTIALS_FILE", file);
  const { endpoint, keysUsed } = await serve((response) => (save("SECOND"), refuse(400, "ExpiredToken")(response)));
  await new Bucket("s3://heroes", { endpoint }).put("a", CONTENT);
  expect(keysUsed()).toEqual(["FIRST", "SECOND"]);
});

it("looks for no credentials unless it is told where", () => {
  expect(() => new Bucket("s3://heroes", {})).toThrow(/needs the settings AWS_ACCESS_KEY_ID/);
});
