"use client";

import { type ReactNode, useEffect, useRef, useState } from "react";
import { Silhouette } from "../../../_components/hero/character-link.tsx";
import { Emblem } from "../../../_components/hero/emblem.tsx";
import { SiteLink } from "../../../_components/ui/navigation.tsx";
import { ScrollArea } from "../../../_components/ui/scroll-area.tsx";
import { capitalised } from "../../../_lib/format.ts";
import { familyHref, heroHref } from "../../../_lib/urls.ts";
import styles from "./family.module.css";
import { LINE_HEIGHT, PORTRAIT, roleOf, ROW_HEIGHT, type TreeGeometry, type TreeNode } from "./tree-geometry.ts";

function generationName(generation: number): string {
  if (generation === 0) return "Same generation";
  const distance = Math.abs(generation);
  if (distance > 3) return `${distance} generations ${generation < 0 ? "before" : "after"}`;
  const kin = ["", "grand", "great-grand"][distance - 1] + (generation < 0 ? "parents’" : "children’s");
  return `${capitalised(kin)} generation`;
}

function Person({ node, onPoint }: { node: TreeNode; onPoint: (name?: string) => void }): ReactNode {
  const { name, hero, links, via, x, y, nameLines, roleLines, textY } = node;
  return (
    <SiteLink
      href={links === 0 && hero ? heroHref(name) : familyHref(name)}
      className={styles.person}
      aria-description={via && `${name}, ${roleOf(node)}`}
      data-tip={`${name}\n${capitalised(roleOf(node))}`}
      data-subject={links === 0 || undefined}
      tabIndex={links === 0 ? 0 : -1}
      onPointerEnter={() => onPoint(name)}
      onPointerLeave={() => onPoint()}
      onFocus={() => onPoint(name)}
      onBlur={() => onPoint()}
    >
      <circle cx={x} cy={y} r={PORTRAIT / 2 + (links === 0 ? 7 : 2)} className={styles.halo} />
      <g transform={`translate(${x - PORTRAIT / 2} ${y - PORTRAIT / 2})`}>
        {hero ? <Emblem name={name} size={PORTRAIT} /> : <Silhouette size={PORTRAIT} />}
      </g>
      {[...nameLines, ...roleLines].map((line, place) => (
        <text
          key={place}
          x={x}
          y={textY + place * LINE_HEIGHT}
          className={place < nameLines.length ? styles.name : styles.role}
        >
          {line}
        </text>
      ))}
    </SiteLink>
  );
}

/** A wide tree scrolls sideways, and starts with its subject in the middle. */
export function TreeDrawing({
  subject,
  width,
  generations,
  nodes,
  lines,
}: TreeGeometry & { subject: string }): ReactNode {
  const canvas = useRef<HTMLDivElement>(null);
  const [active, setActive] = useState<string>();
  const subjectX = nodes.find(({ name }) => name === subject)?.x ?? 0;
  useEffect(() => {
    const area = canvas.current?.parentElement;
    area?.scrollTo({ left: subjectX - area.clientWidth / 2 });
  }, [subjectX]);
  return (
    <ScrollArea label="The family tree">
      <div ref={canvas} className={styles.canvas} style={{ minWidth: width }}>
        {generations.map((generation) => (
          <div key={generation} className={styles.generation} style={{ height: ROW_HEIGHT }}>
            <span className="eyebrow">{generationName(generation)}</span>
          </div>
        ))}
        <svg
          width={width}
          height={generations.length * ROW_HEIGHT}
          role="group"
          aria-label={`The family tree of ${subject}`}
        >
          {lines.toReversed().map(({ path, bond, names }) => (
            <path
              key={path}
              d={path}
              className={styles.line}
              data-bond={bond}
              data-faded={(active !== undefined && !names.includes(active)) || undefined}
            />
          ))}
          {nodes.map((node) => (
            <Person key={node.name} node={node} onPoint={setActive} />
          ))}
        </svg>
      </div>
    </ScrollArea>
  );
}
