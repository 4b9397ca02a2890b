"use client";

import { type ReactNode, useEffect, useRef } from "react";
import { useUrlState } from "../ui/navigation.tsx";

const TYPING_PAUSE_MS = 120;

/** A search box that writes its text to the page's `q` parameter as the user types. */
export function SearchField({ label, placeholder }: { label: string; placeholder?: string }): ReactNode {
  const { params, update } = useUrlState();
  const inUrl = params.get("q") ?? "";
  const input = useRef<HTMLInputElement>(null);
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  // Texts sent to the URL but not yet seen there. When one arrives, it must not overwrite what was typed since.
  const sent = useRef(new Set<string>());

  useEffect(() => {
    const field = input.current;
    if (field === null) return;
    if (!sent.current.has(inUrl)) field.value = inUrl;
    if (field.value === inUrl) sent.current.clear();
  }, [inUrl]);
  useEffect(() => () => clearTimeout(timer.current), []);

  function onType(text: string): void {
    clearTimeout(timer.current);
    timer.current = setTimeout(() => {
      if (text !== inUrl) sent.current.add(text);
      update({ q: text || null, offset: null }, { replace: inUrl !== "" });
    }, TYPING_PAUSE_MS);
  }

  return (
    <input
      ref={input}
      type="search"
      className="input"
      aria-label={label}
      placeholder={placeholder ?? label}
      autoComplete="off"
      defaultValue={inUrl}
      onChange={(event) => onType(event.target.value)}
    />
  );
}
