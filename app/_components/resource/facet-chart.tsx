import type { ReactNode } from "react";
import type { Facet, FieldDescription } from "../../../lib/resources/model/shapes.ts";
import { colourOf } from "../../_lib/colours.ts";
import { capitalised, formatNumber } from "../../_lib/format.ts";
import { equalTo, filtersOn, listHref, needsAll, type Selection, toggleFilter } from "../../_lib/selection.ts";
import { type Bar, BarList } from "../charts/bar-list.tsx";
import { SiteLink } from "../ui/navigation.tsx";

interface FacetChartProps {
  selection: Selection;
  field: FieldDescription;
  facet: Facet;
  subtitle?: string;
}

/** A field's commonest values as bars. A bar filters the page; its figure lists the members. */
export function FacetChart({ selection, field, facet, subtitle }: FacetChartProps): ReactNode {
  const { parameter } = field;
  const own = filtersOn(selection, parameter);
  const narrows = needsAll(field);
  const bars = facet.values
    .map(({ value, label, count, available, selected }): Bar => {
      const text = String(value);
      return {
        label,
        value: narrows ? count : available,
        colour: colourOf(field.attribute, text),
        detail: selected ? "Click to stop filtering" : "Click to filter",
        selected,
        toggle: { [parameter]: toggleFilter(field, own, text), offset: null },
        href: listHref(selection, { [parameter]: [...new Set([...(narrows ? own : []), equalTo(text)])] }),
      };
    })
    .sort((a, b) => b.value - a.value);
  const note = (
    <>
      {facet.distinct > bars.length && `${bars.length} of ${formatNumber(facet.distinct)} shown. `}
      {facet.missing > 0 && (
        <SiteLink href={listHref(selection, { [parameter]: "missing:true" })}>
          {formatNumber(facet.missing)} unknown
        </SiteLink>
      )}
    </>
  );
  return (
    <BarList
      title={field.label}
      subtitle={subtitle}
      note={note}
      query={facet.query}
      bars={bars}
      columns={[field.label, capitalised(selection.noun.many)]}
    />
  );
}
