"use client";

import { type ReactNode, useEffect, useRef } from "react";
import { kw, printEdn } from "../../lib/edn/index.ts";
import { Code } from "../_components/query-editor/code.tsx";
import { SiteLink, useUrlState } from "../_components/ui/navigation.tsx";
import { ErrorState, LoadingState } from "../_components/ui/states.tsx";
import { failureText } from "../_lib/fetch-json.ts";
import { formatNumber } from "../_lib/format.ts";
import { heroHref, withParams } from "../_lib/urls.ts";
import { useJson } from "../_lib/use-request.ts";
import type { RouteResults } from "../_server/api.ts";
import { LocalLink } from "./local-link.tsx";
import styles from "./workbench.module.css";

type Entity = RouteResults["browseEntity"];

function useEntity(id: string, limit?: number): ReturnType<typeof useJson<Entity>> {
  return useJson<Entity>(useUrlState().withPageTime(withParams("/api/query/entity", { id, limit })));
}

function EntityName({ id }: { id: string }): ReactNode {
  return useEntity(id, 1).data?.label ?? id;
}

function Groups({ entity, direction }: { entity: Entity; direction: "facts" | "referrers" }): ReactNode {
  const { params, hrefWith } = useUrlState();
  const trail = params.getAll("entity");
  const everyValue = (attribute: string): string => {
    const pattern = direction === "facts" ? `${entity.id} ${attribute} ?value` : `?value ${attribute} ${entity.id}`;
    return hrefWith({
      query: `[:find ?value\n :where [${pattern}]]`,
      args: null,
      entity: null,
      view: null,
      "order-by": null,
    });
  };
  return (
    <dl className={styles.facts}>
      {entity[direction].map(({ attribute: name, total, values }) => (
        <div key={name}>
          <dt>
            <Code text={printEdn(kw(name))} />
          </dt>
          <dd className="cluster">
            {values.map(({ edn, label }) =>
              label === undefined ? (
                <Code key={edn} text={edn} />
              ) : (
                <LocalLink key={edn} className="chip" href={hrefWith({ entity: [...trail, edn] })}>
                  {label}
                </LocalLink>
              ),
            )}
            {total > values.length && (
              <LocalLink href={everyValue(printEdn(kw(name)))}>All {formatNumber(total)}</LocalLink>
            )}
          </dd>
        </div>
      ))}
    </dl>
  );
}

function EntityFacts({ id }: { id: string }): ReactNode {
  const { data: entity, error } = useEntity(id);
  if (error) return <ErrorState title={failureText(error)} />;
  if (!entity) return <LoadingState label="Reading the entity" />;
  const isHero = entity.facts.some(({ attribute, values }) => attribute === "kind" && values[0].edn === ":hero");
  return (
    <>
      <div className="cluster">
        <h2>{entity.label}</h2>
        <Code text={entity.id} />
        {isHero && <SiteLink href={heroHref(entity.label)}>Open the hero’s page</SiteLink>}
      </div>
      <Groups entity={entity} direction="facts" />
      <h3>{entity.referrers.length > 0 ? "Referred to by" : "Nothing refers to it"}</h3>
      <Groups entity={entity} direction="referrers" />
    </>
  );
}

/** One entity's facts. The URL lists the entities visited before it, so that the user can go back to any of them. */
export function EntityBrowser({ hasResult }: { hasResult: boolean }): ReactNode {
  const { params, hrefWith } = useUrlState();
  const trail = params.getAll("entity");
  const current = trail[trail.length - 1];
  const section = useRef<HTMLElement>(null);
  // The clicked link is no longer in the page, so keyboard focus moves here.
  useEffect(() => section.current?.focus(), [current]);
  return (
    <section ref={section} tabIndex={-1} className={styles.entity} aria-label="Entity">
      <nav aria-label="Trail">
        <ol className={`plain-list ${styles.trail}`}>
          <li>
            <LocalLink href={hrefWith({ entity: null })}>{hasResult ? "Result" : "Workbench"}</LocalLink>
          </li>
          {trail.map((id, at) => (
            <li key={at}>
              <LocalLink
                href={hrefWith({ entity: trail.slice(0, at + 1) })}
                aria-current={at === trail.length - 1 ? "step" : undefined}
              >
                <EntityName id={id} />
              </LocalLink>
            </li>
          ))}
        </ol>
      </nav>
      <EntityFacts key={current} id={current} />
    </section>
  );
}
