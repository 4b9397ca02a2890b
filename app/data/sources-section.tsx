import type { ReactNode } from "react";
import { SiteLink } from "../_components/ui/navigation.tsx";
import { Section } from "../_components/ui/page-parts.tsx";
import { ScrollArea } from "../_components/ui/scroll-area.tsx";
import { formatNumber } from "../_lib/format.ts";
import { withParams } from "../_lib/urls.ts";
import styles from "./data.module.css";
import { ACTION_LABELS, ACTIONS, type LoadedFile } from "./load-notes.ts";

function FileTable({ files }: { files: readonly LoadedFile[] }): ReactNode {
  return (
    <ScrollArea label="Loaded files">
      <table className={`table ${styles.files}`}>
        <thead>
          <tr>
            <th scope="col">Loaded file</th>
            <th scope="col">Holds</th>
            {["Rows", ...Object.values(ACTION_LABELS)].map((heading) => (
              <th key={heading} scope="col" className="number">
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {files.map(({ file, sha256, layout, rows, encoding, credit, notes }) => (
            <tr key={sha256}>
              <th scope="row">
                <b>{file}</b>
                {credit && <p>{credit}</p>}
                <p className="muted" title={sha256}>
                  {encoding}, SHA-256 {sha256.slice(0, 8)}…
                </p>
              </th>
              <td>{layout}</td>
              <td className="number">{formatNumber(rows)}</td>
              {ACTIONS.map((action) => (
                <td key={action} className="number">
                  {notes[action] === 0 ? (
                    <span className="muted">0</span>
                  ) : (
                    <SiteLink
                      href={withParams("/data#report", { file, action })}
                      aria-label={`${notes[action]} notes on ${file}: ${ACTION_LABELS[action]}`}
                    >
                      {formatNumber(notes[action])}
                    </SiteLink>
                  )}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </ScrollArea>
  );
}

export function SourcesSection({ files }: { files: readonly LoadedFile[] }): ReactNode {
  return (
    <Section id="sources" title="Where the heroes come from" lead="The characters belong to their publishers.">
      <div className={`columns halves ${styles.sources}`}>
        <div className="stack">
          <h3>The bundled set</h3>
          <p>
            It is model-written from general knowledge, and its ratings are model-labelled. It has not been checked
            against the comics and may hold mistakes. It takes its column layouts and power names, but no rows, from the
            public set.
          </p>
          <pre>npm run seed</pre>
        </div>
        <div className="stack">
          <h3>The public set</h3>
          <p>
            It is larger and messier: claudiodavi’s <cite>Super Heroes Dataset</cite> and thec03u5’s{" "}
            <cite>Complete Superhero Dataset</cite>, both first published on Kaggle. It is not bundled. This fetches it,
            checks it and loads it, even while the server runs:
          </p>
          <pre>npm run seed -- --download</pre>
        </div>
      </div>
      {files.length > 0 ? <FileTable files={files} /> : <p className="notice">No hero file is loaded.</p>}
    </Section>
  );
}
