import { idHash } from "../log/hashes.ts";
import type { BlockOp, EntityOp, IdRuns, LoggedOp } from "../types.ts";

const NAME_DIGITS = 32;
const ID_DIGITS = 8;

/**
 * What stands for the content hash of a row in a block: the start of the block's name, then the row's id. It is known
 * without reading the block, says where the row is, and stays the same when an eviction rewrites the block.
 */
export const rowHash = (block: string, id: number): string =>
  blockKey(block) + id.toString(16).padStart(ID_DIGITS, "0");

/** The part that a block's name and its rows' hashes have in common. */
export const blockKey = (nameOrRowHash: string): string => nameOrRowHash.slice(0, NAME_DIGITS);

export const rowIdOf = (hash: string): number => parseInt(hash.slice(NAME_DIGITS), 16);

export function runsOf(ids: Int32Array): IdRuns {
  const runs: number[] = [];
  let end = 0;
  for (const id of ids) {
    if (runs.length > 0 && id === end) runs[runs.length - 1]++;
    else runs.push(id - end, 1);
    end = id + 1;
  }
  return runs;
}

export function idsOf(runs: IdRuns): Int32Array {
  const ids = new Int32Array(runs.reduce((size, number, at) => size + (at % 2) * number, 0));
  for (let at = 0, size = 0, id = 0; at < runs.length; at += 2) {
    id += runs[at];
    for (let count = runs[at + 1]; count > 0; count--) ids[size++] = id++;
  }
  return ids;
}

export const isBlockOp = (op: LoggedOp): op is BlockOp => op.op.endsWith("-block");

/** The operations as if there were no blocks: a put or a delete for each row. */
export function* entityOps(ops: readonly LoggedOp[]): Generator<EntityOp> {
  for (const op of ops) {
    if (!isBlockOp(op)) yield op;
    else if (op.op !== "rewrite-block") {
      for (const id of idsOf(op.ids)) {
        const row = { idHash: idHash(id), ...(op.start !== undefined && { start: op.start }) };
        yield op.op === "put-block"
          ? { op: "put", contentHash: rowHash(op.block, id), ...row }
          : { op: "delete", ...row };
      }
    }
  }
}
