import { hash } from "node:crypto";
import {
  DeleteObjectCommand,
  GetObjectCommand,
  ListObjectsCommand,
  PutObjectCommand,
  S3Client,
} from "@aws-sdk/client-s3";
import { defaultProvider } from "@aws-sdk/credential-provider-node";
import { ExplorerError } from "../../../support/errors.ts";
import { unavailable } from "../../errors.ts";
import type { S3Options } from "../../options.ts";
import type { Blobs } from "./blobs.ts";
import { describeFailure, failureOf, hasExpired, withRetries } from "./bucket-failures.ts";

const DEFAULT_REGION = "us-east-1";
const CONNECT_TIMEOUT_MS = 10_000;
/** A transfer may take any time, so long as it does not stall for this long. */
const STALL_TIMEOUT_MS = 60_000;

/**
 * Without keys, the SDK's own search for credentials is used only if one of these is set. A node therefore never acts
 * on a developer's default profile, or asks an instance's metadata service, by accident.
 */
const CREDENTIAL_SOURCES = [
  "AWS_PROFILE",
  "AWS_SHARED_CREDENTIALS_FILE",
  "AWS_CONFIG_FILE",
  "AWS_WEB_IDENTITY_TOKEN_FILE",
  "AWS_CONTAINER_CREDENTIALS_RELATIVE_URI",
  "AWS_CONTAINER_CREDENTIALS_FULL_URI",
];

// The SDK's notice about its own future versions would break the log's JSON lines, and ours is pinned.
process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= "true";

/** An S3-compatible bucket, from `s3://bucket/prefix`. */
export class Bucket implements Blobs {
  readonly place: string;
  private readonly options: S3Options;
  private readonly bucket: string;
  private readonly prefix: string;
  private client: S3Client;

  constructor(address: string, options: S3Options) {
    const [bucket, ...folders] = address.slice("s3://".length).split("/").filter(Boolean);
    if (!keysOf(options) && !namesCredentialSource()) throw missingCredentials(address);
    this.place = `the bucket ${address}`;
    this.options = options;
    this.bucket = bucket;
    this.prefix = folders.map((folder) => `${folder}/`).join("");
    this.client = newClient(options);
  }

  async list(prefix: string): Promise<string[]> {
    const keys: string[] = [];
    for (;;) {
      const command = new ListObjectsCommand({
        Bucket: this.bucket,
        Prefix: this.prefix + prefix,
        Marker: keys.at(-1),
      });
      const { Contents = [], IsTruncated } = await this.request((client) => client.send(command));
      keys.push(...Contents.flatMap(({ Key }) => Key ?? []));
      if (!IsTruncated || Contents.length === 0) return keys.map((key) => key.slice(this.prefix.length));
    }
  }

  get(name: string, maxBytes?: number): Promise<Buffer | undefined> {
    const Range = maxBytes === undefined ? undefined : `bytes=0-${maxBytes - 1}`;
    return this.request(async (client) => {
      try {
        const { Body } = await client.send(new GetObjectCommand({ ...this.locate(name), Range }));
        const bytes = (await Body?.transformToByteArray()) ?? new Uint8Array();
        return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
      } catch (error) {
        const { code, status } = failureOf(error);
        if (code === "NoSuchKey") return undefined;
        // No range fits an empty object.
        if (status === 416) return Buffer.alloc(0);
        throw error;
      }
    });
  }

  async put(name: string, content: Uint8Array): Promise<void> {
    // Every S3-compatible service checks Content-MD5. Several refuse the SDK's newer checksums.
    const upload = { ...this.locate(name), Body: content, ContentMD5: hash("md5", content, "base64") };
    await this.request((client) => client.send(new PutObjectCommand(upload)));
  }

  async remove(name: string): Promise<void> {
    await this.request((client) =>
      client.send(new DeleteObjectCommand(this.locate(name))).catch((error: unknown) => {
        if (failureOf(error).code !== "NoSuchKey") throw error;
      }),
    );
  }

  private locate(name: string): { Bucket: string; Key: string } {
    return { Bucket: this.bucket, Key: this.prefix + name };
  }

  /** Runs a request, again after a transient failure; all of ours are idempotent. */
  private async request<T>(send: (client: S3Client) => Promise<T>): Promise<T> {
    try {
      return await withRetries(() =>
        send(this.client).catch((error: unknown) => {
          // The SDK renews credentials whose expiry it knows. A file that another program rewrites does not give one.
          if (hasExpired(failureOf(error))) this.client = newClient(this.options);
          throw error;
        }),
      );
    } catch (error) {
      throw unavailable(this.place, describeFailure(error, this.options.region ?? DEFAULT_REGION));
    }
  }
}

function newClient(options: S3Options): S3Client {
  const { endpoint, region = DEFAULT_REGION } = options;
  return new S3Client({
    endpoint,
    region,
    credentials: keysOf(options) ?? defaultProvider({ ignoreCache: true, clientConfig: { region } }),
    forcePathStyle: true,
    defaultsMode: "standard",
    // The SDK's own retries would not cover a download that breaks off.
    maxAttempts: 1,
    requestChecksumCalculation: "WHEN_REQUIRED",
    responseChecksumValidation: "WHEN_REQUIRED",
    requestHandler: { connectionTimeout: CONNECT_TIMEOUT_MS, socketTimeout: STALL_TIMEOUT_MS },
  });
}

function keysOf({
  accessKeyId,
  secretAccessKey,
  sessionToken,
}: S3Options): { accessKeyId: string; secretAccessKey: string; sessionToken?: string } | undefined {
  return accessKeyId && secretAccessKey ? { accessKeyId, secretAccessKey, sessionToken } : undefined;
}

function namesCredentialSource(): boolean {
  return CREDENTIAL_SOURCES.some((name) => process.env[name]) || process.env.AWS_EC2_METADATA_DISABLED === "false";
}

function missingCredentials(address: string): ExplorerError {
  return new ExplorerError(`${address} needs the settings AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY.`, {
    code: "missing-credentials",
    hint: "Or set AWS_PROFILE, or AWS_EC2_METADATA_DISABLED=false to use the role of an EC2 instance.",
  });
}
