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
import { type FieldError, type MemberFormProps, useMemberForm } from "./use-member-form.ts";

/** Adds or edits a member of any resource. */
export function MemberForm(props: MemberFormProps): ReactNode {
  const { resource, layout, member } = props;
  const { state, edit, deleted, busy, saveError, save, remove } = useMemberForm(props);
  const form = useRef<HTMLFormElement>(null);
  const noun = nounOf(resource).one;
  const fields = fieldsIn(layout);
  // A validation error is hidden once the user changes the value that caused it.
  const [edited, setEdited] = useState<ReadonlySet<string>>(new Set());
  const errorsOf = (field: FieldDescription): FieldError[] =>
    saveError?.errors.filter(({ field: path }) => path === field.name || path.startsWith(`${field.name}.`)) ?? [];
  const shownErrors = (field: FieldDescription): FieldError[] => (edited.has(field.name) ? [] : errorsOf(field));

  useEffect(() => {
    const first = saveError && form.current?.querySelector<HTMLElement>('[aria-invalid="true"], [data-clash] button');
    first?.focus();
    first?.scrollIntoView({ block: "center" });
  }, [saveError]);

  function warning(): ReactNode {
    const conflicting = fields.filter(({ name }) => state.conflicts.has(name)).map(({ label }) => label);
    const invalid = fields.filter((field) => shownErrors(field).length > 0).map(({ label }) => label);
    if (invalid.length > 0) return `Not saved. Check ${listOf(invalid)}.`;
    if (saveError?.text && !fields.some((field) => errorsOf(field).length > 0)) return `Not saved. ${saveError.text}`;
    if (deleted && member) {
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
    return conflicting.length > 0 && `Someone else changed ${listOf(conflicting)} too. Choose what to keep, then save.`;
  }

  const changed = changedFields(fields, state).length;
  const alert = warning();
  return (
    <form
      ref={form}
      className={styles.form}
      onSubmit={(event) => {
        event.preventDefault();
        setEdited(new Set());
        void save();
      }}
    >
      {layout.map(({ title, lead, fields: grouped }) => (
        <Section key={title} title={title} lead={lead}>
          <div className={styles.fields}>
            {grouped.map((field) => (
              <FormField
                key={field.name}
                {...{ resource, field, state }}
                errors={shownErrors(field)}
                edit={(change) => {
                  edit(change);
                  setEdited((names) => new Set(names).add(field.name));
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
        <SiteLink href={member && !deleted ? memberPage(resource, member.key) : listPage(resource)} className="button">
          Cancel
        </SiteLink>
        <span className={`small muted ${styles.changeCount}`}>
          {member && changed > 0 && `${countOf(changed, FIELDS)} changed`}
        </span>
        {member && !deleted && (
          <ConfirmButton label="Delete" title={`Delete ${memberTitle(resource, member.key)}?`} onConfirm={remove}>
            References to this {noun} go too. Its history stays, and can bring it all back.
          </ConfirmButton>
        )}
      </div>
    </form>
  );
}
