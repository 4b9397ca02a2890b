import type { ReactNode } from "react";
import { printEdn } from "../../lib/edn/index.ts";
import { HERO_SCHEMA } from "../../lib/features/heroes/schema.ts";
import type { Vocabulary } from "../../lib/features/queries/vocabulary.ts";
import { SiteLink } from "../_components/ui/navigation.tsx";
import { Section } from "../_components/ui/page-parts.tsx";
import { ScrollArea } from "../_components/ui/scroll-area.tsx";
import { countOf, formatNumber } from "../_lib/format.ts";
import { workbenchHref } from "../_lib/urls.ts";
import styles from "./data.module.css";

type Attributes = Vocabulary["attributes"];

const ATTRIBUTES = { one: "attribute", many: "attributes" };
const FACTS = { one: "fact", many: "facts" };
const HERO_ATTRIBUTES = HERO_SCHEMA.map((definition) => printEdn(definition["db/ident"]));

export const factsIn = (attributes: Attributes): number => attributes.reduce((sum, { count }) => sum + count, 0);

function AttributeTable({ title, attributes }: { title: string; attributes: Attributes }): ReactNode {
  const most = Math.max(1, ...attributes.map(({ count }) => count));
  return (
    <ScrollArea label={`Attributes: ${title}`}>
      <table className={`table ${styles.attributes}`}>
        <thead>
          <tr>
            <th scope="col">Attribute</th>
            <th scope="col">Facts</th>
            <th scope="col">Type</th>
            <th scope="col">Meaning</th>
          </tr>
        </thead>
        <tbody>
          {attributes.map(({ name, type = "any", many, doc, count }) => (
            <tr key={name}>
              <th scope="row">
                <SiteLink
                  href={workbenchHref(`[:find ?entity ?value\n :where [?entity :${name} ?value]\n :limit 100]`)}
                >
                  :{name}
                </SiteLink>
              </th>
              <td>
                <div className={styles.count}>
                  {formatNumber(count)}
                  <span style={{ width: `${(100 * count) / most}%` }} />
                </div>
              </td>
              <td>{many ? `${type}, many` : type}</td>
              <td>{doc}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </ScrollArea>
  );
}

/** `datasets` are the names of the imported tables. */
export function SchemaSection({ attributes, datasets }: { attributes: Attributes; datasets: string[] }): ReactNode {
  const ofHeroes = HERO_ATTRIBUTES.flatMap((ident) => attributes.filter(({ name }) => `:${name}` === ident));
  const ofDatasets = datasets.map((title) => ({
    title,
    members: attributes.filter(({ name }) => name.startsWith(`${title}/`)),
  }));
  const placed = new Set([...ofHeroes, ...ofDatasets.flatMap(({ members }) => members)]);
  const groups = [
    { title: "Heroes", members: ofHeroes },
    ...ofDatasets,
    { title: "Everything else", members: attributes.filter((attribute) => !placed.has(attribute)) },
  ].filter(({ members }) => members.length > 0);
  return (
    <Section
      id="schema"
      title="The schema"
      lead="A fact says that an entity has a value for an attribute. Click an attribute to query it."
    >
      {groups.length === 0 && <p className="notice">There are no attributes yet.</p>}
      <div>
        {groups.map(({ title, members }) => (
          <details key={title} open={members === ofHeroes} className={styles.group}>
            <summary>
              <b>{title}</b>{" "}
              <span className="small muted">
                {countOf(members.length, ATTRIBUTES)}, {countOf(factsIn(members), FACTS)}
              </span>
            </summary>
            <AttributeTable title={title} attributes={members} />
          </details>
        ))}
      </div>
    </Section>
  );
}
