import type { ReactNode } from "react";

export type Options = readonly (readonly [value: string, label: string])[];

interface ChoiceSelectProps {
  label: string;
  /** Read out in place of a visible label. */
  fullLabel?: string;
  value: string;
  options: Options;
  onChange: (value: string) => void;
}

/** A menu that adds its current value to the options if it is missing, as a rare encoding may be. */
export function ChoiceSelect({ label, fullLabel, value, options, onChange }: ChoiceSelectProps): ReactNode {
  const all = options.some(([known]) => known === value) ? options : [[value, value], ...options];
  return (
    <label className="field">
      {label && <span className="eyebrow">{label}</span>}
      <select
        className="input"
        aria-label={fullLabel ?? label}
        value={value}
        onChange={({ target }) => onChange(target.value)}
      >
        {all.map(([option, text]) => (
          <option key={option} value={option}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}
