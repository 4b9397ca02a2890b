import { LRUCache } from "lru-cache";
import { positionOf, rowDocument, type Rows } from "../../datalog/bulk/index.ts";
import { batches, forEachYielding } from "../batching.ts";
import { decodeBlock } from "../blocks/block-format.ts";
import { rowIdOf } from "../blocks/block-ops.ts";
import { damaged } from "../errors.ts";
import { documentText } from "../log/hashes.ts";
import type { TextSource } from "../storage/documents.ts";
import type { Timelines } from "./timelines.ts";

const BLOCKS_AT_ONCE = 4;

/** Reads what content hashes stand for: stored documents, and the rows of the blocks that `timelines` knows. */
export class Contents {
  private readonly stored: TextSource;
  private readonly timelines: Timelines;
  /** The blocks last read, by content hash, since a member's history reads the same one several times. */
  private readonly recent = new LRUCache<string, Rows>({ max: BLOCKS_AT_ONCE });

  constructor(stored: TextSource, timelines: Timelines) {
    this.stored = stored;
    this.timelines = timelines;
  }

  /** A row's text is printed as if it had been put as a document. */
  readonly texts: TextSource = async (hashes) => {
    const documents: string[] = [];
    const rowsByBlock = new Map<string, string[]>();
    for (const hash of hashes) {
      const name = this.timelines.blocks.find(hash)?.name;
      if (name === undefined) documents.push(hash);
      else if (rowsByBlock.has(name)) rowsByBlock.get(name)?.push(hash);
      else rowsByBlock.set(name, [hash]);
    }
    const texts = await this.stored(documents);
    const wanted = [...rowsByBlock.values()].reverse();
    for await (const rows of this.blocks([...rowsByBlock.keys()])) {
      await forEachYielding(wanted.pop() ?? [], (hash) => {
        const row = positionOf(rows.entities, rowIdOf(hash));
        if (row >= 0) texts.set(hash, documentText(rowDocument(rows, row)));
      });
    }
    return texts;
  };

  async block(name: string): Promise<Rows> {
    return (await this.read([name]))[0];
  }

  /** The named blocks, in order. The next few are fetched and unpacked while the caller works. */
  async *blocks(names: readonly string[]): AsyncGenerator<Rows> {
    let current: Promise<Rows[]> | undefined;
    for (const batch of batches(names, BLOCKS_AT_ONCE)) {
      const ready = await current;
      current = this.read(batch);
      // If it fails while the caller works, the error must wait for the next `await` and not end the process.
      current.catch(() => undefined);
      yield* ready ?? [];
    }
    yield* (await current) ?? [];
  }

  clearCache(): void {
    this.recent.clear();
  }

  private async read(names: readonly string[]): Promise<Rows[]> {
    const hashes = names.map((name) => this.timelines.blocks.find(name)?.contentHash ?? name);
    const cached = hashes.map((hash) => this.recent.get(hash));
    const texts = await this.stored(hashes.filter((_, at) => !cached[at]));
    const decode = async (hash: string, at: number): Promise<Rows> => {
      const text = texts.get(hash);
      if (text === undefined) throw damaged(`block ${names[at]} is missing`);
      const rows = await decodeBlock(text);
      if (this.timelines.blocks.find(names[at])?.contentHash === hash) this.recent.set(hash, rows);
      return rows;
    };
    return Promise.all(hashes.map(async (hash, at) => cached[at] ?? decode(hash, at)));
  }
}
