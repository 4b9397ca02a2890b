"use client";

import { type ReactNode, useId, useRef, useState } from "react";
import { failureText } from "../../_lib/fetch-json.ts";
import styles from "./editing.module.css";

interface ConfirmButtonProps {
  label: string;
  question: string;
  /** What will happen. */
  children: ReactNode;
  /** If it fails, the dialog stays open and says why. */
  act: () => Promise<void>;
  small?: boolean;
}

/** A button for something drastic, which asks first. */
export function ConfirmButton({ label, question, children, act, small = false }: ConfirmButtonProps): ReactNode {
  const id = useId();
  const dialog = useRef<HTMLDialogElement>(null);
  const [busy, setBusy] = useState(false);
  const [failure, setFailure] = useState<string>();
  const close = (): void => dialog.current?.close();

  function confirm(): void {
    setBusy(true);
    act()
      .then(close, (thrown) => setFailure(failureText(thrown)))
      .finally(() => setBusy(false));
  }

  return (
    <>
      <button
        type="button"
        className={small ? "button small" : "button danger"}
        aria-haspopup="dialog"
        onClick={() => dialog.current?.showModal()}
      >
        {label}
      </button>
      <dialog
        ref={dialog}
        aria-labelledby={id}
        className={`panel ${styles.dialog}`}
        closedby="any"
        onClose={() => setFailure(undefined)}
      >
        <div className="stack">
          <h2 id={id}>{question}</h2>
          <p>{children}</p>
          {failure && (
            <p role="alert" className="notice danger">
              {failure}
            </p>
          )}
          <div className="cluster">
            <button type="button" className="button" onClick={close}>
              Cancel
            </button>
            <button type="button" className="button danger" disabled={busy} onClick={confirm}>
              {label}
            </button>
          </div>
        </div>
      </dialog>
    </>
  );
}
