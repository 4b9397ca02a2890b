"use client";

import type { ReactNode } from "react";
import { formatInstant } from "../../_lib/format.ts";
import { isoInstant } from "../../_lib/times.ts";
import { isPast, type TimeParams, timeParamsOf, PRESENT } from "../../_lib/urls.ts";
import { ParamLink, useUrlState } from "../ui/navigation.tsx";
import styles from "./time.module.css";

function timeText(text: string): string {
  const iso = isoInstant(text);
  return iso === undefined ? text : formatInstant(iso);
}

function describeTime({ "tx-id": id, "tx-time": known, "valid-time": valid }: TimeParams): string {
  return [
    id && `as of transaction ${id}`,
    known && `as known on ${timeText(known)}`,
    valid && `as things stood on ${timeText(valid)}`,
  ]
    .filter(Boolean)
    .join(", ");
}

/** Marks every page that is not about the present. `latest` is the last transaction. */
export function PastBanner({ latest }: { latest: number }): ReactNode {
  const { params } = useUrlState();
  if (!isPast(params)) return null;
  const time = timeParamsOf(params);
  const id = Number(time["tx-id"]);
  return (
    <section aria-label="Time travel" className={styles.banner}>
      <div className="page-width cluster">
        <p role="status">
          <span className={styles.flashback}>Flashback</span> You are viewing the site <b>{describeTime(time)}</b>.
        </p>
        {id > 0 && id <= latest && <ParamLink changes={{ "tx-id": id - 1 }}>‹ Earlier</ParamLink>}
        {id < latest && <ParamLink changes={{ "tx-id": id + 1 }}>Later ›</ParamLink>}
        <ParamLink changes={PRESENT} className="button small">
          Back to the present
        </ParamLink>
      </div>
    </section>
  );
}
