import { type Db, q } from "../../datalog/index.ts";
import type { Edn, Keyword } from "../../edn/index.ts";
import type { SearchResult, TextIndex } from "../../search/index.ts";
import { label } from "./labels.ts";

interface HeroHit extends Pick<SearchResult, "match" | "score"> {
  readonly kind: "hero" | "publisher" | "power" | "team";
  /** The value that names the item in its page's URL. */
  readonly id: string;
  readonly name: string;
  /** The attribute that matched, and its value. */
  readonly field: string;
  readonly text: string;
  readonly publisher?: string;
  readonly alignment?: string;
}

const NAMES = ["name", "full-name", "aliases", "alter-egos"];

/** A namesake has no page of its own, so it leads to the hero whose name it shares. */
const OWNERS = `[:find ?e ?name ?kind (pull ?named [:alignment {:publisher [:name]}])
                 :in $ [?e ...]
                 :where (or-join [[?e] ?named] [(identity ?e) ?named] [?named :namesakes ?e])
                        [?named :kind ?kind]
                        [(!= ?kind :person)]
                        [?named :name ?name]]`;

type Owner = [
  entity: Edn,
  name: string,
  kind: Keyword,
  facts: { alignment?: Keyword; publisher?: { name?: string }[] } | null,
];

/** Heroes by any of their names, and publishers, powers and teams. In no order. */
export async function searchHeroes(db: Db, texts: TextIndex, search: string): Promise<HeroHit[]> {
  const values = async (kind: HeroHit["kind"], field: string, nameOf: (value: string) => string): Promise<HeroHit[]> =>
    (await texts.find(db, [field], search, { typos: "unless-exact", of: "values" }))
      .best()
      .map(({ value, match, score }) => {
        return { kind, id: value, name: nameOf(value), field, text: nameOf(value), match, score };
      });
  return [
    ...named(db, (await texts.find(db, NAMES, search, { typos: "unless-exact" })).best()),
    ...(await values("power", "powers", label)),
    ...(await values("team", "team/name", String)),
  ];
}

function named(db: Db, found: readonly SearchResult[]): HeroHit[] {
  // A store that has never had heroes lacks their schema, which the pull needs.
  if (!db.schema.isRef("publisher")) return [];
  const rows = q<Owner[]>(
    OWNERS,
    db,
    found.map(({ entity }) => entity),
  );
  const owners = new Map(rows.map((row) => [row[0], row]));
  const hits = new Map<string, HeroHit>();
  for (const { entity, attribute: field, value: text, match, score } of found) {
    const [, name, kind, facts] = owners.get(entity) ?? [];
    if (name === undefined || hits.has(name) || (kind?.text !== "hero" && kind?.text !== "publisher")) continue;
    const about = { publisher: facts?.publisher?.at(0)?.name, alignment: facts?.alignment?.text };
    hits.set(name, { kind: kind.text, id: name, name, field, text, match, score, ...about });
  }
  return [...hits.values()];
}
