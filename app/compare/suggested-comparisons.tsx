import type { ReactNode } from "react";
import { Emblem } from "../_components/hero/emblem.tsx";
import { compareHref } from "../_components/hero/hero-text.ts";
import { SiteLink } from "../_components/ui/navigation.tsx";
import { Section } from "../_components/ui/page-parts.tsx";
import { formatShare } from "../_lib/format.ts";
import { read } from "../_server/api.ts";
import styles from "./compare.module.css";

const OFFERED = 8;

interface Bout {
  readonly names: readonly [string, string];
  readonly why: string;
}

function Bouts({ title, bouts }: { title: string; bouts: readonly Bout[] }): ReactNode {
  if (bouts.length === 0) return null;
  return (
    <Section title={title}>
      <ul className={styles.lineUp}>
        {bouts.map(({ names, why }) => (
          <li key={compareHref(...names)}>
            <SiteLink href={compareHref(...names)} className={styles.bout}>
              <span className="cluster" aria-hidden="true">
                <Emblem name={names[0]} size={56} />
                <span className="caption-box">vs</span>
                <Emblem name={names[1]} size={56} />
              </span>
              <b>{names.join(" and ")}</b>
              <span className="small muted">{why}</span>
            </SiteLink>
          </li>
        ))}
      </ul>
    </Section>
  );
}

/** Pairs to start from: sworn enemies, or where the data has none, the heroes with the most powers. */
export async function Rivalries(): Promise<ReactNode> {
  const { items } = await read("rivalries", { query: { limit: OFFERED } });
  if (items.length > 0) {
    const bouts = items.map(({ hero, nemesis }): Bout => ({ names: [hero, nemesis], why: "Each other’s nemesis" }));
    return <Bouts title="Or settle an old score" bouts={bouts} />;
  }
  const mightiest = (await read("powerRanking")).heroes.items.slice(0, 2 * OFFERED);
  const bouts = mightiest.flatMap((second, place): Bout[] => {
    const first = mightiest[place - 1];
    return place % 2 === 0
      ? []
      : [{ names: [first.name, second.name], why: `${first.powers} powers against ${second.powers}` }];
  });
  return <Bouts title="Or start with the heavyweights" bouts={bouts} />;
}

export async function Opponents({ name }: { name: string }): Promise<ReactNode> {
  const [{ ties }, similar] = await Promise.all([
    read("heroProfile", { params: { name } }),
    read("similarHeroes", { params: { name }, query: { limit: OFFERED } }),
  ]);
  const nemeses = ties.filter(({ tie, hero }) => hero && tie === "nemesis").slice(0, OFFERED / 2);
  const bouts = [
    ...nemeses.map((other): Bout => ({ names: [name, other.name], why: "A nemesis" })),
    ...similar
      .filter((other) => !nemeses.some((nemesis) => nemesis.name === other.name))
      .map((other): Bout => ({ names: [name, other.name], why: `${formatShare(other.score)} alike in powers` })),
  ];
  return <Bouts title={`A match for ${name}`} bouts={bouts.slice(0, OFFERED)} />;
}
