"use client";

import { type ReactNode, useEffect, useRef, useState } from "react";
import type { FieldDescription } from "../../../lib/resources/model/shapes.ts";
import { countOf, FIELDS, listOf } from "../../_lib/format.ts";
import { historyPage, listPage, memberPage, memberTitle, nounOf } from "../../_lib/members.ts";
import { SiteLink } from "../ui/navigation.tsx";
import { Section } from "../ui/page-parts.tsx";
import { ConfirmButton } from "./confirm-button.tsx";
import styles from "./editing.module.css";
import { FormField } from "./form-field.tsx";
import { fieldsIn } from "./form-layout.ts";
import { changedFields } from "./form-values.ts";
import { type Fault, type Subject, useEditing } from "./use-editing.ts";

/** Adds or edits a member of any resource. */
export function MemberForm(subject: Subject): ReactNode {
  const { resource, layout, member } = subject;
  const { editing, edit, gone, busy, saveError, save, remove } = useEditing(subject);
  const form = useRef<HTMLFormElement>(null);
  const noun = nounOf(resource).one;
  const fields = fieldsIn(layout);
  // A validation error is hidden once the user changes the value that caused it.
  const [retyped, setRetyped] = useState<ReadonlySet<string>>(new Set());
  const faultsOf = (field: FieldDescription): Fault[] =>
    saveError?.faults.filter(({ field: path }) => path === field.name || path.startsWith(`${field.name}.`)) ?? [];
  const shownFaults = (field: FieldDescription): Fault[] => (retyped.has(field.name) ? [] : faultsOf(field));

  useEffect(() => {
    const first = saveError && form.current?.querySelector<HTMLElement>('[aria-invalid="true"], [data-clash] button');
    first?.focus();
    first?.scrollIntoView({ block: "center" });
  }, [saveError]);

  function warning(): ReactNode {
    const clashing = fields.filter(({ name }) => editing.clashes.has(name)).map(({ label }) => label);
    const faulty = fields.filter((field) => shownFaults(field).length > 0).map(({ label }) => label);
    if (faulty.length > 0) return `Not saved. Check ${listOf(faulty)}.`;
    if (saveError?.text && !fields.some((field) => faultsOf(field).length > 0)) return `Not saved. ${saveError.text}`;
    if (gone && member) {
      return (
        <>
          Someone else has deleted or renamed this {noun}. Saving adds it anew, as it is here; or see its{" "}
          <SiteLink href={historyPage(resource, member.key)} target="_blank">
            history
          </SiteLink>
          .
        </>
      );
    }
    return clashing.length > 0 && `Someone else changed ${listOf(clashing)} too. Choose what to keep, then save.`;
  }

  const changed = changedFields(fields, editing).length;
  const alert = warning();
  return (
    <form
      ref={form}
      className={styles.form}
      onSubmit={(event) => {
        event.preventDefault();
        setRetyped(new Set());
        void save();
      }}
    >
      {layout.map(({ title, lead, fields: grouped }) => (
        <Section key={title} title={title} lead={lead}>
          <div className={styles.fields}>
            {grouped.map((field) => (
              <FormField
                key={field.name}
                {...{ resource, field, editing }}
                faults={shownFaults(field)}
                edit={(change) => {
                  edit(change);
                  setRetyped((names) => new Set(names).add(field.name));
                }}
              />
            ))}
          </div>
        </Section>
      ))}
      <div className={styles.bar}>
        <p role="alert" className="field-error" hidden={!alert}>
          {alert}
        </p>
        <button className="button primary" disabled={busy}>
          {member ? "Save" : `Add the ${noun}`}
        </button>
        <SiteLink href={member && !gone ? memberPage(resource, member.key) : listPage(resource)} className="button">
          Cancel
        </SiteLink>
        <span className={`small muted ${styles.tally}`}>
          {member && changed > 0 && `${countOf(changed, FIELDS)} changed`}
        </span>
        {member && !gone && (
          <ConfirmButton label="Delete" question={`Delete ${memberTitle(resource, member.key)}?`} act={remove}>
            References to this {noun} go too. Its history stays, and can bring it all back.
          </ConfirmButton>
        )}
      </div>
    </form>
  );
}
