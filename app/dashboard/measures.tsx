import type { ReactNode } from "react";
import { RATINGS, TOTAL_POWER } from "../../lib/features/heroes/schema.ts";
import { BarList } from "../_components/charts/bar-list.tsx";
import { Emblem } from "../_components/hero/emblem.tsx";
import { FieldChart } from "../_components/resource/field-charts.tsx";
import { Section } from "../_components/ui/page-parts.tsx";
import { withRouteErrors } from "../_components/shell/route-errors.tsx";
import { fieldsNamed, type Selection } from "../_lib/selection.ts";
import { heroHref } from "../_lib/urls.ts";
import styles from "./dashboard.module.css";
import { leadersIn } from "./leaders.ts";

export function Sizes({ selection }: { selection: Selection }): ReactNode {
  return (
    <Section
      title="How they measure up"
      lead="Giants get a bar to themselves at the end of the axis, so that they do not flatten everyone else."
    >
      <div className={styles.sizes}>
        {fieldsNamed(selection.resource, ["height", "weight"]).map((field) => (
          <FieldChart key={field.name} selection={selection} field={field} bins={24} height={170} />
        ))}
      </div>
    </Section>
  );
}

const TotalPowerLeaders = withRouteErrors(async ({ selection }: { selection: Selection }) => {
  const { heroes, query } = await leadersIn(selection, TOTAL_POWER);
  const bars = heroes.map(({ name, value }) => ({
    label: name,
    value,
    href: heroHref(name),
    icon: <Emblem name={name} size={22} />,
  }));
  return <BarList title="The mightiest" query={query} bars={bars} columns={["Hero", "Total power"]} />;
}, "part");

export function Ratings({ selection }: { selection: Selection }): ReactNode {
  return (
    <Section title="How they rate" lead="Six ratings, and the total power that they add up to.">
      <div className={styles.ratings}>
        {fieldsNamed(selection.resource, [...RATINGS, TOTAL_POWER]).map((field) => (
          <FieldChart
            key={field.name}
            selection={selection}
            field={{ ...field, unit: "points" }}
            bins={10}
            from={0}
            height={130}
          />
        ))}
        <TotalPowerLeaders selection={selection} />
      </div>
    </Section>
  );
}
