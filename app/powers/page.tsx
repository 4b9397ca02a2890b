import type { Metadata } from "next";
import type { ReactNode } from "react";
import { label } from "../../lib/features/heroes/labels.ts";
import { POWERS } from "../_components/hero/hero-text.ts";
import { NoHeroes } from "../_components/hero/no-heroes.tsx";
import { withRouteErrors } from "../_components/shell/route-errors.tsx";
import { PageHeader, Section, SectionNav } from "../_components/ui/page-parts.tsx";
import { ParamTabs } from "../_components/ui/param-controls.tsx";
import { EmptyState } from "../_components/ui/states.tsx";
import { countOf, formatShare, HEROES } from "../_lib/format.ts";
import { pageMetadata } from "../_lib/page-metadata.ts";
import { type PageProps, toParams } from "../_lib/urls.ts";
import { read } from "../_server/api.ts";
import { heroSelection } from "../_server/hero-selection.ts";
import { AffinitySection } from "./affinity-section.tsx";
import { AllOfSection } from "./all-of-section.tsx";
import { MatrixChart } from "./matrix-chart.tsx";
import { MatrixNotes } from "./matrix-notes.tsx";
import { LazyNetwork } from "./network/lazy-network.tsx";
import styles from "./powers.module.css";
import { RankingSection } from "./ranking-section.tsx";

export const metadata: Metadata = pageMetadata(
  "Powers",
  "Which powers are common, which go together, who favours them and who has them all.",
  { page: "powers" },
);

const MATRIX_SIZES = ["20", "30", "45"];
const DEFAULT_MATRIX_SIZE = "30";
const CONTENTS = {
  ranking: "Ranking",
  "all-of": "Who has all of these?",
  matrix: "What goes together",
  affinity: "Who favours what",
  network: "Network",
};

async function PowersPage({ searchParams }: PageProps): Promise<ReactNode> {
  const params = toParams(await searchParams);
  const size = MATRIX_SIZES.find((each) => each === params.get("matrix")) ?? DEFAULT_MATRIX_SIZE;
  const [ranking, matrix] = await Promise.all([read("powerRanking"), read("powerMatrix", { query: { size } })]);
  const mostCommon = ranking.powers.items.at(0);
  if (mostCommon === undefined) {
    if ((await heroSelection(params)) === undefined) return <NoHeroes />;
    return (
      <EmptyState wholePage title="No powers are on record">
        <p>The store has heroes, but none of them has a power.</p>
      </EmptyState>
    );
  }
  return (
    <>
      <PageHeader kicker="Powers" title="What heroes can do">
        {countOf(ranking.powered, HEROES)} share {countOf(ranking.powers.items.length, POWERS)} between them. The most
        common is {label(mostCommon.power)}, which {formatShare(mostCommon.holders / ranking.powered)} of them have.
      </PageHeader>
      <SectionNav sections={CONTENTS} />
      <RankingSection ranking={ranking} showAll={params.get("ranking") === "all"} />
      <AllOfSection ranking={ranking} params={params} />
      <Section
        id="matrix"
        title="Which powers go together"
        lead="Some powers come as a set. Sorted so that they sit side by side, they form blocks along the diagonal."
        actions={
          <ParamTabs
            label="Powers shown"
            param="matrix"
            value={size}
            options={MATRIX_SIZES.map((value) => ({ value, label: value }))}
          />
        }
      >
        <div className={styles.withNotes}>
          <MatrixChart matrix={matrix} />
          <MatrixNotes matrix={matrix} />
        </div>
      </Section>
      <AffinitySection params={params} />
      <Section
        id="network"
        title="The islands of the like-powered"
        lead="Join each hero to the few whose powers are most alike, and the crowd sorts itself into types."
      >
        <LazyNetwork revision={crypto.randomUUID()} />
      </Section>
    </>
  );
}

export default withRouteErrors(PowersPage);
