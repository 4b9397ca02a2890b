"use client";

import type { ReactNode } from "react";
import type { FieldDescription, ListResponse } from "../../../lib/resources/model/shapes.ts";
import { colourOf, hasFixedColours } from "../../_lib/colours.ts";
import { cellText, exactText, isNumeric } from "../../_lib/field-text.ts";
import { type Item, listPage, valuesAt } from "../../_lib/members.ts";
import { ARIA_SORT, firstOrder } from "../../_lib/order.ts";
import { encodeSegment } from "../../_lib/urls.ts";
import { HeroLink } from "../hero/hero-link.tsx";
import { ParamLink, SiteLink } from "../ui/navigation.tsx";
import { ScrollArea } from "../ui/scroll-area.tsx";
import { Swatch } from "../ui/swatch.tsx";
import styles from "./resource.module.css";

interface ResultTableProps {
  label: string;
  columns: readonly FieldDescription[];
  items: ListResponse["items"];
  /** The field that names a row. */
  keyField: string;
  /** Where the rows have pages of their own, the path that those are under. */
  memberPath?: string;
  /** As the list route takes it: `height:desc`. */
  orderBy?: string;
}

interface FieldValuesProps {
  item: Item;
  field: FieldDescription;
  /** Where the values have pages, the path that those are under. A reference finds its own. */
  path?: string;
  /** Numbers keep all their digits. */
  exact?: boolean;
}

function Value({ field, value, path, exact }: Omit<FieldValuesProps, "item"> & { value: unknown }): ReactNode {
  const text = path === undefined ? cellText(field, value, exact) : exactText(field, value);
  if (path === "/heroes") return <HeroLink name={String(value)} />;
  if (path !== undefined) return <SiteLink href={`${path}/${encodeSegment(String(value))}`}>{text}</SiteLink>;
  if (!hasFixedColours(field.attribute)) return text;
  return (
    <span className={styles.swatched}>
      <Swatch colour={colourOf(field.attribute, String(value))} /> {text}
    </span>
  );
}

/** Heroes, teams and datasets' rows have pages. Only a dataset's attributes, which have a namespace, refer to rows. */
function targetPath({ resource: name, attribute }: FieldDescription): string | undefined {
  if (attribute === "team/name") return "/teams";
  return name === "heroes" || (name !== undefined && attribute.includes("/")) ? listPage({ name }) : undefined;
}

/** What a member has in one field. */
export function FieldValues({ item, field, path = targetPath(field), exact }: FieldValuesProps): ReactNode {
  const values = valuesAt(item, field.name);
  if (values.length === 0) return <span className="muted">–</span>;
  return values.map((value, index) => (
    <span key={index}>
      {index > 0 && ", "}
      <Value {...{ field, value, path, exact }} />
    </span>
  ));
}

function SortHeader({ field, orderBy }: { field: FieldDescription; orderBy?: string }): ReactNode {
  const { by, direction } = firstOrder(orderBy);
  const current = by === field.name ? direction : undefined;
  const first = isNumeric(field) ? "desc" : "asc";
  const next = current === undefined ? first : current === "asc" ? "desc" : "asc";
  return (
    <th scope="col" className={isNumeric(field) ? "number" : undefined} aria-sort={current && ARIA_SORT[current]}>
      <ParamLink changes={{ "order-by": `${field.name}:${next}`, offset: null }} className={styles.sort}>
        {field.label}
        {current && <span aria-hidden="true">{current === "asc" ? " ↑" : " ↓"}</span>}
      </ParamLink>
    </th>
  );
}

/** A page of any resource's members, sorted by a click on a heading. */
export function ResultTable({ label, columns, items, keyField, memberPath, orderBy }: ResultTableProps): ReactNode {
  return (
    <ScrollArea label={label}>
      <table className={`table ${styles.results}`}>
        <thead>
          <tr>
            {columns.map((field) => (
              <SortHeader key={field.name} field={field} orderBy={orderBy} />
            ))}
          </tr>
        </thead>
        <tbody>
          {items.map((item, row) => (
            <tr key={row}>
              {columns.map((field) =>
                field.name === keyField ? (
                  <th key={field.name} scope="row" className={isNumeric(field) ? "number" : undefined}>
                    <FieldValues item={item} field={field} path={memberPath} />
                  </th>
                ) : (
                  <td key={field.name} className={isNumeric(field) ? "number" : undefined} data-type={field.type}>
                    <FieldValues item={item} field={field} />
                  </td>
                ),
              )}
            </tr>
          ))}
        </tbody>
      </table>
    </ScrollArea>
  );
}
