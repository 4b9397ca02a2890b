"use client";

import { type ReactNode, useEffect, useRef } from "react";
import { memberPage } from "../../_lib/members.ts";
import { heroHref, powerHref, teamHref } from "../../_lib/urls.ts";
import { heroesWith } from "../hero/hero-text.ts";
import { type SearchResult, useSearchSuggestions } from "../hero/search-suggestions.tsx";
import { Combobox } from "../ui/combobox.tsx";
import { useUrlState } from "../ui/navigation.tsx";

function pageOf({ kind, id, dataset = "" }: SearchResult): string {
  if (kind === "hero") return heroHref(id);
  if (kind === "power") return powerHref(id);
  if (kind === "team") return teamHref(id);
  if (kind === "row") return memberPage({ name: dataset }, id);
  return heroesWith(kind, id);
}

function isTyping({ target }: KeyboardEvent): boolean {
  return target instanceof HTMLElement && (target.isContentEditable || target.matches("input, textarea, select"));
}

export function SearchBox({ placeholder }: { placeholder: string }): ReactNode {
  const { navigate } = useUrlState();
  const suggest = useSearchSuggestions(pageOf);
  const input = useRef<HTMLInputElement>(null);

  useEffect(() => {
    function onKeyDown(event: KeyboardEvent): void {
      if (event.key !== "/" || event.ctrlKey || event.metaKey || isTyping(event)) return;
      event.preventDefault();
      input.current?.focus();
    }
    document.addEventListener("keydown", onKeyDown);
    return () => document.removeEventListener("keydown", onKeyDown);
  }, []);

  return (
    <Combobox
      label="Search the site"
      hideLabel
      placeholder={placeholder}
      shortcut="/"
      inputRef={input}
      suggest={suggest}
      onPick={navigate}
    />
  );
}
