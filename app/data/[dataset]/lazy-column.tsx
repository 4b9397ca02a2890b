"use client";

import { type ReactNode, useEffect, useRef, useState } from "react";
import { useUrlState } from "../../_components/ui/navigation.tsx";
import { LoadingState } from "../../_components/ui/states.tsx";
import { failureText, fetchJson } from "../../_lib/fetch-json.ts";
import { withParams } from "../../_lib/urls.ts";
import { useRequest } from "../../_lib/use-request.ts";
import { type Column, type ColumnAnswers, ColumnCard, columnQueries } from "./column-card.tsx";

/**
 * A column of a large table, which is summarised only while it is in sight. `revision` changes with the data.
 */
export function LazyColumn({ selection, field, revision }: Column & { revision: number }): ReactNode {
  const { withPageTime } = useUrlState();
  const element = useRef<HTMLDivElement>(null);
  const [inSight, setInSight] = useState(false);
  useEffect(() => {
    const observer = new IntersectionObserver((entries) => setInSight(entries.at(-1)?.isIntersecting ?? false));
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, []);

  const { summary, histogram, list } = columnQueries({ selection, field });
  const urls = [
    withParams("/api/stats/aggregate", summary),
    histogram && withParams("/api/stats/histogram", histogram),
    list && withParams(selection.resource.path, list),
  ].map((url) => url && withPageTime(url));
  const key = JSON.stringify([urls, revision]);
  // Once wanted, a key stays wanted, so that scrolling away and back does not ask again.
  const [wanted, setWanted] = useState<string>();
  if (inSight && wanted !== key) setWanted(key);
  const { data, lastData, error } = useRequest(wanted === key ? [key] : undefined, async (signal) => {
    const [summary, histogram, list] = await Promise.all(urls.map(async (url) => url && fetchJson(url, signal)));
    return { summary, histogram, list } as ColumnAnswers;
  });

  return (
    <div ref={element} aria-busy={!data && !error}>
      {error ? (
        <p className="notice danger">{failureText(error)}</p>
      ) : lastData ? (
        <ColumnCard {...{ selection, field }} {...lastData} />
      ) : (
        <LoadingState label={field.label} height="19rem" />
      )}
    </div>
  );
}
