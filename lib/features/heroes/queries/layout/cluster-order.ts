import { greatest } from "d3-array";
import { agnes, type Cluster } from "ml-hclust";

type Likeness = readonly (readonly number[])[];

/** The leaves of a tree, with each two branches turned so that their most alike ends meet. */
function leaves(tree: Cluster, likeness: Likeness): number[] {
  if (tree.isLeaf) return [tree.index];
  return tree.children
    .map((branch) => leaves(branch, likeness))
    .reduce((left, right) => {
      const turns = [left, left.toReversed()].flatMap((first) => [
        [...first, ...right],
        [...first, ...right.toReversed()],
      ]);
      return greatest(turns, (order) => likeness[order[left.length - 1]][order[left.length]]) ?? turns[0];
    });
}

/** Orders items by hierarchical clustering. `likeness` is symmetric and at most 1. Clusters count up from 0. */
export function clusterOrder(likeness: Likeness, clusters: number): { index: number; cluster: number }[] {
  if (likeness.length < 2) return likeness.map((_, index) => ({ index, cluster: 0 }));
  const distances = likeness.map((row) => row.map((value) => 1 - value));
  const tree = agnes(distances, { method: "ward", isDistanceMatrix: true });
  const branches = tree.group(clusters).children.map((branch) => new Set(branch.indices()));
  const order = leaves(tree, likeness);
  const branchOf = order.map((index) => branches.find((branch) => branch.has(index)));
  const inOrder = [...new Set(branchOf)];
  return order.map((index, place) => ({ index, cluster: inOrder.indexOf(branchOf[place]) }));
}
