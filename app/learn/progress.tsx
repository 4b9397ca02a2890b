"use client";

import type { ReactNode } from "react";
import { ConfirmButton } from "../_components/editing/confirm-button.tsx";
import { SiteLink } from "../_components/ui/navigation.tsx";
import { useStoredList } from "../_lib/use-stored.ts";
import type { RouteResults } from "../_server/api.ts";
import styles from "./learn.module.css";

type Outline = RouteResults["lessons"]["items"];

/** The ids of the exercises solved in this browser. */
export function useSolved(): ReturnType<typeof useStoredList> {
  return useStoredList("solved");
}

function ProgressDots({ exercises }: { exercises: readonly string[] }): ReactNode {
  const [solved] = useSolved();
  const done = exercises.filter((id) => solved.includes(id)).length;
  return (
    <span className={styles.progressDots} role="img" aria-label={`${done} of ${exercises.length} exercises solved`}>
      {exercises.map((id) => (
        <i key={id} data-solved={solved.includes(id) || undefined} />
      ))}
    </span>
  );
}

export function Continue({ lessons }: { lessons: Outline }): ReactNode {
  const [solved, change] = useSolved();
  const all = lessons.flatMap(({ exercises }) => exercises);
  const done = all.filter((id) => solved.includes(id)).length;
  const next = lessons.find(({ exercises }) => exercises.some((id) => !solved.includes(id)));
  return (
    <div className="cluster">
      <SiteLink href={next ? `/learn/${next.slug}` : "/workbench"} className="button primary">
        {done === 0 ? "Start the course" : next ? `Continue: ${next.title}` : "All solved: on to the workbench"}
      </SiteLink>
      <span className="small muted">
        {done} of {all.length} exercises solved
      </span>
      {done > 0 && (
        <ConfirmButton label="Start over" title="Start over?" onConfirm={() => change(() => [])} small>
          This browser forgets which exercises you have solved. Your answers stay.
        </ConfirmButton>
      )}
    </div>
  );
}

export function LessonCards({ lessons }: { lessons: Outline }): ReactNode {
  return (
    <ol className={`plain-list ${styles.cards}`}>
      {lessons.map(({ slug, title, summary, exercises }, at) => (
        <li key={slug}>
          <span className={styles.number} aria-hidden="true">
            {at + 1}
          </span>
          <div>
            <h2>
              <SiteLink href={`/learn/${slug}`}>{title}</SiteLink>
            </h2>
            <p className="small muted">{summary}</p>
            <ProgressDots exercises={exercises} />
          </div>
        </li>
      ))}
    </ol>
  );
}

export function Contents({ lessons, current }: { lessons: Outline; current: string }): ReactNode {
  return (
    <nav className={styles.contents} aria-label="Lessons">
      <SiteLink href="/learn" className="eyebrow">
        The course
      </SiteLink>
      <ol className="plain-list">
        {lessons.map(({ slug, title, exercises }, at) => (
          <li key={slug}>
            <SiteLink href={`/learn/${slug}`} aria-current={slug === current ? "page" : undefined}>
              <span className="muted">{at + 1}</span>
              {title}
              <ProgressDots exercises={exercises} />
            </SiteLink>
          </li>
        ))}
      </ol>
    </nav>
  );
}
