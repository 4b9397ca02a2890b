"use client";

import { type KeyboardEvent, type ReactNode, type Ref, useEffect, useId, useState } from "react";
import { failureText } from "../../_lib/fetch-json.ts";
import { useRequest } from "../../_lib/use-request.ts";
import styles from "./combobox.module.css";

export interface Suggestion {
  /** Unique among the suggestions. */
  readonly value: string;
  readonly label: string;
  readonly detail?: string;
  readonly icon?: ReactNode;
}

export type Suggest = (text: string, signal: AbortSignal) => Promise<readonly Suggestion[]>;

interface ComboboxProps {
  label: string;
  hideLabel?: boolean;
  placeholder?: string;
  suggest: Suggest;
  onPick: (value: string) => void;
  inputRef?: Ref<HTMLInputElement>;
  /** A key that focuses the box, shown as a reminder. */
  shortcut?: string;
}

const TYPING_PAUSE_MS = 90;

/** A text box that suggests as you type, and empties itself once something is picked. */
export function Combobox(props: ComboboxProps): ReactNode {
  const { label, hideLabel = false, placeholder, suggest, onPick, inputRef, shortcut } = props;
  const id = useId();
  const [text, setText] = useState("");
  const [focused, setFocused] = useState(false);
  const [position, setPosition] = useState(0);
  const wanted = text.trim();
  const { data, lastData, error } = useRequest(
    wanted === "" ? undefined : [wanted],
    async (signal) => ({ text: wanted, suggestions: await suggest(wanted, signal) }),
    { debounceMs: TYPING_PAUSE_MS },
  );
  const shown = wanted === "" || error ? undefined : lastData;
  const suggestions = shown?.suggestions ?? [];
  const message = error ? failureText(error) : shown?.suggestions.length === 0 && `Nothing matches “${shown.text}”.`;
  const active = Math.min(position, suggestions.length - 1);
  const open = focused && suggestions.length > 0;

  useEffect(() => {
    if (open) document.getElementById(`${id}-${active}`)?.scrollIntoView({ block: "nearest" });
  }, [id, open, active]);

  function pick(suggestion: Suggestion | undefined): void {
    if (suggestion === undefined) return;
    setText("");
    onPick(suggestion.value);
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.nativeEvent.isComposing || wanted === "") return;
    if (event.key === "ArrowDown" && open) setPosition((active + 1) % suggestions.length);
    else if (event.key === "ArrowUp" && open) setPosition((active + suggestions.length - 1) % suggestions.length);
    else if (event.key === "Escape") setText("");
    else if (event.key !== "Enter") return;
    else if (data ?? error) pick(suggestions[active]);
    else {
      // Enter was pressed before the suggestions arrived. The list's own request reports any error.
      suggest(wanted, new AbortController().signal).then(
        ([best]) => pick(best),
        () => undefined,
      );
    }
    event.preventDefault();
  }

  return (
    <div className={`field ${styles.combobox}`}>
      <label htmlFor={id} className={hideLabel ? "visually-hidden" : "eyebrow"}>
        {label}
      </label>
      <input
        id={id}
        ref={inputRef}
        className="input"
        role="combobox"
        aria-expanded={open}
        aria-controls={`${id}-list`}
        aria-autocomplete="list"
        aria-activedescendant={open ? `${id}-${active}` : undefined}
        aria-keyshortcuts={shortcut}
        autoComplete="off"
        spellCheck={false}
        placeholder={placeholder}
        value={text}
        onChange={(event) => {
          setText(event.target.value);
          setPosition(0);
          setFocused(true);
        }}
        onFocus={() => setFocused(true)}
        onBlur={() => setFocused(false)}
        onKeyDown={onKeyDown}
      />
      {shortcut && !focused && <kbd aria-hidden="true">{shortcut}</kbd>}
      <ul id={`${id}-list`} role="listbox" aria-label={label} className={styles.popup} hidden={!open}>
        {suggestions.map((suggestion, index) => (
          <li
            key={suggestion.value}
            id={`${id}-${index}`}
            role="option"
            aria-selected={index === active}
            onPointerMove={() => setPosition(index)}
            onMouseDown={(event) => event.preventDefault()}
            onClick={() => pick(suggestion)}
          >
            {suggestion.icon}
            <span>
              <b>{suggestion.label}</b>
              {suggestion.detail && <small>{suggestion.detail}</small>}
            </span>
          </li>
        ))}
      </ul>
      {focused && message && (
        <p role="status" className={`${styles.popup} ${styles.message}`}>
          {message}
        </p>
      )}
    </div>
  );
}
