import { useCallback, useMemo, useSyncExternalStore } from "react";

const CHANGED = "hero-explorer:stored";
/** An in-memory fallback for browsers that block `localStorage`. It lasts until the page is closed. */
const unsaved = new Map<string, string>();

function subscribe(listener: () => void): () => void {
  for (const name of [CHANGED, "storage"]) window.addEventListener(name, listener);
  return () => [CHANGED, "storage"].forEach((name) => window.removeEventListener(name, listener));
}

function load(key: string): string | null {
  try {
    return unsaved.get(key) ?? localStorage.getItem(key);
  } catch {
    return null;
  }
}

function save(key: string, text: string): void {
  try {
    localStorage.setItem(key, text);
    unsaved.delete(key);
  } catch {
    unsaved.set(key, text);
  }
  window.dispatchEvent(new Event(CHANGED));
}

function parseList(text: string | null): string[] {
  try {
    const parsed: unknown = JSON.parse(text ?? "[]");
    return Array.isArray(parsed) ? parsed.filter((item) => typeof item === "string") : [];
  } catch {
    return [];
  }
}

/** A text that this browser remembers. Null until it is set, and on the server. */
export function useStoredText(name: string): [text: string | null, store: (text: string) => void] {
  const key = `hero-explorer:${name}`;
  const text = useSyncExternalStore(
    subscribe,
    () => load(key),
    () => null,
  );
  return [text, useCallback((next: string) => save(key, next), [key])];
}

export function useStoredList(name: string): [list: string[], change: (edit: (list: string[]) => string[]) => void] {
  const [text, store] = useStoredText(name);
  const change = useCallback(
    (edit: (list: string[]) => string[]) => store(JSON.stringify(edit(parseList(load(`hero-explorer:${name}`))))),
    [name, store],
  );
  return [useMemo(() => parseList(text), [text]), change];
}
