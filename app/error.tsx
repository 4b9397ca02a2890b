"use client";

import type { ReactNode } from "react";
import { ErrorState } from "./_components/ui/states.tsx";

export default function ErrorPage(): ReactNode {
  return (
    <ErrorState title="This page could not be drawn" wholePage>
      <p>The fault is ours, not yours. The server’s log has the cause.</p>
      <button type="button" className="button primary" onClick={() => window.location.reload()}>
        Try again
      </button>
    </ErrorState>
  );
}
