import { HighlightStyle, indentService, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { Tag } from "@lezer/highlight";
import { indentAt } from "./datalog-text/format.ts";
import { tokenAt } from "./datalog-text/tokens.ts";
import styles from "./editor.module.css";

const COLOURED = ["section", "keyword", "variable", "string", "literal", "symbol", "comment"];
/** The names are prefixed, as CodeMirror gives some of the plain ones a meaning of its own. */
const TAGS = Object.fromEntries(COLOURED.map((kind) => [`edn-${kind}`, Tag.define()]));

const REST_OF_STRING = /^(?:[^"\\]|\\.)*"/;

const language = StreamLanguage.define<{ inString: boolean }>({
  startState: () => ({ inString: false }),
  token(stream, state) {
    if (state.inString || stream.match(/^#?"/)) {
      state.inString = !stream.match(REST_OF_STRING);
      if (state.inString) stream.skipToEnd();
      return "edn-string";
    }
    const { kind, text } = tokenAt(stream.string, stream.pos);
    stream.pos += text.length;
    return COLOURED.includes(kind) ? `edn-${kind}` : null;
  },
  tokenTable: TAGS,
  languageData: {
    commentTokens: { line: ";" },
    closeBrackets: { brackets: ["(", "[", "{", '"'] },
    indentOnInput: /^\s*:$/,
  },
});

export const datalog: Extension = [
  language,
  syntaxHighlighting(
    HighlightStyle.define(COLOURED.map((kind) => ({ tag: TAGS[`edn-${kind}`], class: styles[kind] }))),
  ),
  indentService.of(({ state }, at) => indentAt(state.doc.toString(), at)),
];
