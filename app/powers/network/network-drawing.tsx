import { type MouseEvent, type ReactNode, useState } from "react";
import { label } from "../../../lib/features/heroes/labels.ts";
import type { Network } from "../../../lib/features/heroes/queries/shapes.ts";
import { describeCard } from "../../_components/hero/hero-text.ts";
import { hasModifierKey, useUrlState } from "../../_components/ui/navigation.tsx";
import { countOf, formatShare, HEROES, listOf } from "../../_lib/format.ts";
import { heroHref } from "../../_lib/urls.ts";
import type { Camera, View } from "./camera.ts";
import { fitLabels, type Label, LINE_HEIGHT } from "./labels.ts";
import styles from "./network.module.css";

type Link = Network["links"][number];

interface DrawingProps {
  /** With only the links that pass the threshold. */
  network: Network;
  camera: Camera;
  colours: readonly string[];
  /** The index of the hero to highlight while no other is hovered. */
  focus: number | undefined;
  onView: (view: View) => void;
}

/** Dots grow more slowly than the distances between them, so that zooming in makes room for names. */
const DOT_GROWTH = 0.55;

function neighboursOf({ heroes, links }: Network): { node: number; score: number }[][] {
  const neighbours = heroes.map((): { node: number; score: number }[] => []);
  for (const { from, to, score } of links.toSorted((a, b) => b.score - a.score)) {
    neighbours[from].push({ node: to, score });
    neighbours[to].push({ node: from, score });
  }
  return neighbours;
}

export function NetworkDrawing({ network, camera, colours, focus, onView }: DrawingProps): ReactNode {
  const { heroes, links, groups } = network;
  const { withPageTime, navigate } = useUrlState();
  const [hovered, setHovered] = useState<number>();
  const active = hovered !== undefined && hovered < heroes.length ? hovered : focus;
  const neighbours = neighboursOf(network);
  const highlighted = active === undefined ? [] : [active, ...neighbours[active].map(({ node }) => node)];

  const { width, height } = camera.size;
  const points = heroes.map((hero) => camera.project(hero).map((pixel) => Math.round(pixel * 10) / 10));
  const dotScale = camera.scale / camera.view.zoom ** (1 - DOT_GROWTH);
  const visible = [...heroes.keys()].filter((node) => {
    const [x, y] = points[node];
    return x > 0 && y > 0 && x < width && y < height;
  });
  const path = (chosen: (link: Link) => boolean): string =>
    links.flatMap((link) => (chosen(link) ? `M${points[link.from].join()}L${points[link.to].join()}` : [])).join("");
  const isBridge = ({ from, to }: Link): boolean => heroes[from].group !== heroes[to].group;

  const nameOf = (node: number, clearance: number): Label => {
    const [x, y] = points[node];
    return { node, lines: [heroes[node].name], x, y: y - heroes[node].radius * dotScale - 3, clearance };
  };
  const islandLabels = groups.map((group): Label => {
    const [x, y] = camera.project(group);
    return { lines: group.powers.map(label), x, y: y - group.radius * camera.scale, clearance: 2 };
  });
  const others =
    hovered === undefined || hovered === focus ? visible.map((node) => nameOf(node, 26 / camera.view.zoom ** 2)) : [];
  const labels = fitLabels([...highlighted.map((node) => nameOf(node, -1)), ...islandLabels, ...others], camera.size);
  const named = new Set(labels.map(({ node }) => node));

  function tipOf(node: number): string {
    const closest = neighbours[node]
      .slice(0, 3)
      .map((other) => `${heroes[other.node].name} ${formatShare(other.score)}`);
    const likeness = closest.length > 0 ? `Most alike: ${closest.join(", ")}` : "Nobody is as alike as the threshold";
    return [heroes[node].name, describeCard(heroes[node]), likeness].join("\n");
  }

  // Plain anchors, as hundreds of router links would make dragging slow.
  function follow(event: MouseEvent, name: string): void {
    if (hasModifierKey(event)) return;
    event.preventDefault();
    navigate(heroHref(name));
  }

  const tabStop = focus !== undefined && visible.includes(focus) ? focus : visible[0];
  return (
    <g data-singled-out={active !== undefined || undefined}>
      {groups.map((group, place) => {
        const [x, y] = camera.project(group);
        return (
          <circle
            key={place}
            cx={x}
            cy={y}
            r={group.radius * camera.scale}
            className={styles.island}
            data-tip={
              camera.view.zoom > 1
                ? undefined
                : `${listOf(group.powers.map(label))}\n${countOf(group.size, HEROES)}. Click to zoom in.`
            }
            onClick={() => camera.view.zoom === 1 && onView(camera.framing(group))}
          />
        );
      })}
      <path d={path(isBridge)} className={styles.bridges} />
      <path d={path((link) => !isBridge(link))} className={styles.links} />
      <path d={path(({ from, to }) => from === active || to === active)} className={styles.highlightedLinks} />
      {visible.map((node) => {
        const { name, radius } = heroes[node];
        return (
          <a
            key={name}
            href={withPageTime(heroHref(name))}
            className={styles.hero}
            aria-label={name}
            tabIndex={node === tabStop ? 0 : -1}
            data-tip={tipOf(node)}
            data-lit={highlighted.includes(node) || undefined}
            data-named={named.has(node) || undefined}
            data-alone={neighbours[node].length === 0 || undefined}
            onClick={(event) => follow(event, name)}
            onPointerEnter={() => setHovered(node)}
            onPointerLeave={() => setHovered(undefined)}
            onFocus={() => setHovered(node)}
            onBlur={() => setHovered(undefined)}
          >
            <circle cx={points[node][0]} cy={points[node][1]} r={radius * dotScale} fill={colours[node]} />
          </a>
        );
      })}
      <g className={styles.labels} aria-hidden="true">
        {labels.flatMap(({ node, lines, x, y }, place) =>
          lines.map((line, row) => (
            <text
              key={`${place} ${row}`}
              x={x}
              y={y - (lines.length - 1 - row) * LINE_HEIGHT}
              className={node === undefined ? styles.islandName : undefined}
            >
              {line}
            </text>
          )),
        )}
      </g>
    </g>
  );
}
