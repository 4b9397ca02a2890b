/** Named byte strings in a folder or a bucket. A failure is `storage-unavailable`. */
export interface Blobs {
  /** Names the folder or bucket in messages. It holds no credentials. */
  readonly place: string;
  /** The names that start with `prefix`, in any order. */
  list(prefix: string): Promise<string[]>;
  /** The content, or its first `maxBytes`. Undefined if there is no such blob. */
  get(name: string, maxBytes?: number): Promise<Buffer | undefined>;
  /** Writes atomically: a reader finds the old content or the new, never a part. */
  put(name: string, content: Uint8Array): Promise<void>;
  /** Does nothing if there is no such blob. */
  remove(name: string): Promise<void>;
}
