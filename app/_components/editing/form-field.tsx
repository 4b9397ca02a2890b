import { type ReactNode, useId } from "react";
import type { FieldDescription, ResourceDescription } from "../../../lib/resources/model/shapes.ts";
import { partText } from "../../_lib/field-text.ts";
import styles from "./editing.module.css";
import {
  type FormValues,
  type Editing,
  entriesOf,
  entriesWith,
  type InputGroup,
  settled,
  withEntries,
} from "./form-values.ts";
import type { Fault } from "./use-editing.ts";
import { ListInput, PartsInput, SingleInput } from "./value-inputs.tsx";

interface FormFieldProps {
  resource: ResourceDescription;
  field: FieldDescription;
  editing: Editing;
  edit: (change: (editing: Editing) => Editing) => void;
  faults: readonly Fault[];
}

/** The server's message, about the label or the value that the user sees rather than about a path. */
function faultText(field: FieldDescription, entries: readonly InputGroup[], { field: path, detail }: Fault): string {
  const [, row, innerName] = /^\.(\d+)\.?(.*)$/.exec(path.slice(field.name.length)) ?? [];
  const inner = field.parts?.find(({ name }) => name === innerName);
  const value = row === undefined ? undefined : entries[Number(row)]?.[0];
  const subject = inner ? `${inner.label} in line ${Number(row) + 1}` : value ? `“${value}”` : field.label;
  return `${subject} ${detail}`.replace(/(?<![.?])$/, ".");
}

function Clash({ field, editing, edit }: Pick<FormFieldProps, "field" | "editing" | "edit">): ReactNode {
  const identities = editing.clashes.get(field.name);
  if (identities === undefined) return null;
  const textIn = (draft: FormValues): string =>
    entriesWith(field, draft, identities)
      .map((entry) => (field.parts ? partText(field.parts, entry) : entry[0]))
      .join("; ");
  const sides = [
    { winner: "mine", heading: "Yours", action: "Keep mine", text: textIn(editing.draft) },
    { winner: "theirs", heading: "Theirs", action: "Use theirs", text: textIn(editing.base) },
  ] as const;
  return (
    <div role="group" aria-label={`Conflict in ${field.label}`} className={`notice danger ${styles.clash}`} data-clash>
      <p>Someone else changed this too.</p>
      {sides.map(({ winner, heading, action, text }) => (
        <div key={winner}>
          <span className="eyebrow">{heading}</span>
          {text ? <b>{text}</b> : <i>nothing</i>}
          <button type="button" className="button small" onClick={() => edit((now) => settled(now, field, winner))}>
            {action}
          </button>
        </div>
      ))}
    </div>
  );
}

/** One field of any type, with the server's messages and any conflict under it. */
export function FormField({ resource, field, editing, edit, faults }: FormFieldProps): ReactNode {
  const id = useId();
  const entries = entriesOf(editing.draft, field);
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
        control={{ id, "aria-invalid": faults.length > 0, "aria-describedby": `${id}-faults` }}
        faulty={faults.map((fault) => fault.field)}
      />
      <div id={`${id}-faults`} className="field-error" hidden={faults.length === 0}>
        {faults.map((fault, index) => (
          <p key={index}>{faultText(field, entries, fault)}</p>
        ))}
      </div>
      <Clash {...{ field, editing, edit }} />
    </div>
  );
}
