import { flatRollup, least, range, sum } from "d3-array";
import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY, type Simulation } from "d3-force";
import { packEnclose } from "d3-hierarchy";
import type { Edge } from "./neighbours.ts";

interface Circle {
  readonly x: number;
  readonly y: number;
  readonly radius: number;
}

/**
 * A circle that d3-force moves. It replaces NaN coordinates with starting positions, which are the same on every run.
 */
interface Body {
  x: number;
  y: number;
  readonly r: number;
}

interface Spring {
  readonly source: Body;
  readonly target: Body;
}

/** The links between two communities, with the sum of their scores. */
type Bridge = readonly [from: number, to: number, weight: number];

const ASPECT_RATIO = 1.75;
const ISLANDS_TRIED = 200;
const NODE_GAP = 2.5;
const ISLAND_PADDING = 5;
/** Room for a label between two islands. */
const ISLAND_GAP = 18;

const bodyOf = (r: number): Body => ({ x: NaN, y: NaN, r });
const tenth = (value: number): number => Math.round(value * 10) / 10;
const circleOf = (x: number, y: number, radius: number): Circle => ({
  x: tenth(x),
  y: tenth(y),
  radius: tenth(radius),
});

function runSimulation(simulation: Simulation<Body, undefined>, ticks: number): void {
  simulation.stop();
  simulation.alphaDecay(1 - simulation.alphaMin() ** (1 / ticks)).tick(ticks);
}

/** Positions the members of one community, and returns the circle that encloses them. */
function arrange(members: Body[], links: Spring[]): Body {
  const simulation = forceSimulation(members)
    .force("link", forceLink<Body, Spring>(links).distance(16))
    .force("charge", forceManyBody().strength(-34))
    .force("x", forceX().strength(0.26))
    .force("y", forceY().strength(0.26))
    .force(
      "collide",
      forceCollide<Body>(({ r }) => r + NODE_GAP),
    );
  runSimulation(simulation, 100);
  return packEnclose(members);
}

/** How tall a screen must be to show all the islands at full size. */
function screenHeight(islands: readonly Body[]): number {
  const length = (axis: "x" | "y"): number =>
    Math.max(...islands.map((body) => body[axis] + body.r)) - Math.min(...islands.map((body) => body[axis] - body.r));
  return Math.max(length("x") / ASPECT_RATIO, length("y"));
}

/**
 * Packs the islands into a wide cluster, with strongly linked ones close together. Each `seed` gives another
 * arrangement.
 */
function packIslands(radii: readonly number[], bridges: readonly Bridge[], seed: number): Body[] {
  const islands = radii.map(bodyOf);
  const pull = forceLink<Body, Spring & { weight: number }>(
    bridges.map(([from, to, weight]) => ({ source: islands[from], target: islands[to], weight })),
  )
    .distance(({ source, target }) => source.r + target.r)
    .strength(({ weight }) => Math.min(0.2, weight / 60));
  const simulation = forceSimulation(range(radii.length).map((place) => islands[(place + seed) % islands.length]))
    .force("link", pull)
    .force("x", forceX().strength(0.07))
    .force("y", forceY().strength(0.3))
    .force("collide", forceCollide<Body>(({ r }) => r + ISLAND_GAP).iterations(3));
  runSimulation(simulation, 120);
  return islands;
}

/**
 * The most compact of several packings. With many islands fewer are tried, as each is slower and the first is usually
 * good.
 */
function bestPacking(radii: readonly number[], bridges: readonly Bridge[]): Body[] {
  const tries = Math.min(radii.length, Math.ceil(ISLANDS_TRIED / radii.length));
  return (
    least(
      range(tries).map((seed) => packIslands(radii, bridges, seed)),
      screenHeight,
    ) ?? []
  );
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

  const bridges = flatRollup(
    edges.filter(({ from, to }) => groupOf[from] !== groupOf[to]),
    (between) => sum(between, ({ score }) => score),
    ({ from }) => groupOf[from],
    ({ to }) => groupOf[to],
  );
  const islands = bestPacking(
    outlines.map(({ r }) => r + ISLAND_PADDING),
    bridges,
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
