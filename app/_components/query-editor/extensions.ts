import { acceptCompletion, autocompletion, closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, indentOnInput } from "@codemirror/language";
import { type Diagnostic, linter, lintKeymap } from "@codemirror/lint";
import type { Extension } from "@codemirror/state";
import { type Command, EditorView, keymap } from "@codemirror/view";
import type { Diagnostic as QueryDiagnostic } from "../../../lib/datalog/index.ts";
import { postJson } from "../../_lib/fetch-json.ts";
import { formatQuery } from "./datalog-text/format.ts";
import { enclosingForm } from "./datalog-text/forms.ts";
import { suggestionsAt } from "./datalog-text/suggestions.ts";
import type { EditorProps } from "./editor-props.ts";
import { datalog } from "./language.ts";
import { theme } from "./theme.ts";

const CHECK_DELAY_MS = 400;

export function replaceAll(view: EditorView, text: string): void {
  const { doc } = view.state;
  if (text !== doc.toString()) view.dispatch({ changes: { from: 0, to: doc.length, insert: text } });
}

const format: Command = (view) => {
  replaceAll(view, formatQuery(view.state.doc.toString()));
  return true;
};

const selectEnclosingForm: Command = (view) => {
  const { from, to } = view.state.selection.main;
  const form = enclosingForm(view.state.doc.toString(), from, to);
  if (form) view.dispatch({ selection: { anchor: form.start, head: form.end } });
  return true;
};

async function diagnose(query: string, checkUrl: string | undefined): Promise<Diagnostic[]> {
  if (checkUrl === undefined || query.trim() === "") return [];
  // A failed check shows no underlines. Running the query reports the failure.
  const found = await postJson<QueryDiagnostic[]>(checkUrl, { query }).catch(() => []);
  return found.map(({ severity, start, end, message, hint }) => ({
    severity,
    from: Math.min(start, query.length),
    to: Math.min(end, query.length),
    message: hint === undefined ? message : `${message}\n${hint}`,
  }));
}

/** `current` gives the editor's latest props, as the extensions outlive each render. */
export function extensionsFor(current: () => EditorProps): Extension {
  const run: Command = () => {
    current().onRun();
    return true;
  };
  return [
    datalog,
    theme,
    history(),
    bracketMatching(),
    closeBrackets(),
    indentOnInput(),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ "aria-label": current().label }),
    EditorView.updateListener.of(({ docChanged, state }) => docChanged && current().onChange(state.doc.toString())),
    linter(({ state }) => diagnose(state.doc.toString(), current().checkUrl), { delay: CHECK_DELAY_MS }),
    autocompletion({
      icons: false,
      override: [
        ({ state, pos, explicit }) => {
          const { vocabulary, rules } = current();
          const found = vocabulary && suggestionsAt(state.doc.toString(), pos, vocabulary, rules);
          return found && (explicit || found.from < pos) ? found : null;
        },
      ],
    }),
    keymap.of([
      { key: "Mod-Enter", run },
      { key: "Ctrl-Enter", run },
      { key: "Shift-Alt-f", run: format },
      { key: "Mod-i", run: selectEnclosingForm, preventDefault: true },
      // With no completion open, Tab leaves the editor, as a keyboard user needs.
      { key: "Tab", run: acceptCompletion },
      ...closeBracketsKeymap,
      ...defaultKeymap,
      ...historyKeymap,
      ...lintKeymap,
    ]),
  ];
}
