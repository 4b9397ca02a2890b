import type { ReactNode } from "react";
import { tokenize } from "./datalog-text/tokens.ts";
import styles from "./editor.module.css";

/** EDN in the editor's colours, without the editor. */
export function Code({ text }: { text: string }): ReactNode {
  return (
    <code className={styles.code}>
      {tokenize(text).map(({ kind, text: piece, start }) =>
        kind in styles ? (
          <span key={start} className={styles[kind]}>
            {piece}
          </span>
        ) : (
          piece
        ),
      )}
    </code>
  );
}

export function CodeBlock({ text }: { text: string }): ReactNode {
  return (
    <pre className={styles.block}>
      <Code text={text} />
    </pre>
  );
}
