import type { Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";

const tint = (colour: string, share: number): string => `color-mix(in srgb, var(${colour}) ${share}%, transparent)`;

const underline = (colour: string): Record<string, string> => ({
  backgroundImage: "none",
  textDecoration: `underline wavy var(${colour})`,
  textDecorationSkipInk: "none",
  textUnderlineOffset: "0.25em",
});

export const theme: Extension = EditorView.theme({
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { font: "var(--text-s) / 1.6 var(--font-code)", fontVariantLigatures: "none" },
  ".cm-content": { minHeight: "var(--editor-height, 0)", padding: "var(--space-3) 0", caretColor: "var(--ink)" },
  ".cm-line": { padding: "0 var(--space-4)" },
  "&.cm-focused .cm-matchingBracket": { backgroundColor: tint("--highlight", 45) },
  "&.cm-focused .cm-nonmatchingBracket": { backgroundColor: tint("--accent", 30) },
  ".cm-lintRange-error": underline("--accent"),
  ".cm-lintRange-warning": underline("--data-gold"),
  ".cm-tooltip": {
    border: "var(--outline)",
    borderRadius: "var(--radius)",
    background: "var(--paper-raised)",
    color: "var(--ink)",
    font: "var(--text-s) / 1.4 var(--font-text)",
  },
  ".cm-diagnostic": { maxWidth: "min(30rem, 80vw)", padding: "var(--space-2) var(--space-3)" },
  ".cm-tooltip.cm-tooltip-autocomplete > ul": { fontFamily: "var(--font-code)", maxHeight: "14em" },
  ".cm-tooltip.cm-tooltip-autocomplete > ul > li": { padding: "3px var(--space-2)" },
  ".cm-tooltip-autocomplete ul li[aria-selected]": { background: "var(--highlight)", color: "var(--on-highlight)" },
  ".cm-completionDetail": { marginLeft: "var(--space-3)", font: "var(--text-xs) var(--font-text)" },
  ".cm-completionMatchedText": { fontWeight: "700", textDecoration: "none" },
  ".cm-tooltip.cm-completionInfo": { padding: "var(--space-2) var(--space-3)" },
});
