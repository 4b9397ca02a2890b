import { attributes } from "../../datalog/host.ts";
import type { Db } from "../../datalog/index.ts";
import { getField } from "../../edn/index.ts";
import { valuesOf } from "../../datalog/lookups.ts";
import { idHash, isEntityId, parseDocument } from "../log/hashes.ts";
import { eachInTurns } from "../pacing.ts";
import type { Sources } from "../history/snapshot.ts";
import { Traces } from "./traces.ts";

/** All that one transaction evicts. */
export class Eviction {
  readonly idHashes = new Set<string>();
  readonly traces = new Traces();

  /** Adds an entity and whatever any of its versions had as a component, at any depth. Returns their hashes. */
  async add(root: string, db: Db, { timelines, texts }: Sources): Promise<Set<string>> {
    const components = attributes(db).filter(({ isComponent }) => isComponent);
    const found = new Set([root]);
    for (let level = [root]; level.length > 0;) {
      const versions = level.flatMap((hash) => timelines.of(hash).flatMap(({ contentHash }) => contentHash ?? []));
      const next: string[] = [];
      await eachInTurns((await texts(new Set(versions))).values(), (text) => {
        const document = parseDocument(text);
        this.traces.add(document);
        const parts = components.flatMap(({ name }) => valuesOf(getField(document, name))).filter(isEntityId);
        for (const hash of parts.map(idHash)) {
          if (!found.has(hash)) next.push(hash);
          found.add(hash);
        }
      });
      level = next;
    }
    for (const hash of found) this.idHashes.add(hash);
    return found;
  }
}
