"use client";

import { type ReactNode, useState } from "react";
import { useUrlState } from "../_components/ui/navigation.tsx";
import { timeParamsOf } from "../_lib/urls.ts";
import { asCurl, asTypeScript, type QueryRequest } from "./query-request.ts";

const NOTICE_MS = 2000;

export function CopyButtons({ request }: { request: QueryRequest }): ReactNode {
  const { params, withPageTime } = useUrlState();
  const [notice, setNotice] = useState("");

  async function copy(text: string): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      setNotice("Copied");
      setTimeout(() => setNotice(""), NOTICE_MS);
    } catch {
      // Browsers deny clipboard access to pages that are not served over HTTPS.
      prompt("Copy this:", text);
    }
  }

  return (
    <>
      <button
        className="button small"
        onClick={() => void copy(asCurl(request, location.origin + withPageTime("/query/q")))}
      >
        Copy as curl
      </button>
      <button
        className="button small"
        onClick={() => void copy(asTypeScript(request, location.origin, timeParamsOf(params)))}
      >
        Copy as TypeScript
      </button>
      <span className="small muted" role="status">
        {notice}
      </span>
    </>
  );
}
