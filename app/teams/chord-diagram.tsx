"use client";

import { type ComponentProps, type ReactNode, useState } from "react";
import { SiteLink } from "../_components/ui/navigation.tsx";
import { truncated } from "../_lib/format.ts";
import type { ChordLayout } from "./chord-layout.ts";
import styles from "./teams.module.css";

const LABEL_ROOM = 178;
const MAX_LABEL_LENGTH = 25;

/** Where the chart is too narrow for names around the ring, CSS shows numbers there and a key below. */
export function ChordDiagram({ radius, arcs, ribbons }: ChordLayout): ReactNode {
  const [active, setActive] = useState<number>();
  const half = radius + LABEL_ROOM;
  const highlighting = (place: number): ComponentProps<"a"> => ({
    onPointerEnter: () => setActive(place),
    onPointerLeave: () => setActive(undefined),
    onFocus: () => setActive(place),
    onBlur: () => setActive(undefined),
  });
  return (
    <>
      <div className={styles.chord}>
        <svg viewBox={[-half, -half, 2 * half, 2 * half].join(" ")} role="group" aria-label="Chord diagram of teams">
          {arcs.map(({ team, path, angle, colour, href, tip }, place) => (
            <SiteLink
              key={team}
              {...highlighting(place)}
              href={href}
              aria-description={tip}
              data-tip={tip}
              tabIndex={place === 0 ? 0 : -1}
              className={styles.arc}
            >
              <path d={path} fill={colour} />
              <text
                className={styles.name}
                transform={`rotate(${angle - 90}) translate(${radius + 8}) rotate(${angle > 180 ? 180 : 0})`}
                textAnchor={angle > 180 ? "end" : "start"}
                dy="0.35em"
              >
                {truncated(team, MAX_LABEL_LENGTH)}
              </text>
              <text
                className={styles.number}
                transform={`rotate(${angle}) translate(0 ${-radius - 16}) rotate(${-angle})`}
                dy="0.35em"
              >
                {place + 1}
              </text>
            </SiteLink>
          ))}
          {ribbons.map(({ ends, path, colour, href, tip }) => (
            <SiteLink
              key={href}
              href={href}
              aria-label={tip.replace("\n", ". ")}
              data-tip={tip}
              tabIndex={-1}
              className={styles.ribbon}
              data-active={active === undefined ? undefined : ends.includes(active)}
            >
              <path d={path} fill={colour} />
            </SiteLink>
          ))}
        </svg>
      </div>
      <ol className={styles.key}>
        {arcs.map(({ team, href }, place) => (
          <li key={team}>
            <SiteLink {...highlighting(place)} href={href}>
              {team}
            </SiteLink>
          </li>
        ))}
      </ol>
    </>
  );
}
