import { positionOf } from "../../datalog/bulk/index.ts";
import { type Timeline, type TimelineEntry, writeVersion } from "../history/timeline.ts";
import { idHash } from "../log/hashes.ts";
import type { BlockOp, IdRuns, TxRef } from "../types.ts";
import { blockKey, idsOf, rowHash, runsOf } from "./block-ops.ts";

/** One version of many entities at once. */
export interface BlockVersion {
  /** The block's name. Null if the entities were deleted. */
  readonly block: string | null;
  /** Ascending. They include any that have since been evicted. */
  readonly ids: Int32Array;
  readonly validTime: number;
  readonly txId: number;
}

export interface StoredBlock {
  /** The hash that the block had when it was put. */
  readonly name: string;
  /** The hash that it is stored under. It differs from the name once an eviction has rewritten the block. */
  readonly contentHash: string;
}

/** How a checkpoint holds `BlockTimelines`, as JSON. */
export interface EncodedBlocks {
  readonly versions: readonly (Omit<BlockVersion, "ids"> & { readonly ids: IdRuns })[];
  readonly stored: readonly StoredBlock[];
}

const HASH_PREFIX_DIGITS = 7;

/** For each block's ids, the start of each one's hash. It is filled in when a client first names an entity by hash. */
const hashPrefixes = new WeakMap<Int32Array, Int32Array>();

const prefixOf = (hash: string): number => parseInt(hash.slice(0, HASH_PREFIX_DIGITS), 16);

/**
 * The history of the entities in blocks, with one entry for each block and none for each row. A row's timeline is
 * worked out when it is asked for:
 *
 *   transaction 3    puts block A with 1001 to 1004
 *   transaction 5    puts block B with 1002, and deletes 1004
 *
 *   timelineOf(1002)   (tx 3, its row in A) (tx 5, its row in B)
 */
export class BlockTimelines {
  /** In the order of the log. */
  readonly versions: BlockVersion[];
  private readonly stored: Map<string, StoredBlock>;
  private highestId = -1;

  constructor(versions: readonly BlockVersion[] = [], stored: Iterable<StoredBlock> = []) {
    this.versions = [];
    for (const version of versions) this.add(version);
    this.stored = new Map(Array.from(stored, (block) => [blockKey(block.name), block]));
  }

  static decode({ versions, stored }: EncodedBlocks): BlockTimelines {
    return new BlockTimelines(
      versions.map((version) => ({ ...version, ids: idsOf(version.ids) })),
      stored,
    );
  }

  encode(): EncodedBlocks {
    const versions = this.versions.map((version) => ({ ...version, ids: runsOf(version.ids) }));
    return { versions, stored: [...this.stored.values()] };
  }

  copy(): BlockTimelines {
    return new BlockTimelines(this.versions, this.stored.values());
  }

  record(op: BlockOp, { txId, txTime }: TxRef): void {
    const block = op.op === "delete-block" ? null : op.block;
    if (op.op !== "rewrite-block") this.add({ block, ids: idsOf(op.ids), validTime: op.start ?? txTime, txId });
    if (block === null) return;
    this.stored.set(blockKey(block), { name: block, contentHash: op.op === "rewrite-block" ? op.contentHash : block });
  }

  /** The block with this name, or the one that holds the row with this hash. */
  find(nameOrRowHash: string): StoredBlock | undefined {
    return this.stored.size === 0 ? undefined : this.stored.get(blockKey(nameOrRowHash));
  }

  versionsWith(id: number): BlockVersion[] {
    return id > this.highestId ? [] : this.versions.filter(({ ids }) => positionOf(ids, id) >= 0);
  }

  timelineOf(id: number): Timeline {
    const timeline: TimelineEntry[] = [];
    for (const { block, validTime, txId } of this.versionsWith(id)) {
      writeVersion(timeline, txId, block === null ? null : rowHash(block, id), { start: validTime });
    }
    return timeline;
  }

  /** The first call hashes every row's id, which takes about a second for each million. */
  idWithHash(hash: string): number | undefined {
    const wanted = prefixOf(hash);
    for (const { block, ids } of this.versions) {
      if (block === null) continue;
      const prefixes = hashPrefixes.get(ids) ?? ids.map((id) => prefixOf(idHash(id)));
      hashPrefixes.set(ids, prefixes);
      for (let at = prefixes.indexOf(wanted); at >= 0; at = prefixes.indexOf(wanted, at + 1)) {
        if (idHash(ids[at]) === hash) return ids[at];
      }
    }
    return undefined;
  }

  private add(version: BlockVersion): void {
    this.versions.push(version);
    this.highestId = Math.max(this.highestId, version.ids.at(-1) ?? -1);
  }
}
