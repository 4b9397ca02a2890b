import type { ReactNode } from "react";
import styles from "./page-parts.module.css";

interface PageHeaderProps {
  /** A word or two in a caption box above the title. */
  kicker?: string;
  title: ReactNode;
  /** The introduction under the title. */
  children?: ReactNode;
  /** Shown before the title, such as an emblem. */
  figure?: ReactNode;
  actions?: ReactNode;
}

export function PageHeader({ kicker, title, children, figure, actions }: PageHeaderProps): ReactNode {
  return (
    <header className={styles.header}>
      {figure}
      <div className={styles.headline}>
        {kicker && <p className="caption-box">{kicker}</p>}
        <h1>{title}</h1>
        {children && <div className={styles.intro}>{children}</div>}
      </div>
      {actions && <div className="cluster">{actions}</div>}
    </header>
  );
}

interface SectionProps {
  title: string;
  id?: string;
  lead?: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}

export function Section({ title, id, lead, actions, children }: SectionProps): ReactNode {
  return (
    <section id={id} aria-label={title} className={styles.section}>
      <div className={styles.sectionHead}>
        <div>
          <h2>{title}</h2>
          {lead && <p className={styles.lead}>{lead}</p>}
        </div>
        {actions && <div className="cluster">{actions}</div>}
      </div>
      {children}
    </section>
  );
}

/** Links to a long page's sections, by id, that stay in view. A false title leaves its section out. */
export function SectionNav({ sections }: { sections: Readonly<Record<string, string | false>> }): ReactNode {
  const shown = Object.entries(sections).filter(([, title]) => title);
  if (shown.length < 2) return null;
  return (
    <nav aria-label="On this page" className={styles.sectionNav}>
      {shown.map(([id, title]) => (
        <a key={id} href={`#${id}`} className="chip">
          {title}
        </a>
      ))}
    </nav>
  );
}

export interface Figure {
  readonly label: string;
  readonly value: ReactNode;
  readonly note?: ReactNode;
}

/** A strip of headline figures. */
export function Figures({ figures }: { figures: readonly Figure[] }): ReactNode {
  return (
    <dl className={styles.figures}>
      {figures.map(({ label, value, note }) => (
        <div key={label}>
          <dt className="eyebrow">{label}</dt>
          <dd className={styles.value}>{value}</dd>
          {note && <dd className="small muted">{note}</dd>}
        </div>
      ))}
    </dl>
  );
}
