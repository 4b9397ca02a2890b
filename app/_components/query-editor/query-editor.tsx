"use client";

import { lazy, type ReactNode, Suspense, useSyncExternalStore } from "react";
import { CodeBlock } from "./code.tsx";
import type { EditorProps } from "./editor-props.ts";
import styles from "./editor.module.css";

const LiveEditor = lazy(() => import("./live-editor.tsx"));
const subscribeToNothing = () => (): void => {};

/** Shows the coloured text at once, and becomes CodeMirror when that has loaded. */
export function QueryEditor(props: EditorProps): ReactNode {
  const inBrowser = useSyncExternalStore(
    subscribeToNothing,
    () => true,
    () => false,
  );
  const placeholder = <CodeBlock text={props.value} />;
  return (
    <div className={styles.editor}>
      {inBrowser ? (
        <Suspense fallback={placeholder}>
          <LiveEditor {...props} />
        </Suspense>
      ) : (
        placeholder
      )}
    </div>
  );
}
