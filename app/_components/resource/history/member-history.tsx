import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import type { ResourceDescription, Revision } from "../../../../lib/resources/model/shapes.ts";
import { countOf, FIELDS, formatInstant } from "../../../_lib/format.ts";
import { editPage, listPage, memberPage, memberTitle, nounOf } from "../../../_lib/members.ts";
import { originText } from "../../../_lib/origin-text.ts";
import { integerParam } from "../../../_lib/selection.ts";
import { withParams } from "../../../_lib/urls.ts";
import { read } from "../../../_server/api.ts";
import { ifFound, writeRestriction } from "../../../_server/members.ts";
import { WriteLink, WritersOnly } from "../../editing/access.tsx";
import { SiteLink } from "../../ui/navigation.tsx";
import { PageHeader } from "../../ui/page-parts.tsx";
import { Pager } from "../../ui/pager.tsx";
import { ChangeList } from "./change-list.tsx";
import styles from "./history.module.css";
import { UndoButton } from "./undo-button.tsx";

const PAGE_SIZE = 20;
const CHANGES = { one: "change", many: "changes" };
const HEADINGS = { created: "Added", changed: "Changed", deleted: "Deleted" };

interface History {
  readonly resource: ResourceDescription;
  readonly key: string;
  /** Every revision up to the end of this page, newest first. The newer ones are needed to find the key before a rename. */
  readonly revisions: readonly Revision[];
  readonly offset: number;
  readonly total: number;
}

export async function loadHistory(
  resource: ResourceDescription,
  key: string,
  params: URLSearchParams,
): Promise<History> {
  const offset = integerParam(params, "offset", 0);
  const revisions: Revision[] = [];
  let total: number;
  do {
    const query = { offset: revisions.length, limit: PAGE_SIZE };
    const page = await ifFound(read("memberHistory", { params: { resource: resource.name, key }, query }));
    if (page === undefined) notFound();
    revisions.push(...page.items);
    total = page.total;
  } while (revisions.length < Math.min(total, offset + PAGE_SIZE));
  return { resource, key, revisions: revisions.slice(0, offset + PAGE_SIZE), offset, total };
}

const isDatedApart = (revision: Revision): boolean => revision["valid-time"] !== revision["tx-time"];

/** The member's page just after a revision or, as there is none after a deletion, just before it. */
function pageAt({ resource, key, revisions }: History, revision: Revision): string {
  const keyThen = revisions
    .slice(0, revisions.indexOf(revision))
    .flatMap(({ changes }) => changes.filter(({ field, before }) => field === resource.key && before !== undefined))
    .at(-1)?.before as string | number | undefined;
  return withParams(memberPage(resource, String(keyThen ?? key)), {
    "tx-id": revision["tx-id"] - (revision.action === "deleted" ? 1 : 0),
    "valid-time": isDatedApart(revision) ? revision["valid-time"] : undefined,
  });
}

/** A member's changes, newest first. The fields that it was added or deleted with are folded away, unless `unfolded`. */
export async function Revisions({ history, unfolded }: { history: History; unfolded?: boolean }): Promise<ReactNode> {
  const { resource, key, revisions, offset, total } = history;
  const mayUndo = (await writeRestriction()) === undefined;
  return (
    <div className="stack">
      <ol className={`plain-list ${styles.revisions}`} aria-label="Changes, newest first">
        {revisions.slice(offset).map((revision) => {
          const { "tx-id": txId, action, origin, changes } = revision;
          const list = <ChangeList resource={resource} revision={revision} />;
          return (
            <li key={`${txId} ${revision["valid-time"]}`} data-action={action}>
              <div className={styles.about}>
                <p className={styles.action}>{HEADINGS[action]}</p>
                <p className="small">{formatInstant(revision["tx-time"])}</p>
                {isDatedApart(revision) && <p className="small">Valid from {formatInstant(revision["valid-time"])}</p>}
                <p className="small muted">
                  Transaction {txId} · {originText(origin)}
                </p>
              </div>
              {action === "changed" ? (
                list
              ) : (
                <details open={unfolded}>
                  <summary className="small">With {countOf(changes.length, FIELDS)}</summary>
                  {list}
                </details>
              )}
              <div className={`cluster ${styles.actions}`}>
                <SiteLink href={pageAt(history, revision)} className="button small">
                  {action === "deleted" ? "View just before" : "View as of then"}
                </SiteLink>
                {mayUndo && <UndoButton resource={{ name: resource.name }} memberKey={key} {...{ txId, action }} />}
              </div>
            </li>
          );
        })}
      </ol>
      <Pager total={total} offset={offset} limit={PAGE_SIZE} />
      <WritersOnly to="undo a change" />
    </div>
  );
}

/** The page of a member's history, which a deleted member has too. */
export function HistoryView({ history, figure }: { history: History; figure?: ReactNode }): ReactNode {
  const { resource, key, revisions, total } = history;
  const noun = nounOf(resource);
  const isDeleted = revisions[0].action === "deleted";
  const actions = isDeleted ? (
    <SiteLink href={listPage(resource)} className="button">
      All {noun.many}
    </SiteLink>
  ) : (
    <>
      <SiteLink href={memberPage(resource, key)} className="button primary">
        Back to the {noun.one}
      </SiteLink>
      <WriteLink href={editPage(resource, key)}>Edit</WriteLink>
    </>
  );
  return (
    <>
      <PageHeader kicker="Previously…" title={`History of ${memberTitle(resource, key)}`} {...{ figure, actions }}>
        {isDeleted && `This ${noun.one} is deleted. `}
        {countOf(total, CHANGES)} on record. Nothing is overwritten: undoing a change is one more change.
      </PageHeader>
      <Revisions history={history} unfolded={total === 1} />
    </>
  );
}
