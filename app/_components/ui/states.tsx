import type { ReactNode } from "react";
import { burst } from "../../_lib/svg-shapes.ts";
import styles from "./states.module.css";

const BALLOON = burst(14, 49, 37);

interface StateProps {
  title: string;
  /** What happened and what to do next. */
  children?: ReactNode;
  /** The word in the balloon. */
  sound?: string;
  /** The state is all there is on the page, so its title is the main heading. */
  wholePage?: boolean;
}

export function EmptyState({ title, children, sound = "Hmm…", wholePage = false }: StateProps): ReactNode {
  return (
    <div className={styles.state} data-whole-page={wholePage || undefined}>
      <div className={styles.balloon} aria-hidden="true">
        <svg viewBox="0 0 100 100" preserveAspectRatio="none">
          <path d={BALLOON} />
        </svg>
        <span>{sound}</span>
      </div>
      {wholePage ? <h1>{title}</h1> : <p className={styles.title}>{title}</p>}
      {children && <div className={styles.advice}>{children}</div>}
    </div>
  );
}

export function ErrorState(props: StateProps): ReactNode {
  return (
    <div role="alert">
      <EmptyState sound="Krak!" {...props} />
    </div>
  );
}

/** The body of a `not-found.tsx`. */
export function NotFoundState(props: StateProps): ReactNode {
  return <EmptyState sound="Poof!" wholePage {...props} />;
}

/** Holds the place of a part that loads on demand. */
export function LoadingState({ label, height = "16rem" }: { label: string; height?: string }): ReactNode {
  return (
    <div className={styles.loading} style={{ minHeight: height }} role="status">
      <span className="caption-box">{label}…</span>
    </div>
  );
}
