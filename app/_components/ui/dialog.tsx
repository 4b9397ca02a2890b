import { type ReactNode, useEffect, useId, useRef } from "react";
import styles from "./dialog.module.css";

interface DialogProps {
  title: string;
  open: boolean;
  /** Called for Escape and for a click outside. */
  onClose: () => void;
  /** Shown beside the title. */
  action?: ReactNode;
  children: ReactNode;
}

/** A modal panel. Its children exist only while it is open. */
export function Dialog({ title, open, onClose, action, children }: DialogProps): ReactNode {
  const id = useId();
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => (open ? dialog.current?.showModal() : dialog.current?.close()), [open]);
  return (
    <dialog ref={dialog} aria-labelledby={id} className={`panel ${styles.dialog}`} closedby="any" onClose={onClose}>
      {open && (
        <div className="stack">
          <div className={styles.head}>
            <h2 id={id}>{title}</h2>
            {action}
          </div>
          {children}
        </div>
      )}
    </dialog>
  );
}
