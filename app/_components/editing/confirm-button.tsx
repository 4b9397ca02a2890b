"use client";

import { type ReactNode, useState } from "react";
import { failureText } from "../../_lib/fetch-json.ts";
import { Dialog } from "../ui/dialog.tsx";

interface ConfirmButtonProps {
  label: string;
  title: string;
  /** What will happen. */
  children: ReactNode;
  /** If it fails, the dialog stays open and says why. */
  onConfirm: () => void | Promise<void>;
  small?: boolean;
}

/** A button that asks for confirmation before a destructive action. */
export function ConfirmButton({ label, title, children, onConfirm, small = false }: ConfirmButtonProps): ReactNode {
  const [open, setOpen] = useState(false);
  const [busy, setBusy] = useState(false);
  const [failure, setFailure] = useState<string>();

  function close(): void {
    setOpen(false);
    setFailure(undefined);
  }

  async function confirm(): Promise<void> {
    setBusy(true);
    try {
      await onConfirm();
      close();
    } catch (thrown) {
      setFailure(failureText(thrown));
    }
    setBusy(false);
  }

  return (
    <>
      <button
        type="button"
        className={small ? "button small" : "button danger"}
        aria-haspopup="dialog"
        onClick={() => setOpen(true)}
      >
        {label}
      </button>
      <Dialog title={title} open={open} onClose={close}>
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
          <button type="button" className="button danger" disabled={busy} onClick={() => void confirm()}>
            {label}
          </button>
        </div>
      </Dialog>
    </>
  );
}
