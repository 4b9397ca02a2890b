import type { ReactNode } from "react";
import { HeroPicker } from "../_components/hero/hero-picker.tsx";
import { ParamLink, SiteLink } from "../_components/ui/navigation.tsx";
import { Pager } from "../_components/ui/pager.tsx";
import { ChosenChip, ParamSelect } from "../_components/ui/param-controls.tsx";
import { withRouteErrors } from "../_components/shell/route-errors.tsx";
import { ScrollArea } from "../_components/ui/scroll-area.tsx";
import { EmptyState } from "../_components/ui/states.tsx";
import { capitalised, countOf, formatNumber, NOTES } from "../_lib/format.ts";
import { integerParam } from "../_lib/selection.ts";
import { heroHref, timeParamsOf, withParams } from "../_lib/urls.ts";
import { read, type RouteResults } from "../_server/api.ts";
import styles from "./data.module.css";
import { ACTION_LABELS, ACTIONS, type LoadedFile } from "./load-notes.ts";

const PAGE_SIZE = 15;
const FILTERS = ["file", "action", "column", "hero"] as const;
const FIRST_PAGE = { offset: null };

function NoteTable({ notes }: { notes: RouteResults["loadReport"]["items"] }): ReactNode {
  return (
    <ScrollArea label="Notes">
      <table className={`table ${styles.notes}`}>
        <thead>
          <tr>
            {["File and line", "Column", "Hero", "What happened", "Why"].map((heading) => (
              <th key={heading} scope="col">
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {notes.map(({ file, line, column, hero, action, reason }, index) => (
            <tr key={index}>
              <td>
                {file}:{line}
              </td>
              <td>{column ? <ParamLink changes={{ column, ...FIRST_PAGE }}>{column}</ParamLink> : "–"}</td>
              <td>{hero ? <SiteLink href={heroHref(hero)}>{hero}</SiteLink> : "–"}</td>
              <td>
                <b>{ACTION_LABELS[action]}</b>
              </td>
              <td>{reason}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </ScrollArea>
  );
}

async function Report({
  files,
  params,
}: {
  files: readonly LoadedFile[];
  params: URLSearchParams;
}): Promise<ReactNode> {
  const filters = Object.fromEntries(FILTERS.map((name) => [name, params.get(name) || undefined]));
  const offset = integerParam(params, "offset", 0);
  const { items, total } = await read("loadReport", { query: { ...filters, offset, limit: PAGE_SIZE } });
  const chosen = files.filter(({ file }) => file === (filters.file ?? file));
  const kinds = ACTIONS.map((action) => {
    const count = chosen.reduce((sum, { notes }) => sum + notes[action], 0);
    return { value: action, label: `${ACTION_LABELS[action]} (${formatNumber(count)})` };
  });
  const names = [...new Set(files.map(({ file }) => file))].map((file) => ({ value: file, label: file }));
  const everything = Object.fromEntries(FILTERS.map((name) => [name, null]));
  return (
    <div className="stack">
      <div className={styles.filters}>
        <ParamSelect
          label="File"
          param="file"
          value={filters.file ?? ""}
          options={[{ value: "", label: "All files" }, ...names]}
          also={FIRST_PAGE}
        />
        <ParamSelect
          label="What happened"
          param="action"
          value={filters.action ?? ""}
          options={[{ value: "", label: "Anything" }, ...kinds]}
          also={FIRST_PAGE}
        />
        <HeroPicker label="Hero" also={FIRST_PAGE} />
      </div>
      <div className="cluster small">
        <b role="status">{countOf(total, NOTES)}</b>
        {FILTERS.filter((name) => filters[name]).map((name) => (
          <ChosenChip
            key={name}
            kind="filter"
            text={`${capitalised(name)}: ${filters[name]}`}
            changes={{ [name]: null, ...FIRST_PAGE }}
          />
        ))}
        <a
          className="button small"
          style={{ marginLeft: "auto" }}
          href={withParams("/api/loads/report", { ...filters, ...timeParamsOf(params), format: "csv" })}
          download="load-report.csv"
        >
          Export CSV
        </a>
      </div>
      {items.length > 0 ? (
        <NoteTable notes={items} />
      ) : (
        <EmptyState title="Nothing to report" sound="Phew!">
          {(offset > 0 || Object.values(filters).some(Boolean)) && (
            <ParamLink changes={{ ...everything, ...FIRST_PAGE }} className="button">
              Show all notes
            </ParamLink>
          )}
        </EmptyState>
      )}
      <Pager total={total} offset={offset} limit={PAGE_SIZE} scroll={false} />
    </div>
  );
}

export const LoadReport = withRouteErrors(Report, "part");
