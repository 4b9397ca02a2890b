"use client";

import { type ReactNode, useId, useState } from "react";
import type { Facet, FieldDescription, ListResponse } from "../../../lib/resources/model/shapes.ts";
import { colourOf, hasFixedColours } from "../../_lib/colours.ts";
import { failureText } from "../../_lib/fetch-json.ts";
import { formatNumber } from "../../_lib/format.ts";
import { needsAll, toggleFilter } from "../../_lib/selection.ts";
import { withParams } from "../../_lib/urls.ts";
import { useJson } from "../../_lib/use-request.ts";
import { ParamLink, useUrlState } from "../ui/navigation.tsx";
import { Swatch } from "../ui/swatch.tsx";
import styles from "./facet-panel.module.css";

type Values = Facet["values"];

/** The most values drawn at once. Typing narrows a longer list. */
const MAX_SHOWN = 200;

interface FacetGroupProps {
  field: FieldDescription;
  facet: Pick<Facet, "values" | "distinct">;
  /** The list route under the page's filters. */
  listUrl: string;
}

function FacetGroup({ field, facet, listUrl }: FacetGroupProps): ReactNode {
  const id = useId();
  const { params } = useUrlState();
  const [expanded, setExpanded] = useState(false);
  const [text, setText] = useState("");
  const allUrl = withParams(listUrl, { limit: 0, facets: field.name, "facet-limit": facet.distinct });
  const all = useJson<ListResponse>(expanded ? allUrl : undefined);

  const countOf = (entry: Values[number]): number => (needsAll(field) ? entry.count : entry.available);
  const wanted = expanded ? text.trim().toLowerCase() : "";
  const values = (all.data?.facets?.[field.name] ?? facet).values
    .filter((entry) => (entry.selected || countOf(entry) > 0) && entry.label.toLowerCase().includes(wanted))
    .sort((a, b) => countOf(b) - countOf(a));
  if (facet.values.length === 0) return null;

  return (
    <div role="group" aria-labelledby={id} className={styles.group}>
      <p id={id} className="eyebrow">
        {field.label}
      </p>
      {expanded && (
        <input
          type="search"
          className="input"
          aria-label={`Find among ${field.label}`}
          placeholder="Find…"
          value={text}
          onChange={(event) => setText(event.target.value)}
        />
      )}
      <ul className="plain-list" data-expanded={expanded || undefined}>
        {values.slice(0, MAX_SHOWN).map((entry) => {
          const value = String(entry.value);
          const changes = {
            [field.parameter]: toggleFilter(field, params.getAll(field.parameter), value),
            offset: null,
          };
          return (
            <li key={value}>
              <ParamLink changes={changes} aria-current={entry.selected} className={styles.value}>
                <span className={styles.name}>
                  {entry.label}{" "}
                  {hasFixedColours(field.attribute) && <Swatch colour={colourOf(field.attribute, value)} />}
                </span>
                <span className="muted">{formatNumber(countOf(entry))}</span>
              </ParamLink>
            </li>
          );
        })}
      </ul>
      {values.length > MAX_SHOWN && (
        <p className="muted">Type to find the other {formatNumber(values.length - MAX_SHOWN)}.</p>
      )}
      {values.length === 0 && <p className="muted">None.</p>}
      {all.error && <p className="field-error">{failureText(all.error)}</p>}
      {(expanded || facet.distinct > facet.values.length) && (
        <button
          type="button"
          className="text-button"
          aria-expanded={expanded}
          aria-describedby={id}
          onClick={() => setExpanded(!expanded)}
        >
          {expanded ? "Show fewer" : "Show all"}
        </button>
      )}
    </div>
  );
}

interface FacetPanelProps {
  facets: readonly Omit<FacetGroupProps, "listUrl">[];
  listUrl: string;
}

/** Values to filter by, with their counts. On a narrow screen it folds behind a button. */
export function FacetPanel({ facets, listUrl }: FacetPanelProps): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <div role="group" aria-label="Filters" className={styles.panel}>
      <button type="button" className={`button ${styles.opener}`} aria-expanded={open} onClick={() => setOpen(!open)}>
        {open ? "Hide filters" : "Show filters"}
      </button>
      <div className={styles.groups}>
        {facets.map((entry) => (
          <FacetGroup key={entry.field.name} {...entry} listUrl={listUrl} />
        ))}
      </div>
    </div>
  );
}
