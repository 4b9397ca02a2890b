import { type Edn, getField, isRecord, printEdn } from "../../edn/index.ts";
import { ExplorerError } from "../../support/errors.ts";
import { hashGivenAs, idHash, isEntityId } from "../log/hashes.ts";
import { collides } from "../history/snapshot.ts";
import type { Timelines } from "../history/timelines.ts";
import type { Document, EntityId } from "../types.ts";

export function idOfDocument(document: Document): Edn {
  const id = isRecord(document) ? getField(document, "xt/id") : undefined;
  if (id !== undefined && hashGivenAs(id) === undefined) return id;
  throw new ExplorerError("A document must be a map with keyword keys, and have its id, not a hash, under :xt/id.", {
    code: "bad-document",
  });
}

/** Hashes an id that is about to be written. Throws if it is not a valid id, or has the same hash as another in use. */
export function checkedIdHash(timelines: Timelines, id: EntityId): string {
  if (!isEntityId(id)) {
    throw new ExplorerError(`${printEdn(id)} cannot be an entity's id.`, {
      code: "bad-entity-id",
      hint: "Use a keyword, a string, a number, a uuid or a map.",
    });
  }
  const hash = idHash(id);
  if (!collides(timelines, hash, id)) return hash;
  throw new ExplorerError(
    `The id ${printEdn(id)} has the same hash as ${printEdn(timelines.holderOf(hash, id))}, which is in use.`,
    {
      code: "id-collision",
      kind: "conflict",
    },
  );
}

/** Rejects a time that is not a whole millisecond in the range of `Date`, since it would not replay as written. */
export function checkTimes(...times: (number | undefined)[]): void {
  const bad = times.find((time) => time !== undefined && new Date(time).getTime() !== time);
  if (bad !== undefined) throw new ExplorerError(`${bad} is not a time in whole milliseconds.`, { code: "bad-time" });
}
