"use client";

import { type ReactNode, useState } from "react";
import { useUrlState } from "../_components/ui/navigation.tsx";
import { momentOf } from "../_lib/urls.ts";
import { asCurl, asTypeScript, type QueryRequest } from "./question.ts";

const NOTICE_MS = 2000;

export function CopyButtons({ question }: { question: QueryRequest }): ReactNode {
  const { params, atMoment } = useUrlState();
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
        onClick={() => void copy(asCurl(question, location.origin + atMoment("/query/q")))}
      >
        Copy as curl
      </button>
      <button
        className="button small"
        onClick={() => void copy(asTypeScript(question, location.origin, momentOf(params)))}
      >
        Copy as TypeScript
      </button>
      <span className="small muted" role="status">
        {notice}
      </span>
    </>
  );
}
