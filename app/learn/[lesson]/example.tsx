"use client";

import { type ReactNode, useState } from "react";
import { QueryEditor } from "../../_components/query-editor/query-editor.tsx";
import { SaveQueryButton } from "../../_components/saved-queries/save-query-button.tsx";
import styles from "../learn.module.css";
import { AttemptView, BlockDetails } from "./attempt-result.tsx";
import { type BlockProps, useAttempt } from "./use-attempt.ts";

type ExampleProps = BlockProps<"example"> & {
  /** Shown in place of the button that saves the query, to a reader who may not. */
  saveRefusal?: ReactNode;
};

export function Example({ lesson, block, vocabulary, saveRefusal }: ExampleProps): ReactNode {
  const [text, setText] = useState(block.text);
  const attempt = useAttempt(lesson, block.id, { initial: block.outcome });
  const run = (): void => attempt.run(text);
  const reset = (): void => {
    setText(block.text);
    attempt.reset();
  };
  const checkUrl = block.check === undefined && text !== block.text ? "/api/course/check" : undefined;
  return (
    <div className={styles.example}>
      <QueryEditor
        label="Example"
        value={text}
        onChange={setText}
        onRun={run}
        vocabulary={vocabulary}
        checkUrl={checkUrl}
      />
      {text !== block.text && (
        <div className="cluster">
          <button className="button small primary" onClick={run}>
            Run
          </button>
          <button className="button small" onClick={reset}>
            Reset
          </button>
        </div>
      )}
      <BlockDetails block={block} />
      <AttemptView {...attempt} />
      {block.save !== undefined &&
        (saveRefusal ?? (
          <div>
            <SaveQueryButton query={text} args={block.args.at(0)} name={block.save} />
          </div>
        ))}
    </div>
  );
}
