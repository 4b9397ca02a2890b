/**
 * The EDN values that queries and documents hold.
 * @example
 * const good: Keyword = kw("good");
 * const id: Uuid | undefined = Uuid.parse("f81d4fae-7dec-11d0-a765-00a0c91e6bf6");
 * const powers: Edn = parseEdn("#{:flight :telepathy}");
 */
export { type Edn, Keyword, kw, parseEdn, Uuid } from "../edn/index.ts";
export type { AggregateRow } from "./aggregate-rows.ts";
export { aggregate, type Clause, clause, pull, type Variable, variable } from "./clauses.ts";
export { type Client, createClient, type Hero, type PulledHero } from "./client.ts";
export type { ClientOptions } from "./connection.ts";
export type { Receipt, Version } from "./documents.ts";
export { ApiError, ClientError, NetworkError, TimeoutError } from "./errors.ts";
export { find, type Query } from "./query-builder.ts";
export type { AggregateOptions, Filters, ListOptions, Member, Page, Resource } from "./resource.ts";
export type { SavedQuery } from "./saved-queries.ts";
export { type Document, type Transaction, transaction } from "./transaction-builder.ts";
