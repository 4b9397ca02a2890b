import { type Edn, type Keyword, printEdn, type Uuid } from "../edn/index.ts";
import type { SavedQueryDescription } from "../features/queries/index.ts";
import type { Revision } from "../resources/model/shapes.ts";
import type { Connection, LinkedPage, WriteOptions } from "./connection.ts";
import { orNull } from "./errors.ts";
import { isMissingMember, UNADDRESSABLE_KEYS } from "./resource.ts";

type Value = string | number | boolean | Date | Keyword | Uuid;

/**
 * A saved query, with the path, parameters and columns of its route.
 * @example const saved: SavedQuery | null = await client.queries.get("with-power");
 */
export type SavedQuery = SavedQueryDescription;

interface QueryDefinition {
  /** Datalog as EDN text. Each variable of `:in` becomes a parameter. */
  readonly query: string;
  readonly description?: string;
  /** A default for each of `:in` but `$`, or the EDN text of a vector of them. */
  readonly args?: readonly Edn[] | string;
}

const textOf = (value: Value): string => (value instanceof Date ? value.toISOString() : String(value));

/**
 * Saves Datalog queries under names, and runs them.
 * @example
 * await client.queries.save("with-power", { query: "[:find ?h :in $ ?power :where [?h :powers ?power]]" });
 * const rows = await client.queries.run<{ h: number }>("with-power", { power: "flight" });
 */
export class SavedQueries {
  private readonly connection: Connection;

  constructor(connection: Connection) {
    this.connection = connection;
  }

  async list(): Promise<SavedQuery[]> {
    return (await this.connection.read<LinkedPage<SavedQuery>>("/api/queries")).items;
  }

  /** Null if there is no such query. */
  async get(name: string): Promise<SavedQuery | null> {
    return UNADDRESSABLE_KEYS.includes(name) ? null : orNull(this.connection.read(pathOf(name)), isMissingMember);
  }

  /** Adds the query, or replaces the one of that name. */
  async save(name: string, { args, ...rest }: QueryDefinition, options?: WriteOptions): Promise<SavedQuery> {
    const body = { ...rest, args: typeof args === "object" ? printEdn(args) : args };
    return (await this.connection.send<SavedQuery>(pathOf(name), { ...options, method: "PUT", body })).body;
  }

  async delete(name: string, options?: WriteOptions): Promise<void> {
    await this.connection.send(pathOf(name), { ...options, method: "DELETE" });
  }

  /** The rows, each keyed by column. Without `limit`, it fetches every page. */
  async run<Row = Record<string, unknown>>(
    name: string,
    inputs: Readonly<Record<string, Value | readonly Value[] | undefined>> = {},
    { limit, offset }: { limit?: number; offset?: number } = {},
  ): Promise<Row[]> {
    // With the prefixes, an input named `limit` or `format` cannot be taken for that parameter.
    const given = Object.entries(inputs).map(
      ([key, values = []]) => [`where.${key}`, [values].flat().map(textOf)] as const,
    );
    const parameters = { ...Object.fromEntries(given), "with.limit": limit, "with.offset": offset };
    const first = await this.connection.read<LinkedPage<Row>>(`${pathOf(name)}/result`, { parameters });
    return limit === undefined ? this.connection.allItems(first) : first.items;
  }

  /** Newest first. Empty for a query that never existed. */
  async history(name: string): Promise<Revision[]> {
    const first = await orNull(this.connection.read<LinkedPage<Revision>>(`${pathOf(name)}/history`), isMissingMember);
    return first ? this.connection.allItems(first) : [];
  }
}

const pathOf = (name: string): string => `/api/queries/${encodeURIComponent(name)}`;
