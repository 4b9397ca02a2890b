import type { ReactNode } from "react";
import type { Profile, Sharing } from "../../../lib/features/heroes/queries/shapes.ts";
import { PowerChips } from "../../_components/power/power-chips.tsx";
import { SharingCharts } from "../../_components/hero/sharing-charts.tsx";
import { Section } from "../../_components/ui/page-parts.tsx";
import { countOf, formatShare, HEROES } from "../../_lib/format.ts";
import styles from "./hero.module.css";

const TIERS = [
  { name: "Rare", from: 0, to: 5, range: "under 5%" },
  { name: "Uncommon", from: 5, to: 20, range: "5 to 19%" },
  { name: "Common", from: 20, to: Infinity, range: "20% and over" },
];

/** Rounded as it is shown, so that 4.6%, shown as 5%, is not listed as "under 5%". */
const percent = (share: number): number => Math.round(share * 100);

interface PowersSectionProps {
  profile: Profile;
  sharing: Sharing;
}

export function PowersSection({ profile: { powers, powered }, sharing }: PowersSectionProps): ReactNode {
  if (powers.items.length === 0) return null;
  const shares = powers.items.map(({ power, holders }) => ({ power, share: holders / powered }));
  const tiers = TIERS.map((tier) => ({
    ...tier,
    members: shares.filter(({ share }) => percent(share) >= tier.from && percent(share) < tier.to),
  })).filter(({ members }) => members.length > 0);
  return (
    <Section
      id="powers"
      title="Powers"
      lead={`Beside each is its rarity: the share who have it, of the ${countOf(powered, HEROES)} with any power on record.`}
    >
      <dl className={styles.tiers}>
        {tiers.map(({ name, range, members }) => (
          <div key={name}>
            <dt>
              <b>{name}</b> <span className="muted">{range}</span>
            </dt>
            <dd>
              <PowerChips powers={members.map(({ power, share }) => ({ power, note: formatShare(share) }))} />
            </dd>
          </div>
        ))}
      </dl>
      <SharingCharts sharing={sharing} />
    </Section>
  );
}
