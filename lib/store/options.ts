import { MEGABYTE, type Settings } from "../support/settings.ts";

/** How to reach the buckets that `s3://bucket/prefix` addresses name. */
export interface S3Options {
  /** The address of an S3-compatible service other than Amazon's. */
  readonly endpoint?: string;
  readonly region?: string;
  readonly accessKeyId?: string;
  readonly secretAccessKey?: string;
  readonly sessionToken?: string;
}

export interface StoreOptions {
  /** `file:PATH` for SQLite, or `postgresql://…`. */
  readonly databaseUrl: string;
  /** `s3://bucket/prefix` or a shared folder, to keep documents there instead of in the database. */
  readonly documentStoreUrl?: string;
  /** A folder, as a path or a `file:` URL, or `s3://bucket/prefix`. */
  readonly checkpointUrl?: string;
  /** About how often some node saves a checkpoint. */
  readonly checkpointIntervalMs?: number;
  /** How much memory the cached databases of past times may take, beyond what they share with the present. */
  readonly pastViewBytes?: number;
  readonly s3?: S3Options;
  /**
   * Opens an existing store without changing it, so that it may be on a read-only disk or a replica. A write is still
   * tried, and migrates the store first.
   */
  readonly readOnly?: boolean;
  /** Called with problems that do not make a call fail, such as a damaged checkpoint. */
  readonly warn?: (message: string) => void;
  /** The clock, in milliseconds since the epoch. */
  readonly now?: () => number;
}

export function storeOptions(settings: Settings): StoreOptions {
  return {
    databaseUrl: settings.DATABASE_URL,
    documentStoreUrl: settings.DOCUMENT_STORE_URL,
    checkpointUrl: settings.CHECKPOINT_URL,
    checkpointIntervalMs: settings.CHECKPOINT_INTERVAL_SECONDS * 1000,
    pastViewBytes: settings.MAX_PAST_VIEWS_MB * MEGABYTE,
    s3: {
      endpoint: settings.AWS_ENDPOINT_URL,
      region: settings.AWS_REGION,
      accessKeyId: settings.AWS_ACCESS_KEY_ID,
      secretAccessKey: settings.AWS_SECRET_ACCESS_KEY,
      sessionToken: settings.AWS_SESSION_TOKEN,
    },
  };
}
