import type { ReactNode } from "react";
import { countOf, formatNumber } from "../../_lib/format.ts";
import { filterLabels, type Selection } from "../../_lib/selection.ts";
import type { ParamChanges } from "../../_lib/urls.ts";
import { ParamLink } from "../ui/navigation.tsx";
import { ChosenChip } from "../ui/param-controls.tsx";
import styles from "./resource.module.css";

export function clearFilters({ filters }: Selection): ParamChanges {
  return Object.fromEntries([...Object.keys(filters), "offset"].map((name) => [name, null]));
}

interface FilterBarProps {
  selection: Selection;
  /** How many members pass the filters. */
  total: number;
  /** Shown while nothing is filtered. */
  hint?: string;
  /** Stays in view while the page scrolls. */
  sticky?: boolean;
  children?: ReactNode;
}

/** Shows how many members match, and a removable chip for each filter. */
export function FilterBar({ selection, total, hint, sticky = false, children }: FilterBarProps): ReactNode {
  const chips = filterLabels(selection);
  return (
    <div className={styles.filterBar} data-sticky={(sticky && chips.length > 0) || undefined}>
      <p role="status">
        <b>
          {chips.length > 0 && `${formatNumber(total)} of `}
          {countOf(selection.resource.total, selection.noun)}
        </b>
      </p>
      {chips.length === 0 && hint && <span className="muted">{hint}</span>}
      {chips.map(({ text, removal }, index) => (
        <ChosenChip key={index} kind="filter" text={text} changes={{ ...removal, offset: null }} />
      ))}
      {chips.length > 1 && <ParamLink changes={clearFilters(selection)}>Clear all</ParamLink>}
      {children && <div className={`cluster ${styles.filterActions}`}>{children}</div>}
    </div>
  );
}
