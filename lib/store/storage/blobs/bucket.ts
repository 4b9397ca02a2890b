import { setTimeout as sleep } from "node:timers/promises";
import { AwsClient } from "aws4fetch";
import { ExplorerError } from "../../../support/errors.ts";
import { unavailable } from "../../errors.ts";
import type { S3Options } from "../../options.ts";
import type { Blobs } from "./blobs.ts";

const DEFAULT_REGION = "us-east-1";
const TIMEOUT_MS = 60_000;
const RETRY_PAUSES_MS = [50, 250];

/** An S3-compatible bucket, from `s3://bucket/prefix`. */
export class Bucket implements Blobs {
  readonly place: string;
  private readonly signer: AwsClient;
  private readonly url: string;
  private readonly prefix: string;

  constructor(address: string, { endpoint, region = DEFAULT_REGION, ...keys }: S3Options) {
    const [bucket, ...folders] = address.slice("s3://".length).split("/").filter(Boolean);
    const { accessKeyId, secretAccessKey, sessionToken } = keys;
    if (!accessKeyId || !secretAccessKey) {
      throw new ExplorerError(`${address} needs the settings AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY.`, {
        code: "missing-credentials",
      });
    }
    this.place = `the bucket ${address}`;
    this.signer = new AwsClient({ accessKeyId, secretAccessKey, sessionToken, region, service: "s3" });
    this.url = `${endpoint?.replace(/\/+$/, "") ?? `https://s3.${region}.amazonaws.com`}/${bucket}`;
    this.prefix = folders.map((folder) => `${folder}/`).join("");
  }

  async list(prefix: string): Promise<string[]> {
    const names: string[] = [];
    for (let marker = ""; ;) {
      const query = `prefix=${encodeURIComponent(this.prefix + prefix)}&marker=${encodeURIComponent(marker)}`;
      const xml = (await this.send("GET", `${this.url}?${query}`))?.toString() ?? "";
      // Only the last segment of a key is kept. It needs no XML unescaping, though the prefix before it might.
      const page = elements(xml, "Key").map((key) => key.slice(key.lastIndexOf("/") + 1));
      names.push(...page);
      if (elements(xml, "IsTruncated")[0] !== "true" || page.length === 0) return names;
      marker = this.prefix + page[page.length - 1];
    }
  }

  get(name: string): Promise<Buffer | undefined> {
    return this.send("GET", this.urlOf(name));
  }

  async put(name: string, content: Uint8Array): Promise<void> {
    await this.send("PUT", this.urlOf(name), content);
  }

  async remove(name: string): Promise<void> {
    await this.send("DELETE", this.urlOf(name));
  }

  private urlOf(name: string): string {
    return `${this.url}/${(this.prefix + name).split("/").map(encodeURIComponent).join("/")}`;
  }

  /** Sends a request, retrying transient failures; all of ours are idempotent. Undefined if there is no such object. */
  private async send(method: string, url: string, body?: Uint8Array): Promise<Buffer | undefined> {
    for (let tries = 0; ; tries++) {
      let isTransient = true;
      try {
        const request = await this.signer.sign(url, { method, body: body as BodyInit | undefined });
        const response = await fetch(request, { signal: AbortSignal.timeout(TIMEOUT_MS), redirect: "error" });
        const content = Buffer.from(await response.arrayBuffer());
        if (response.ok) return content;
        const [code = ""] = elements(content.toString(), "Code");
        if (code === "NoSuchKey") return undefined;
        isTransient = response.status >= 500 || response.status === 429;
        throw new Error(`it answered ${response.status} ${code}`);
      } catch (error) {
        if (!isTransient || tries === RETRY_PAUSES_MS.length) throw unavailable(this.place, error);
        await sleep(RETRY_PAUSES_MS[tries]);
      }
    }
  }
}

function elements(xml: string, tag: string): string[] {
  return Array.from(xml.matchAll(new RegExp(`<${tag}>([^<]*)</${tag}>`, "g")), (match) => match[1]);
}
