import type { ReactNode } from "react";

interface ScrollAreaProps {
  label: string;
  maxHeight?: string;
  children: ReactNode;
}

/** Lets something wide or long scroll by itself, by keyboard too, so that the page never scrolls sideways. */
export function ScrollArea({ label, maxHeight, children }: ScrollAreaProps): ReactNode {
  return (
    <div className="scroll-area" role="group" aria-label={label} tabIndex={0} style={{ maxHeight }}>
      {children}
    </div>
  );
}
