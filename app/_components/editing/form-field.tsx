import { type ReactNode, useId } from "react";
import type { FieldDescription, ResourceDescription } from "../../../lib/resources/model/shapes.ts";
import { partText } from "../../_lib/field-text.ts";
import styles from "./editing.module.css";
import {
  type FormValues,
  type FormState,
  entriesOf,
  entriesWith,
  type InputGroup,
  resolveConflict,
  withEntries,
} from "./form-values.ts";
import type { FieldError } from "./use-member-form.ts";
import { ListInput, PartsInput, SingleInput } from "./value-inputs.tsx";

interface FormFieldProps {
  resource: ResourceDescription;
  field: FieldDescription;
  state: FormState;
  edit: (change: (state: FormState) => FormState) => void;
  errors: readonly FieldError[];
}

/** The server's message, about the label or the value that the user sees rather than about a path. */
function errorText(
  field: FieldDescription,
  entries: readonly InputGroup[],
  { field: path, detail }: FieldError,
): string {
  const [, row, innerName] = /^\.(\d+)\.?(.*)$/.exec(path.slice(field.name.length)) ?? [];
  const inner = field.parts?.find(({ name }) => name === innerName);
  const value = row === undefined ? undefined : entries[Number(row)]?.[0];
  const subject = inner ? `${inner.label} in line ${Number(row) + 1}` : value ? `“${value}”` : field.label;
  return `${subject} ${detail}`.replace(/(?<![.?])$/, ".");
}

function Conflict({ field, state, edit }: Pick<FormFieldProps, "field" | "state" | "edit">): ReactNode {
  const identities = state.conflicts.get(field.name);
  if (identities === undefined) return null;
  const textIn = (values: FormValues): string =>
    entriesWith(field, values, identities)
      .map((entry) => (field.parts ? partText(field.parts, entry) : entry[0]))
      .join("; ");
  const sides = [
    { winner: "mine", heading: "Yours", action: "Keep mine", text: textIn(state.values) },
    { winner: "theirs", heading: "Theirs", action: "Use theirs", text: textIn(state.base) },
  ] as const;
  return (
    <div
      role="group"
      aria-label={`Conflict in ${field.label}`}
      className={`notice danger ${styles.conflict}`}
      data-clash
    >
      <p>Someone else changed this too.</p>
      {sides.map(({ winner, heading, action, text }) => (
        <div key={winner}>
          <span className="eyebrow">{heading}</span>
          {text ? <b>{text}</b> : <i>nothing</i>}
          <button
            type="button"
            className="button small"
            onClick={() => edit((now) => resolveConflict(now, field, winner))}
          >
            {action}
          </button>
        </div>
      ))}
    </div>
  );
}

/** One field of any type, with the server's messages and any conflict under it. */
export function FormField({ resource, field, state, edit, errors }: FormFieldProps): ReactNode {
  const id = useId();
  const entries = entriesOf(state.values, field);
  const Input = field.parts ? PartsInput : field.many ? ListInput : SingleInput;
  const Label = field.parts ? "span" : "label";
  return (
    <div
      className={`field ${styles.field}`}
      data-type={field.type}
      {...(field.parts && { role: "group", "aria-label": field.label })}
    >
      <Label className="eyebrow" title={field.description} htmlFor={field.parts ? undefined : id}>
        {field.label}
        {field.unit && <span className={styles.unit}> ({field.unit})</span>}
      </Label>
      <Input
        {...{ resource, field, entries }}
        onChange={(changed) => edit((now) => withEntries(now, field, changed))}
        control={{ id, "aria-invalid": errors.length > 0, "aria-describedby": `${id}-faults` }}
        invalid={errors.map((error) => error.field)}
      />
      <div id={`${id}-faults`} className="field-error" hidden={errors.length === 0}>
        {errors.map((error, index) => (
          <p key={index}>{errorText(field, entries, error)}</p>
        ))}
      </div>
      <Conflict {...{ field, state, edit }} />
    </div>
  );
}
