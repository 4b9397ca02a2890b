import { resolve } from "node:path";
import { ExplorerError } from "../../../support/errors.ts";
import type { S3Options } from "../../options.ts";
import { pathOfFileUrl } from "../database.ts";
import type { Blobs } from "./blobs.ts";
import { Folder } from "./folder.ts";

/** `setting` names where the address came from, for the message if it is wrong. */
export async function openBlobs(setting: string, address: string, s3: S3Options = {}): Promise<Blobs> {
  if (/^s3:\/\/[\w.-]+(\/|$)/.test(address)) return new (await import("./bucket.ts")).Bucket(address, s3);
  if (/^file:(?!\/\/[^/])/.test(address)) return new Folder(pathOfFileUrl(address));
  if (!/^[a-z][a-z\d+.-]+:/i.test(address)) return new Folder(resolve(address));
  throw new ExplorerError(`${setting} must be a folder or s3://BUCKET/PREFIX.`, { code: "bad-storage-url" });
}
