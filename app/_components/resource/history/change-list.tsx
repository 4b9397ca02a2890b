import type { ReactNode } from "react";
import type { FieldDescription, ResourceDescription, Revision } from "../../../../lib/resources/model/shapes.ts";
import { exactText, partText } from "../../../_lib/field-text.ts";
import { type Item, valuesAt } from "../../../_lib/members.ts";
import { teamHref } from "../../../_lib/urls.ts";
import { SiteLink } from "../../ui/navigation.tsx";
import styles from "./history.module.css";

function textOf(field: FieldDescription | undefined, value: unknown): string {
  if (field === undefined) return JSON.stringify(value);
  if (field.parts === undefined) return exactText(field, value);
  const texts = field.parts.map((inner) =>
    valuesAt(value as Item, inner.name)
      .map((one) => (inner.type === "boolean" ? JSON.stringify(one) : exactText(inner, one)))
      .join(", "),
  );
  return partText(field.parts, texts);
}

/** A membership links to its team. */
function shown(field: FieldDescription | undefined, value: unknown): ReactNode {
  const teamField = field?.parts?.find(({ attribute }) => attribute === "team/name");
  const team = teamField && valuesAt(value as Item, teamField.name).at(0);
  const text = textOf(field, value);
  return typeof team === "string" ? <SiteLink href={teamHref(team)}>{text}</SiteLink> : text;
}

/** The values that a revision removed and added, field by field. */
export function ChangeList({ resource, revision }: { resource: ResourceDescription; revision: Revision }): ReactNode {
  return (
    <dl className={styles.changes}>
      {revision.changes.map(({ field: name, label, before, after, removed, added }) => {
        const field = resource.fields.find((candidate) => candidate.name === name);
        const marked = (Mark: "del" | "ins", values: readonly unknown[]): ReactNode =>
          values
            .filter((value) => value !== undefined && value !== null)
            .map((value, index) => (
              <Mark key={index}>
                <span className="visually-hidden">{Mark === "del" ? "Removed " : "Added "}</span>
                {shown(field, value)}
              </Mark>
            ));
        return (
          <div key={name}>
            <dt className="eyebrow">{label}</dt>
            <dd>
              {marked("del", removed ?? [before])}
              {marked("ins", added ?? [after])}
            </dd>
          </div>
        );
      })}
    </dl>
  );
}
