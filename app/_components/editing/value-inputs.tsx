import { type ChangeEvent, type ReactNode, useRef, useState } from "react";
import type { FieldDescription, ResourceDescription } from "../../../lib/resources/model/shapes.ts";
import styles from "./editing.module.css";
import type { InputGroup } from "./form-values.ts";
import { TextInput } from "./text-input.tsx";

interface InputProps {
  resource: ResourceDescription;
  field: FieldDescription;
  entries: readonly InputGroup[];
  onChange: (entries: readonly InputGroup[]) => void;
  /** For the field's label and its messages. */
  control: { id: string; "aria-invalid": boolean; "aria-describedby": string };
  /** The paths of the values that failed the server's validation. */
  invalid: readonly string[];
}

const LONG_TEXT = 80;

export function SingleInput({ resource, field, entries, onChange, control }: InputProps): ReactNode {
  const value = entries[0]?.[0] ?? "";
  // Chosen once, so that the element is not replaced during typing. An <input> would drop line breaks.
  const [wasLong] = useState(field.type === "text" && (value.length > LONG_TEXT || value.includes("\n")));
  const props = {
    ...control,
    value,
    onChange: ({ target }: ChangeEvent<HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement>) =>
      onChange([[target.value]]),
  };
  if (wasLong || value.includes("\n")) return <textarea className="input" rows={4} {...props} />;
  if (field.type !== "boolean") return <TextInput resource={resource} field={field} {...props} />;
  return (
    <select className="input" {...props}>
      <option value="">Unknown</option>
      <option value="true">Yes</option>
      <option value="false">No</option>
    </select>
  );
}

/** Many values as chips. What is typed joins them on Enter, on picking a suggestion, or on leaving the box. */
export function ListInput({ resource, field, entries, onChange, control }: InputProps): ReactNode {
  const [text, setText] = useState("");
  const input = useRef<HTMLInputElement>(null);

  function add(typed: string): void {
    const value = typed.trim();
    if (value !== "" && !entries.some(([held]) => held === value)) onChange([...entries, [value]]);
    setText("");
  }

  function remove(entry: InputGroup): void {
    onChange(entries.filter((other) => other !== entry));
    input.current?.focus();
  }

  return (
    <>
      <TextInput
        {...{ resource, field, ...control }}
        ref={input}
        placeholder="Type one, then Enter"
        value={text}
        onChange={({ target, nativeEvent }) => {
          const isPicked = !(nativeEvent instanceof InputEvent) || nativeEvent.inputType === "insertReplacementText";
          (isPicked && target.list ? add : setText)(target.value);
        }}
        onBlur={() => add(text)}
        onKeyDown={(event) => {
          if (event.key !== "Enter" || event.nativeEvent.isComposing) return;
          event.preventDefault();
          add(text);
        }}
      />
      {entries.length > 0 && (
        <ul className={`cluster ${styles.chips}`}>
          {entries.map((entry, index) => (
            <li key={index}>
              <button type="button" className="chip" aria-label={`Remove ${entry[0]}`} onClick={() => remove(entry)}>
                {entry[0]} <span aria-hidden="true">×</span>
              </button>
            </li>
          ))}
        </ul>
      )}
    </>
  );
}

/** A line for each part, such as a team with its two flags. */
export function PartsInput({ resource, field, entries, onChange, control, invalid }: InputProps): ReactNode {
  const parts = field.parts ?? [];
  const [added, setAdded] = useState(false);
  const addButton = useRef<HTMLButtonElement>(null);
  const set = (row: number, column: number, text: string): void =>
    onChange(entries.with(row, entries[row].with(column, text)));

  function add(): void {
    setAdded(true);
    onChange([...entries, parts.map(() => "")]);
  }

  function remove(row: number): void {
    onChange(entries.toSpliced(row, 1));
    addButton.current?.focus();
  }

  const noun = parts[0].label.toLowerCase();
  return (
    <>
      {entries.map((entry, row) => (
        <div key={row} role="group" aria-label={entry[0] || `New ${noun}`} className={styles.part}>
          {parts.map((inner, column) =>
            inner.type === "boolean" ? (
              <label key={inner.name} className={styles.flag}>
                <input
                  type="checkbox"
                  checked={entry[column] === "true"}
                  onChange={({ target }) => set(row, column, String(target.checked))}
                />
                {inner.label}
              </label>
            ) : (
              <TextInput
                key={inner.name}
                resource={resource}
                field={inner}
                aria-label={inner.label}
                aria-invalid={[`.${inner.name}`, ""].some((end) => invalid.includes(`${field.name}.${row}${end}`))}
                aria-describedby={control["aria-describedby"]}
                placeholder={inner.label}
                autoFocus={added && column === 0 && entry[0] === ""}
                value={entry[column]}
                onChange={({ target }) => set(row, column, target.value)}
              />
            ),
          )}
          <button
            type="button"
            className={styles.remove}
            aria-label={`Remove ${entry[0] || `this ${noun}`}`}
            onClick={() => remove(row)}
          >
            ×
          </button>
        </div>
      ))}
      <div>
        <button ref={addButton} type="button" className="button small" onClick={add}>
          Add a {noun}
        </button>
      </div>
    </>
  );
}
