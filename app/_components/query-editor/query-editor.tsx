"use client";

import { lazy, type ReactNode, Suspense, useSyncExternalStore } from "react";
import type { Vocabulary } from "../../../lib/features/queries/vocabulary.ts";
import { CodeBlock } from "./code.tsx";
import styles from "./editor.module.css";

export interface EditorProps {
  label: string;
  value: string;
  onChange: (text: string) => void;
  /** Called for Ctrl or Cmd with Enter. */
  onRun: () => void;
  /** What to complete from. */
  vocabulary?: Vocabulary;
  /** The text of the rules that the query is given, whose names are completed too. */
  rules?: string;
  /** The route that finds the errors and warnings to underline. */
  checkUrl?: string;
}

const LiveEditor = lazy(() => import("./live-editor.tsx"));
const never = () => (): void => {};

/** Shows the coloured text at once, and becomes CodeMirror when that has loaded. */
export function QueryEditor(props: EditorProps): ReactNode {
  const inBrowser = useSyncExternalStore(
    never,
    () => true,
    () => false,
  );
  const still = <CodeBlock text={props.value} />;
  return (
    <div className={styles.editor}>
      {inBrowser ? (
        <Suspense fallback={still}>
          <LiveEditor {...props} />
        </Suspense>
      ) : (
        still
      )}
    </div>
  );
}
