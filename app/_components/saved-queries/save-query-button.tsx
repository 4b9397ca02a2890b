"use client";

import { type ReactNode, useState } from "react";
import { Dialog } from "../ui/dialog.tsx";
import { type QueryToSave, SaveQueryForm } from "./save-query-form.tsx";

/** Opens the form that saves a query. Show it only to those who may write. */
export function SaveQueryButton(props: QueryToSave): ReactNode {
  const [open, setOpen] = useState(false);
  const close = (): void => setOpen(false);
  return (
    <>
      <button type="button" className="button small" aria-haspopup="dialog" onClick={() => setOpen(true)}>
        Save query
      </button>
      <Dialog title="Save the query as a route" open={open} onClose={close}>
        <SaveQueryForm {...props} onClose={close} />
      </Dialog>
    </>
  );
}
