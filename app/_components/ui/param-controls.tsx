"use client";

import type { ReactNode } from "react";
import type { ParamChanges } from "../../_lib/urls.ts";
import { ParamLink, useUrlState } from "./navigation.tsx";

interface ChoiceProps {
  label: string;
  param: string;
  /** The current value. An empty value stands for the parameter's absence. */
  value: string;
  options: readonly { value: string; label: string }[];
  /** What else changes with the choice, such as a return to the first page. */
  also?: ParamChanges;
}

/** A few choices side by side, kept in the URL. */
export function ParamTabs({ label, param, value, options, also }: ChoiceProps): ReactNode {
  return (
    <div className="field" role="group" aria-label={label}>
      <span className="eyebrow">{label}</span>
      <div className="segmented">
        {options.map((option) => (
          <ParamLink
            key={option.value}
            changes={{ ...also, [param]: option.value || null }}
            aria-current={option.value === value}
          >
            {option.label}
          </ParamLink>
        ))}
      </div>
    </div>
  );
}

/** Many choices in a menu, kept in the URL. */
export function ParamSelect({ label, param, value, options, also }: ChoiceProps): ReactNode {
  const { update } = useUrlState();
  return (
    <label className="field">
      <span className="eyebrow">{label}</span>
      <select
        className="input"
        value={value}
        onChange={(event) => update({ ...also, [param]: event.target.value || null })}
      >
        {options.map((option) => (
          <option key={option.value} value={option.value}>
            {option.label}
          </option>
        ))}
      </select>
    </label>
  );
}

interface ChosenChipProps {
  text: string;
  /** What it is, for a screen reader: "filter". */
  kind?: string;
  /** The parameter changes that remove the choice. */
  changes: ParamChanges;
}

/** Shows a choice that the URL holds, such as a filter. Clicking it removes the choice. */
export function ChosenChip({ text, kind, changes }: ChosenChipProps): ReactNode {
  return (
    <ParamLink
      changes={changes}
      className="chip selected"
      aria-label={["Remove", kind, text].filter(Boolean).join(" ")}
    >
      {text} <span aria-hidden="true">×</span>
    </ParamLink>
  );
}
