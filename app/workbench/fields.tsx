"use client";

import type { KeyboardEvent, ReactNode } from "react";
import { inputsOf } from "../_components/query-editor/datalog-text/forms.ts";
import { useUrlState } from "../_components/ui/navigation.tsx";
import { originText } from "../_lib/origin-text.ts";
import { timeInputValue, timeParam } from "../_lib/times.ts";
import { useJson } from "../_lib/use-request.ts";
import type { RouteResults } from "../_server/api.ts";
import type { QueryInput } from "./query-request.ts";
import styles from "./workbench.module.css";

const MAX_LINES = 8;

function placeholderFor(input: string): string {
  if (input === "%") return "[[(rule ?x) [?x :name]]]";
  if (input.startsWith("[[") || input.startsWith("$")) return '[["Storm" 1] ["Thor" 2]]';
  return input.startsWith("[") ? "[:flight :magic]" : "Storm, :flight or 180";
}

interface InputFieldsProps {
  value: QueryInput;
  onChange: (value: QueryInput) => void;
  onRun: () => void;
}

/** A field for each of the query's inputs. */
export function InputFields({ value, onChange, onRun }: InputFieldsProps): ReactNode {
  const names = [...new Set(inputsOf(value.query))];
  if (names.length === 0) return null;

  function runOnEnter(event: KeyboardEvent, isLong: boolean): void {
    if (event.key !== "Enter" || event.shiftKey || (isLong && !event.ctrlKey && !event.metaKey)) return;
    event.preventDefault();
    onRun();
  }

  return (
    <div className={styles.inputs}>
      {names.map((name) => {
        const text = value.inputs.get(name) ?? "";
        const isLong = name === "%" || text.includes("\n");
        return (
          <label key={name} className="field" data-long={isLong || undefined}>
            <span>{name}</span>
            <textarea
              className="input"
              rows={Math.min(text.split("\n").length, MAX_LINES)}
              spellCheck={false}
              placeholder={placeholderFor(name)}
              value={text}
              onChange={({ target }) => onChange({ ...value, inputs: new Map(value.inputs).set(name, target.value) })}
              onKeyDown={(event) => runOnEnter(event, isLong)}
            />
          </label>
        );
      })}
    </div>
  );
}

/** Controls for transaction time and valid time. They set the site-wide URL parameters, so the whole page follows. */
export function TimeFields(): ReactNode {
  const { params, update } = useUrlState();
  const chosen = params.get("tx-id") ?? "";
  const { items = [] } = useJson<RouteResults["transactions"]>("/api/transactions").data ?? {};
  const validTime = timeInputValue(params.get("valid-time"));
  return (
    <div className={styles.times}>
      <label className="field">
        <span className="eyebrow">As known after</span>
        <select
          className="input"
          value={chosen}
          onChange={({ target }) => update({ "tx-id": target.value || null, "tx-time": null })}
        >
          <option value="">The latest transaction</option>
          {chosen !== "" && !items.some((tx) => String(tx["tx-id"]) === chosen) && <option>{chosen}</option>}
          {items.map(({ "tx-id": id, origin }) => (
            <option key={id} value={id}>
              {id}: {originText(origin)}
            </option>
          ))}
        </select>
      </label>
      <label className="field">
        <span className="eyebrow">Valid at (UTC)</span>
        <input
          className="input"
          type="datetime-local"
          max="9999-12-31T23:59"
          // Set from the address only when that changes from outside, so that typing a date is not interrupted.
          ref={(input) => void (input && input !== document.activeElement && (input.value = validTime))}
          onChange={({ target }) => update({ "valid-time": timeParam(target.value) }, { replace: true })}
        />
      </label>
    </div>
  );
}
