import type { Transaction } from "../../lib/resources/model/shapes.ts";

/** Where a transaction came from, in a few words. */
export function originText(origin: Transaction["origin"]): string {
  if (origin.kind === "program") return `Written by ${origin.name}`;
  const what = origin.kind === "files" ? `Loaded ${origin.files.map(({ name }) => name).join(", ")}` : origin.route;
  const who = origin["user-name"] ?? origin.user;
  return who === undefined ? what : `${what}, by ${who}`;
}
