/** Named byte strings in a folder or a bucket. A failure is `storage-unavailable`. */
export interface Blobs {
  /** For messages: no credentials. */
  readonly place: string;
  /** The names that start with `prefix`, in any order. */
  list(prefix: string): Promise<string[]>;
  get(name: string): Promise<Buffer | undefined>;
  /** Replaces any older content at once, so that no reader finds a part. */
  put(name: string, content: Uint8Array): Promise<void>;
  /** Does nothing if there is no such blob. */
  remove(name: string): Promise<void>;
}
