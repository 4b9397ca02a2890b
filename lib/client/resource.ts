import { type Operator, printFilterText } from "../resources/model/filter-syntax.ts";
import type { ListResponse, Revision } from "../resources/model/shapes.ts";
import type { AggregateRow, MeasureTerm } from "./aggregate-rows.ts";
import type { RequestOptions, Connection, QueryParameters, WriteOptions } from "./connection.ts";
import { type ApiError, orNull } from "./errors.ts";

type Operand = string | number | boolean | Date;

/** Tests on one field, all of which must hold. */
export type Condition = Partial<Record<"eq" | "ne" | "lt" | "le" | "gt" | "ge" | "contains" | "during", Operand>> & {
  readonly in?: readonly Operand[];
  readonly missing?: boolean;
};

/**
 * Filters by field name. A plain value tests for equality, and every condition in a list must hold.
 * @example const where: Filters = { powers: "flight", height: { ge: 200 } };
 */
export type Filters = Readonly<Record<string, Operand | Condition | readonly (Operand | Condition)[]>>;

/**
 * Which members a list returns, in what order and with which fields.
 * @example const tallest: ListOptions = { orderBy: "height:desc", limit: 10, fields: ["name", "height"] };
 */
export interface ListOptions {
  readonly where?: Filters;
  /** Words to search for. */
  readonly q?: string;
  /** Such as `height:desc` or `race:asc,name:asc`. */
  readonly orderBy?: string;
  readonly limit?: number;
  readonly offset?: number;
  readonly fields?: readonly string[];
  readonly facets?: readonly string[];
  /** References to give as whole members in place of their keys. */
  readonly expand?: readonly string[];
  /** The zone that times in `where` are read in, such as `Europe/Oslo`. */
  readonly timeZone?: string;
}

/**
 * The groups and measures of an aggregate, and which members it reads.
 * @example const monthly: AggregateOptions = { groupBy: ["placed:month"], measures: ["sum:amount"] };
 */
export interface AggregateOptions<
  Group extends string = string,
  Measure extends MeasureTerm = MeasureTerm,
> extends Pick<ListOptions, "where" | "q" | "limit" | "offset" | "timeZone"> {
  /** Up to three fields. A time takes an interval, as in `placed:month`, and a number a width, as in `amount:50`. */
  readonly groupBy?: readonly Group[];
  /** `count` unless given. */
  readonly measures?: readonly Measure[];
  /** A group or a measure, such as `sum:amount:desc`. */
  readonly orderBy?: string;
}

/**
 * One page of a list. `next` is the next page's path, or null on the last page.
 * @example const { items, total }: Page<Hero> = await client.heroes.list({ limit: 20 });
 */
export type Page<Item> = Omit<ListResponse, "items"> & { readonly items: Item[] };

/**
 * One item of a resource, with its ETag. Pass that as `ifMatch` to write only if nobody has changed the item since.
 * @example
 * const storm: Member<Hero> | null = await client.heroes.get("Storm");
 * if (storm) await client.heroes.update("Storm", { height: 181 }, { ifMatch: storm.etag });
 */
export interface Member<Item> {
  readonly item: Item;
  readonly etag: string;
}

export interface EditOptions extends WriteOptions {
  /** The write fails with status 412 unless the member still has this `etag`. */
  readonly ifMatch?: string;
}

interface CreateManyOptions extends WriteOptions {
  /** An item whose key is taken changes that member, as `update` does. Otherwise it fails with status 409. */
  readonly upsert?: boolean;
}

interface SavedMembers<Item> {
  /** In the order in which they were given. */
  readonly items: Item[];
  readonly total: number;
  readonly created: number;
  readonly updated: number;
}

type Key = string | number;

/**
 * Keys that URL normalization removes from a path, so that the request would reach another route. No member has one.
 */
export const UNADDRESSABLE_KEYS: readonly Key[] = ["", ".", ".."];

const textOf = (operand: Operand): string => (operand instanceof Date ? operand.toISOString() : String(operand));

function filterTexts(given: Operand | Condition): string[] {
  const condition: Condition = typeof given === "object" && !(given instanceof Date) ? given : { eq: given };
  return (Object.keys(condition) as Operator[]).flatMap((operator) => {
    const operands = condition[operator];
    return operands === undefined ? [] : printFilterText({ operator, operands: [operands].flat().map(textOf) });
  });
}

/** Filters as query parameters. The `where.` prefix keeps a field named `limit` from being taken for that parameter. */
export function filterParameters(filters: Filters = {}): QueryParameters {
  return Object.fromEntries(
    Object.entries(filters).map(([name, given]) => [`where.${name}`, [given].flat().flatMap(filterTexts)]),
  );
}

export const isMissingMember = ({ code }: ApiError): boolean =>
  !["unknown-route", "unknown-resource", "http-404"].includes(code);

/**
 * Lists, reads and edits heroes, powers, teams, publishers or an imported table.
 * @example
 * const teams: Resource<{ name: string }> = client.resource("teams");
 * for await (const team of teams.all()) console.log(team.name);
 */
export class Resource<Item> {
  private readonly connection: Connection;
  private readonly name: string;
  private readonly path: string;

  constructor(connection: Connection, name: string) {
    this.connection = connection;
    this.name = name;
    this.path = `/api/${encodeURIComponent(name)}`;
  }

  list({ where, orderBy, fields, facets, expand, timeZone, ...rest }: ListOptions = {}): Promise<Page<Item>> {
    const shaping = { "order-by": orderBy, fields: fields?.join(","), facets: facets?.join(",") };
    const yielding = { "with.expand": expand?.join(","), "with.time-zone": timeZone };
    const parameters = { ...filterParameters(where), ...shaping, ...yielding, ...rest };
    return this.connection.read(this.path, { parameters });
  }

  /**
   * Measures the members, group by group. Without `limit`, it fetches every page. The rows' type follows the terms.
   * @example
   * const rows = await client.heroes.aggregate({ groupBy: ["alignment"], measures: ["count", "mean:height"] });
   * const tallness: number | null = rows[0]["mean:height"];
   */
  async aggregate<const Group extends string = never, const Measure extends MeasureTerm = "count">(
    options: AggregateOptions<Group, Measure> = {},
  ): Promise<AggregateRow<Group, Measure>[]> {
    const { where, groupBy, measures, orderBy, timeZone, ...rest } = options;
    const terms = { "group-by": groupBy?.join(","), measure: measures?.join(","), "order-by": orderBy };
    const parameters = {
      ...filterParameters(where),
      ...terms,
      "with.time-zone": timeZone,
      ...rest,
      resource: this.name,
    };
    const first = await this.connection.read<Page<AggregateRow<Group, Measure>>>("/api/stats/aggregate", {
      parameters,
    });
    return options.limit === undefined ? this.connection.allItems(first) : first.items;
  }

  /** Every member, a page at a time, all from one state of the database. */
  async *all(options?: ListOptions): AsyncGenerator<Item> {
    yield* this.connection.follow(await this.list(options));
  }

  /** Null if there is no such member. */
  async get(key: Key): Promise<Member<Item> | null> {
    if (UNADDRESSABLE_KEYS.includes(key)) return null;
    const response = await orNull(this.connection.readWithHeaders<Item>(this.pathOf(key)), isMissingMember);
    return response && memberOf(response);
  }

  create(item: Partial<Item>, options?: WriteOptions): Promise<Member<Item>> {
    return this.save(this.path, { ...options, method: "POST", body: item });
  }

  /**
   * Adds all the members in one transaction, or none. An `ApiError` then has each fault in `errors`, with its `row`.
   * @example const { created, updated } = await client.heroes.createMany([{ name: "Nightjar" }], { upsert: true });
   */
  async createMany(
    items: readonly { [Field in keyof Item]?: Item[Field] | null }[],
    { upsert, ...options }: CreateManyOptions = {},
  ): Promise<SavedMembers<Item>> {
    const call = { ...options, method: "POST", parameters: { upsert }, body: items } as const;
    return (await this.connection.send<SavedMembers<Item>>(this.path, call)).body;
  }

  /** Fields left out stay, and null removes one. */
  update(
    key: Key,
    changes: { [Field in keyof Item]?: Item[Field] | null },
    options?: EditOptions,
  ): Promise<Member<Item>> {
    return this.save(this.pathOf(key), { ...options, method: "PATCH", body: changes });
  }

  replace(key: Key, item: Partial<Item>, options?: EditOptions): Promise<Member<Item>> {
    return this.save(this.pathOf(key), { ...options, method: "PUT", body: item });
  }

  async delete(key: Key, options?: EditOptions): Promise<void> {
    await this.connection.send(this.pathOf(key), { ...options, method: "DELETE" });
  }

  /** Newest first, each with what it altered. Empty for a member that never existed. */
  async history(key: Key): Promise<Revision[]> {
    if (UNADDRESSABLE_KEYS.includes(key)) return [];
    const first = await orNull(this.connection.read<Page<Revision>>(`${this.pathOf(key)}/history`), isMissingMember);
    return first ? this.connection.allItems(first) : [];
  }

  private pathOf(key: Key): string {
    return `${this.path}/${encodeURIComponent(key)}`;
  }

  private async save(path: string, call: RequestOptions): Promise<Member<Item>> {
    return memberOf(await this.connection.send<Item>(path, call));
  }
}

function memberOf<Item>({ body, headers }: { body: Item; headers: Headers }): Member<Item> {
  return { item: body, etag: headers.get("etag") ?? "" };
}
