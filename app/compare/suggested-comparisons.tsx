import type { ReactNode } from "react";
import type { Weight } from "../../lib/features/heroes/queries/shapes.ts";
import { Emblem } from "../_components/hero/emblem.tsx";
import { compareHref } from "../_components/hero/hero-text.ts";
import { LikenessTabs } from "../_components/hero/likeness.tsx";
import { SiteLink } from "../_components/ui/navigation.tsx";
import { Section } from "../_components/ui/page-parts.tsx";
import { formatShare } from "../_lib/format.ts";
import { read } from "../_server/api.ts";
import styles from "./compare.module.css";

const MAX_SUGGESTIONS = 8;

interface SuggestedPair {
  readonly names: readonly [string, string];
  readonly reason: string;
}

function SuggestedPairs({
  title,
  pairs,
  actions,
}: {
  title: string;
  pairs: readonly SuggestedPair[];
  actions?: ReactNode;
}): ReactNode {
  if (pairs.length === 0) return null;
  return (
    <Section title={title} actions={actions}>
      <ul className={styles.cards}>
        {pairs.map(({ names, reason }) => (
          <li key={compareHref(...names)}>
            <SiteLink href={compareHref(...names)} className={styles.pair}>
              <span className="cluster" aria-hidden="true">
                <Emblem name={names[0]} size={56} />
                <span className="caption-box">vs</span>
                <Emblem name={names[1]} size={56} />
              </span>
              <b>{names.join(" and ")}</b>
              <span className="small muted">{reason}</span>
            </SiteLink>
          </li>
        ))}
      </ul>
    </Section>
  );
}

/** Suggests pairs to compare: mutual nemeses or, if the data has none, the heroes with the most powers. */
export async function Rivalries(): Promise<ReactNode> {
  const { items } = await read("rivalries", { query: { limit: MAX_SUGGESTIONS } });
  if (items.length > 0) {
    const pairs = items.map(({ hero, nemesis }): SuggestedPair => ({
      names: [hero, nemesis],
      reason: "Each other’s nemesis",
    }));
    return <SuggestedPairs title="Or settle an old score" pairs={pairs} />;
  }
  const topHeroes = (await read("powerRanking")).heroes.items.slice(0, 2 * MAX_SUGGESTIONS);
  const pairs = topHeroes.flatMap((second, place): SuggestedPair[] => {
    const first = topHeroes[place - 1];
    return place % 2 === 0
      ? []
      : [{ names: [first.name, second.name], reason: `${first.powers} powers against ${second.powers}` }];
  });
  return <SuggestedPairs title="Or start with the heavyweights" pairs={pairs} />;
}

export async function Opponents({ name, weight }: { name: string; weight: Weight }): Promise<ReactNode> {
  const [{ ties }, similar] = await Promise.all([
    read("heroProfile", { params: { name } }),
    read("similarHeroes", { params: { name }, query: { limit: MAX_SUGGESTIONS, weight } }),
  ]);
  const nemeses = ties.filter(({ tie, hero }) => hero && tie === "nemesis").slice(0, MAX_SUGGESTIONS / 2);
  const pairs = [
    ...nemeses.map((other): SuggestedPair => ({ names: [name, other.name], reason: "A nemesis" })),
    ...similar
      .filter((other) => !nemeses.some((nemesis) => nemesis.name === other.name))
      .map((other): SuggestedPair => ({
        names: [name, other.name],
        reason: `${formatShare(other.score)} alike in powers`,
      })),
  ];
  return (
    <SuggestedPairs
      title={`A match for ${name}`}
      pairs={pairs.slice(0, MAX_SUGGESTIONS)}
      actions={<LikenessTabs weight={weight} />}
    />
  );
}
