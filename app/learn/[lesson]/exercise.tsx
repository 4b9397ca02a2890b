"use client";

import { type ReactNode, useState } from "react";
import { CodeBlock } from "../../_components/query-editor/code.tsx";
import { QueryEditor } from "../../_components/query-editor/query-editor.tsx";
import { useStoredText } from "../../_lib/use-stored.ts";
import styles from "../learn.module.css";
import { useSolved } from "../progress.tsx";
import { AttemptView, BlockDetails } from "./attempt-result.tsx";
import { type BlockProps, useAttempt } from "./use-attempt.ts";

export function Exercise({
  lesson,
  block,
  vocabulary,
  number,
}: BlockProps<"exercise"> & { number: string }): ReactNode {
  const { id, "hints-html": hintsHtml } = block;
  const [savedText, setSavedText] = useStoredText(`answer:${id}`);
  const [solved, changeSolved] = useSolved();
  const [hintsShown, setHintsShown] = useState(0);
  const [showsSolution, setShowsSolution] = useState(false);
  const attempt = useAttempt(lesson, id, { onPassed: () => changeSolved((ids) => [...new Set([...ids, id])]) });
  const text = savedText ?? block.text;

  const check = (): void => attempt.run(text);

  function reset(): void {
    setSavedText(block.text);
    attempt.reset();
  }

  return (
    <section id={id} className={styles.exercise} aria-label={`Exercise ${number}`}>
      <div className={styles.exerciseHead}>
        <h2 className="caption-box">Exercise {number}</h2>
        {solved.includes(id) && <span className={styles.stamp}>Solved!</span>}
      </div>
      <p dangerouslySetInnerHTML={{ __html: block["prompt-html"] }} />
      <QueryEditor
        label={`Your answer to exercise ${number}`}
        value={text}
        onChange={setSavedText}
        onRun={check}
        vocabulary={vocabulary}
        checkUrl={block.check === undefined && text !== block.text ? "/api/course/check" : undefined}
      />
      <BlockDetails block={block} />
      <div className="cluster">
        <button className="button small primary" onClick={check}>
          Check
        </button>
        <button className="button small" onClick={() => setHintsShown((hintsShown + 1) % (hintsHtml.length + 1))}>
          {hintsShown === 0 ? "Hint" : hintsShown < hintsHtml.length ? "Another hint" : "Hide hints"}
        </button>
        <button className="button small" aria-expanded={showsSolution} onClick={() => setShowsSolution(!showsSolution)}>
          Solution
        </button>
        {text !== block.text && (
          <button className="text-button small" onClick={reset}>
            Reset
          </button>
        )}
      </div>
      <div className={styles.result} aria-live="polite">
        {hintsHtml.slice(0, hintsShown).map((html) => (
          <p key={html} className="notice" dangerouslySetInnerHTML={{ __html: html }} />
        ))}
        {showsSolution && (
          <div className={styles.solution}>
            <CodeBlock text={block.solution} />
          </div>
        )}
      </div>
      <AttemptView {...attempt} />
    </section>
  );
}
