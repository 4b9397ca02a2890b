import { flatRollup, sum } from "d3-array";
import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY, type Simulation } from "d3-force";
import { packEnclose } from "d3-hierarchy";
import type { Edge } from "./neighbours.ts";

export interface Circle {
  readonly x: number;
  readonly y: number;
  readonly radius: number;
}

/** A simulation gives the bodies their first places itself, and always the same ones. */
interface Body {
  x: number;
  y: number;
  readonly r: number;
}

const NODE_GAP = 2.5;
const SHORE = 8;
/** Room for a label between two islands. */
const ISLAND_GAP = 20;

const bodyOf = (r: number): Body => ({ x: NaN, y: NaN, r });
const tenth = (value: number): number => Math.round(value * 10) / 10;
const circleOf = (x: number, y: number, radius: number): Circle => ({
  x: tenth(x),
  y: tenth(y),
  radius: tenth(radius),
});

function settle(simulation: Simulation<Body, undefined>, ticks: number): void {
  simulation.stop();
  simulation.alphaDecay(1 - simulation.alphaMin() ** (1 / ticks)).tick(ticks);
}

/** Arranges one community, and answers the circle around it. */
function arrange(members: Body[], links: { source: Body; target: Body }[]): Body {
  const simulation = forceSimulation(members)
    .force("link", forceLink<Body, (typeof links)[number]>(links).distance(16))
    .force("charge", forceManyBody().strength(-34))
    .force("x", forceX().strength(0.26))
    .force("y", forceY().strength(0.26))
    .force(
      "collide",
      forceCollide<Body>(({ r }) => r + NODE_GAP),
    );
  settle(simulation, 100);
  return packEnclose(members);
}

/** Packs the islands into a wide shape, with those that have many bridges near each other. */
function spread(islands: Body[], bridges: { source: Body; target: Body; weight: number }[]): void {
  const pull = forceLink<Body, (typeof bridges)[number]>(bridges)
    .distance(({ source, target }) => source.r + target.r)
    .strength(({ weight }) => Math.min(0.1, weight / 100));
  const simulation = forceSimulation(islands)
    .force("link", pull)
    .force("x", forceX().strength(0.02))
    .force("y", forceY().strength(0.16))
    .force("collide", forceCollide<Body>(({ r }) => r + ISLAND_GAP).iterations(4));
  settle(simulation, 300);
}

/**
 * Lays each community out by itself, as a round island, and then places the islands. One force layout of the whole
 * graph would be slower, and would pull the communities into each other.
 */
export function layOutIslands(
  radii: readonly number[],
  edges: readonly Edge[],
  groups: readonly (readonly number[])[],
): { nodes: (Circle & { group: number })[]; islands: Circle[] } {
  const bodies = radii.map(bodyOf);
  const groupOf = radii.map(() => 0);
  groups.forEach((members, group) => members.forEach((node) => (groupOf[node] = group)));

  const outlines = groups.map((members, group) => {
    const inner = edges.filter(({ from, to }) => groupOf[from] === group && groupOf[to] === group);
    return arrange(
      members.map((node) => bodies[node]),
      inner.map(({ from, to }) => ({ source: bodies[from], target: bodies[to] })),
    );
  });

  const islands = outlines.map(({ r }) => bodyOf(r + SHORE));
  const bridges = flatRollup(
    edges.filter(({ from, to }) => groupOf[from] !== groupOf[to]),
    (between) => sum(between, ({ score }) => score),
    ({ from }) => groupOf[from],
    ({ to }) => groupOf[to],
  );
  spread(
    islands,
    bridges.map(([from, to, weight]) => ({ source: islands[from], target: islands[to], weight })),
  );

  return {
    nodes: bodies.map(({ x, y, r }, node) => {
      const group = groupOf[node];
      const [outline, island] = [outlines[group], islands[group]];
      return { group, ...circleOf(x - outline.x + island.x, y - outline.y + island.y, r) };
    }),
    islands: islands.map(({ x, y, r }) => circleOf(x, y, r)),
  };
}
