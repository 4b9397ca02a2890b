/**
 * Parses the operations of a transaction. In Crux's API their namespace is `crux.tx`.
 *
 *   transaction = [(operation | nil)*]
 *   operation   = [:xtdb.api/put document start? end?]
 *               | [:xtdb.api/delete id start? end?]
 *               | [:xtdb.api/match id document? valid-time?]
 *               | [:xtdb.api/cas old-document new-document valid-time?]
 *               | [:xtdb.api/evict id valid-time?]              the time is ignored, as in XTDB
 *               | [:xtdb.api/fn id argument*]
 */
import { show } from "../../datalog/host.ts";
import { didYouMean, ExplorerError } from "../../support/errors.ts";
import { hashGivenAs, isEntityId } from "../../store/log/hashes.ts";
import type { Document, EntityId, ValidRange } from "../../store/types.ts";
import { ID_HINT, storedId, withStoredIds } from "./ids.ts";
import { storedDocument, type Namespaces, XTDB } from "./namespaces.ts";
import { type Edn, ednEqual, getField, isRecord, Keyword, kw, parseEdn, sequenceItems } from "../../edn/index.ts";
import { parseInstant } from "../../support/dates.ts";

export type Operation =
  | { readonly op: "put"; readonly document: Document; readonly range: ValidRange }
  | { readonly op: "delete"; readonly id: EntityId; readonly range: ValidRange }
  | { readonly op: "match"; readonly id: EntityId; readonly expected: Document | null; readonly validTime?: number }
  | { readonly op: "evict"; readonly id: EntityId }
  | { readonly op: "fn"; readonly id: EntityId; readonly args: readonly Edn[] };

/** The fewest and the most arguments of each operation, and how it is written. */
const SIGNATURES = new Map<string, readonly [least: number, most: number, usage: string]>([
  ["put", [1, 3, "document start? end?"]],
  ["delete", [1, 3, "id start? end?"]],
  ["match", [1, 3, "id document valid-time?"]],
  ["cas", [2, 3, "old-document new-document valid-time?"]],
  ["evict", [1, 2, "id"]],
  ["fn", [1, Infinity, "function-id arguments…"]],
]);

/** Checks a whole transaction before any of it runs. */
export function parseOperations(value: Edn | undefined, accepted: readonly Namespaces[]): Operation[] {
  const items = sequenceItems(value);
  if (!items) throw new ExplorerError("A transaction must be a vector of operations.", { code: "invalid-tx-op" });
  return items.flatMap((item, index) => {
    const refuse: Refuse = (problem, hint) => {
      throw new ExplorerError(`Operation ${index + 1}: ${problem}.`, { code: "invalid-tx-op", hint });
    };
    return item === null ? [] : parseOperation(item, accepted, refuse);
  });
}

type Refuse = (problem: string, hint?: string) => never;

function parseOperation(item: Edn, accepted: readonly Namespaces[], refuse: Refuse): Operation[] {
  const [head = null, ...args] = sequenceItems(item) ?? refuse("it must be a vector");
  const name = head instanceof Keyword && accepted.some(({ tx }) => tx === head.namespace) ? head.name : "";
  const known = [...SIGNATURES.keys()].map((op) => `:${accepted[0].tx}/${op}`);
  const [least, most, usage] =
    SIGNATURES.get(name) ?? refuse(`${show(head)} is not one of ${known.join(", ")}`, didYouMean(show(head), known));
  if (args.length < least || args.length > most) refuse(`it must have the form [${show(head)} ${usage}]`);

  const id = (value: Edn): EntityId =>
    isEntityId(storedId(value)) ? storedId(value) : refuse(`${show(value)} is not an id`, ID_HINT);
  const time = (value: Edn | undefined): number | undefined => {
    if (value instanceof Date) return value.getTime();
    return (value ?? null) === null ? undefined : refuse(`the valid time ${show(value)} is not an instant`);
  };
  const document = (value: Edn): Document => {
    if (!isRecord(value)) return refuse("a document must be a map whose keys are all keywords");
    const stored = storedDocument(withStoredIds(value) as Document);
    if (Object.keys(stored).length < Object.keys(value).length)
      refuse("the document has a key under both XTDB's and Crux's name");
    const own = getField(stored, XTDB.id);
    if (own === undefined) return refuse(`the document has no :${accepted[0].id}`);
    return hashGivenAs(id(own)) ? refuse("a document needs its id itself, not the hash of it") : stored;
  };
  const optionalDocument = (value: Edn = null): Document | null => (value === null ? null : document(value));

  const [first, second, third] = args;
  if (name === "put")
    return [{ op: name, document: document(first), range: { start: time(second), end: time(third) } }];
  if (name === "delete") return [{ op: name, id: id(first), range: { start: time(second), end: time(third) } }];
  if (name === "match")
    return [{ op: name, id: id(first), expected: optionalDocument(second), validTime: time(third) }];
  if (name === "evict") {
    // Some clients, such as xtdb-py, send a time with every operation. An eviction erases all times anyway.
    time(second);
    return [{ op: name, id: id(first) }];
  }
  if (name === "fn") return [{ op: name, id: id(first), args: args.slice(1).map(withStoredIds) }];

  const [expected, next, validTime] = [optionalDocument(first), document(second), time(third)];
  if (expected && !ednEqual(expected[XTDB.id], next[XTDB.id])) refuse("the two documents have different ids");
  return [
    { op: "match", id: next[XTDB.id], expected, validTime },
    { op: "put", document: next, range: { start: validTime } },
  ];
}

/** JSON has no keywords, instants or code, so an operation's name, its times and a function come as strings. */
export function operationsFromJson(value: Edn | undefined, names: Namespaces, maxDepth: number): Edn | undefined {
  const instant = (item: Edn): Edn => (typeof item === "string" ? (parseInstant(item) ?? item) : item);
  const withCode = (item: Edn): Edn => {
    const source = isRecord(item) ? getField(item, names.fn) : undefined;
    if (!isRecord(item) || typeof source !== "string") return item;
    return { ...item, [names.fn]: parseEdn(source, { maxDepth, code: true }) };
  };
  const convert = (operation: Edn): Edn => {
    const [head, ...args] = sequenceItems(operation) ?? [];
    if (typeof head !== "string") return operation;
    const name = kw(head.includes("/") ? head : `${names.tx}/${head}`);
    if (name.name === "fn") return [name, ...args];
    const firstTime = name.name === "match" || name.name === "cas" ? 2 : 1;
    return [name, ...args.map((arg, index) => (index < firstTime ? withCode(arg) : instant(arg)))];
  };
  return sequenceItems(value)?.map(convert) ?? value;
}
