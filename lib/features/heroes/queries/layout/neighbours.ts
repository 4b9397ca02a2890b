import { group, range, sort, sum } from "d3-array";
import { UndirectedGraph } from "graphology";
import louvain from "graphology-communities-louvain";
import type { Network } from "../shapes.ts";

export type Edge = Network["links"][number];

/**
 * Joins each set to the `most` others that are most like it, by the Jaccard index. Each pair comes once. A member that
 * is not in `weights` weighs 1.
 */
export function nearestNeighbours(
  sets: readonly (readonly string[])[],
  most: number,
  weights?: ReadonlyMap<string, number>,
): Edge[] {
  const weightOf = (member: string): number => weights?.get(member) ?? 1;
  const totals = sets.map((members) => sum(members, weightOf));
  const memberships = sets.flatMap((members, set) => members.map((member) => ({ member, set })));
  const holders = group(memberships, ({ member }) => member);
  const edges = new Map<number, Edge>();
  sets.forEach((members, self) => {
    const shared = new Uint32Array(sets.length);
    const both = new Float64Array(sets.length);
    for (const member of members) {
      const weight = weightOf(member);
      for (const { set } of holders.get(member) ?? []) {
        shared[set]++;
        both[set] += weight;
      }
    }
    const score = (other: number): number => Math.min(1, both[other] / (totals[self] + totals[other] - both[other]));
    const candidates = range(sets.length).filter((other) => other !== self && both[other] > 0);
    for (const other of sort(candidates, (each) => -score(each)).slice(0, most)) {
      const [from, to] = self < other ? [self, other] : [other, self];
      edges.set(from * sets.length + to, { from, to, score: score(other), shared: shared[other] });
    }
  });
  return [...edges.values()];
}

/** Below 1, which gives fewer and larger communities: few enough to label. */
const RESOLUTION = 0.7;

/** Splits the nodes into communities by the Louvain method, the largest first. The same graph gives the same split. */
export function communities(nodes: number, edges: readonly Edge[]): number[][] {
  const graph = new UndirectedGraph();
  for (const node of range(nodes)) graph.addNode(node);
  for (const { from, to, score } of edges) graph.addEdge(from, to, { weight: score });
  const found = louvain(graph, { randomWalk: false, resolution: RESOLUTION });
  return sort(group(range(nodes), (node) => found[node]).values(), (members) => -members.length);
}
