"use client";

import { type ReactNode, useState } from "react";
import { failureText } from "../../_lib/fetch-json.ts";
import { formatInstant } from "../../_lib/format.ts";
import { originText } from "../../_lib/origin-text.ts";
import { timeInputValue, timeParam } from "../../_lib/times.ts";
import { PRESENT, withParams } from "../../_lib/urls.ts";
import { useJson } from "../../_lib/use-request.ts";
import type { RouteResults } from "../../_server/api.ts";
import { Dialog } from "../ui/dialog.tsx";
import { ParamLink, useUrlState } from "../ui/navigation.tsx";
import { LoadingState } from "../ui/states.tsx";
import shell from "./shell.module.css";
import styles from "./time.module.css";

const PAGE_SIZE = 25;

function TransactionList({ onChosen }: { onChosen: () => void }): ReactNode {
  const { params } = useUrlState();
  const [offset, setOffset] = useState(0);
  const { data, error } = useJson<RouteResults["transactions"]>(
    withParams("/api/transactions", { limit: PAGE_SIZE, offset }),
  );
  if (error) return <p className="notice danger">{failureText(error)}</p>;
  if (data === undefined) return <LoadingState label="Reading the log" height="6rem" />;
  if (data.total === 0) return <p className="notice">Nothing has been written yet.</p>;
  return (
    <>
      <ol className={`plain-list ${styles.log}`} aria-label="Transactions, newest first">
        {data.items.map(({ "tx-id": id, "tx-time": time, origin, committed }) => (
          <li key={id}>
            <ParamLink
              changes={{ ...PRESENT, "tx-id": id }}
              aria-current={params.get("tx-id") === String(id)}
              onClick={onChosen}
            >
              <span>
                <b>Transaction {id}</b> · {formatInstant(time)}
              </span>
              <span>{committed ? originText(origin) : "Aborted: it changed nothing"}</span>
            </ParamLink>
          </li>
        ))}
      </ol>
      {data.total > PAGE_SIZE && (
        <div className="cluster">
          <button
            type="button"
            className="button small"
            disabled={offset === 0}
            onClick={() => setOffset(offset - PAGE_SIZE)}
          >
            Newer
          </button>
          <button
            type="button"
            className="button small"
            disabled={offset + PAGE_SIZE >= data.total}
            onClick={() => setOffset(offset + PAGE_SIZE)}
          >
            Older
          </button>
        </div>
      )}
    </>
  );
}

function TimeForm({ onChosen }: { onChosen: () => void }): ReactNode {
  const { params, update } = useUrlState();
  function choose(form: FormData): void {
    const [id, time] = ["tx-id", "valid-time"].map((name) => form.get(name) as string);
    update({ ...PRESENT, "tx-id": id || null, "valid-time": timeParam(time) });
    onChosen();
  }
  return (
    <form className={styles.form} action={choose}>
      <label className="field">
        <span className="eyebrow">Transaction</span>
        <input
          name="tx-id"
          type="number"
          min={0}
          className="input"
          placeholder="latest"
          defaultValue={params.get("tx-id") ?? ""}
        />
      </label>
      <label className="field">
        <span className="eyebrow">Valid time (UTC)</span>
        <input
          name="valid-time"
          type="datetime-local"
          max="9999-12-31T23:59"
          className="input"
          defaultValue={timeInputValue(params.get("valid-time"))}
        />
      </label>
      <button className="button primary">View</button>
    </form>
  );
}

/** Lists the transactions. Choosing one shows the whole site as of that transaction. */
export function AsOfPicker(): ReactNode {
  const [open, setOpen] = useState(false);
  const close = (): void => setOpen(false);
  const closeButton = (
    <button type="button" className="button small" onClick={close}>
      Close
    </button>
  );
  return (
    <>
      <button
        type="button"
        className={shell.iconButton}
        aria-label="Time travel"
        title="Time travel"
        aria-haspopup="dialog"
        onClick={() => setOpen(true)}
      >
        <svg viewBox="0 0 20 20" aria-hidden="true">
          <path d="M2.2 11.5A8 8 0 1 0 3 6.2M2.5 2.5v4h4M10 6v4.3l3 1.9" />
        </svg>
      </button>
      <Dialog title="Time travel" open={open} onClose={close} action={closeButton}>
        <p className="small muted">Nothing is ever overwritten. View the whole site as it was after any transaction.</p>
        <TransactionList onChosen={close} />
        <TimeForm onChosen={close} />
      </Dialog>
    </>
  );
}
