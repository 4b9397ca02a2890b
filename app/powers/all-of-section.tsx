import { sort } from "d3-array";
import type { ReactNode } from "react";
import { label } from "../../lib/features/heroes/labels.ts";
import type { Ranking } from "../../lib/features/heroes/queries/shapes.ts";
import { PowerChooser } from "../_components/power/power-chooser.tsx";
import { UnknownNotice } from "../_components/hero/unknown-notice.tsx";
import { Section } from "../_components/ui/page-parts.tsx";
import { EmptyState } from "../_components/ui/states.tsx";
import { countOf, HEROES, listOf } from "../_lib/format.ts";
import { read } from "../_server/api.ts";
import { lookUpAll } from "../_server/lookup.ts";
import { HolderList, pageOf } from "./holder-list.tsx";
import styles from "./powers.module.css";

const MAX_SUGGESTIONS = 12;

export async function AllOfSection({
  ranking,
  params,
}: {
  ranking: Ranking;
  params: URLSearchParams;
}): Promise<ReactNode> {
  const wanted = [...new Set(params.getAll("powers"))].filter(Boolean);
  const { found, known, unknown } = await lookUpAll(wanted, (power) =>
    read("powerHolders", { query: { power, ...pageOf(params) } }),
  );
  const next = found?.companions.items.map(({ power, together }) => ({ power, holders: together }));
  const offered = sort(next ?? ranking.powers.items, ({ holders }) => -holders).slice(0, MAX_SUGGESTIONS);
  const named = listOf(known.map(label));
  return (
    <Section id="all-of" title="Who has all of these?" lead="Build a set of powers, and see who is left standing.">
      {unknown.map((each) => (
        <UnknownNotice key={each.name} what="power" known={known} {...each} />
      ))}
      <div className={styles.withControls}>
        <PowerChooser
          powers={ranking.powers.items}
          chosen={known}
          offered={offered}
          heading={found ? "Narrow it down" : "Or start with one of these"}
        />
        <div aria-live="polite">
          {found === undefined && (
            <EmptyState sound="Who?" title="Choose a power to begin">
              Each one that you add narrows the field.
            </EmptyState>
          )}
          {found?.total === 0 && <EmptyState title={`Nobody has ${named}`}>Take one of them away.</EmptyState>}
          {found && found.total > 0 && (
            <HolderList
              title={`${countOf(found.total, HEROES)} ${found.total === 1 ? "has" : "have"} ${named}`}
              powers={known}
              holders={found}
              params={params}
            />
          )}
        </div>
      </div>
    </Section>
  );
}
