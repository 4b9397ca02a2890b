import type { Transaction } from "../../lib/resources/model/shapes.ts";

/** Where a transaction came from, in a few words. */
export function originText(origin: Transaction["origin"]): string {
  if (origin.kind === "files") return `Loaded ${origin.files.map(({ name }) => name).join(", ")}`;
  if (origin.kind === "program") return `Written by ${origin.name}`;
  return origin.user === undefined ? origin.route : `${origin.route}, by ${origin.user}`;
}
