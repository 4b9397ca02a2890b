import type { Edn } from "../edn/index.ts";
import type { Histogram, HistogramParameters } from "../resources/model/shapes.ts";
import { type ClientOptions, Connection, type WriteOptions } from "./connection.ts";
import { Documents } from "./documents.ts";
import { orNull } from "./errors.ts";
import { Query } from "./query-builder.ts";
import { filterParameters, type Filters, isMissingMember, Resource } from "./resource.ts";
import { SavedQueries } from "./saved-queries.ts";
import type { Character, RATINGS, SimilarHero, TOTAL_POWER } from "../features/heroes/index.ts";
import type { SearchResponse } from "../features/search/index.ts";

/**
 * A hero as the database holds it: a reference is an object with `db/id` and `name`.
 * @example const storm: PulledHero | null = await client.hero("Storm");
 */
export type PulledHero = Character & { readonly "db/id": number; readonly name: string };

type DeclaredFields<T> = { [Key in keyof T as string extends Key ? never : Key]: T[Key] };

/**
 * A hero as `client.heroes` reads and writes it: a reference is a name.
 * @example const hero: Hero = { name: "Nightjar", publisher: ["Marvel Comics"] };
 */
export type Hero = HeroFields & { name: string; namesakes?: HeroFields[] } & OptionalFields;

/** Fields that any write accepts, but that a list returns only if its `fields` option names them. */
type OptionalFields = Partial<Record<(typeof RATINGS)[number] | typeof TOTAL_POWER, number>> & { team?: string[] };

type HeroFields = Omit<DeclaredFields<Character>, "publisher" | "nemesis" | "relatives"> & {
  url?: string;
  publisher?: string[];
  creator?: string[];
  nemesis?: string[];
  relatives?: { relative: string; relationship?: string }[];
};

interface SearchOptions {
  readonly kind?: SearchResponse["items"][number]["kind"];
  readonly dataset?: string;
  readonly limit?: number;
}

/**
 * A typed client for one server. `createClient` makes one.
 * @example const lastYear: Client = client.with({ validTime: new Date("2024-01-01") });
 */
export class Client {
  readonly heroes: Resource<Hero>;
  readonly documents: Documents;
  readonly queries: SavedQueries;
  private readonly connection: Connection;

  constructor(options: ClientOptions) {
    this.connection = new Connection(options);
    this.heroes = this.resource("heroes");
    this.documents = new Documents(this.connection);
    this.queries = new SavedQueries(this.connection);
  }

  /** A client with some options changed: another point in time, time limit or signal. */
  with(options: Partial<ClientOptions>): Client {
    return new Client({ ...this.connection.options, ...options });
  }

  /** The resource with this name: `powers`, `teams`, `publishers` or an imported table. */
  resource<Item = Record<string, unknown>>(name: string): Resource<Item> {
    return new Resource(this.connection, name);
  }

  /** Runs a query. Keywords, instants and sets keep their types in both directions. */
  q<Row>(query: Query<Row>): Promise<Row[]>;
  q<Result = Edn[][]>(query: string, ...args: Edn[]): Promise<Result>;
  q(query: Query<unknown> | string, ...args: Edn[]): Promise<unknown> {
    const body = { query: query.toString(), args: query instanceof Query ? query.args : args };
    return this.connection.read("/query/q", { method: "POST", format: "edn", body });
  }

  names(): Promise<string[]> {
    return this.connection.read("/query/names");
  }

  /** Null if there is no such hero. */
  hero(name: string): Promise<PulledHero | null> {
    return orNull(this.connection.read("/query/hero", { parameters: { name } }), isMissingMember);
  }

  /** The heroes most like this one, best first. Null if there is no such hero. */
  similar(name: string, { limit }: { limit?: number } = {}): Promise<SimilarHero[] | null> {
    const path = `/api/heroes/${encodeURIComponent(name)}/similar`;
    return orNull(this.connection.read(path, { parameters: { limit } }), isMissingMember);
  }

  /** Upserts by name: a single value replaces the old one, and a list adds to the old ones. Gives the entity id. */
  async add(hero: Hero | PulledHero, options?: WriteOptions): Promise<number> {
    const call = { ...options, method: "POST", body: hero } as const;
    const { body } = await this.connection.send<{ ids: Record<string, number> }>("/query/add", call);
    return body.ids[hero.name.trim()];
  }

  search(q: string, options: SearchOptions = {}): Promise<SearchResponse> {
    return this.connection.read("/api/search", { parameters: { q, ...options } });
  }

  histogram({ where, ...options }: HistogramParameters & { where?: Filters }): Promise<Histogram> {
    return this.connection.read("/api/stats/histogram", { parameters: { ...filterParameters(where), ...options } });
  }

  schema(): Promise<{ "db/ident": string; "db/valueType"?: string; "db/cardinality": string; "db/doc"?: string }[]> {
    return this.connection.read("/query/schema");
  }

  async datomCount(): Promise<number> {
    return (await this.connection.read<{ datoms: number }>("/query/datom-count")).datoms;
  }
}

/**
 * Makes a client for a running server. Nothing is sent until the first call.
 * @example
 * const client = createClient({ url: "http://127.0.0.1:3000" });
 * const storm = await client.hero("Storm");
 */
export function createClient(options: ClientOptions): Client {
  return new Client(options);
}
