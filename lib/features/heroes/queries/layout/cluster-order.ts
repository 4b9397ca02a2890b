import { greatest } from "d3-array";
import { agnes, type Cluster } from "ml-hclust";

type SimilarityMatrix = readonly (readonly number[])[];

/** The leaves of a tree in order. Sibling branches are flipped so that their most similar ends are adjacent. */
function leaves(tree: Cluster, similarity: SimilarityMatrix): number[] {
  if (tree.isLeaf) return [tree.index];
  return tree.children
    .map((branch) => leaves(branch, similarity))
    .reduce((left, right) => {
      const turns = [left, left.toReversed()].flatMap((first) => [
        [...first, ...right],
        [...first, ...right.toReversed()],
      ]);
      return greatest(turns, (order) => similarity[order[left.length - 1]][order[left.length]]) ?? turns[0];
    });
}

/** Orders items by hierarchical clustering. `similarity` is symmetric and at most 1. Clusters count up from 0. */
export function clusterOrder(similarity: SimilarityMatrix, clusters: number): { index: number; cluster: number }[] {
  if (similarity.length < 2) return similarity.map((_, index) => ({ index, cluster: 0 }));
  const distances = similarity.map((row) => row.map((value) => 1 - value));
  const tree = agnes(distances, { method: "ward", isDistanceMatrix: true });
  const branches = tree.group(clusters).children.map((branch) => new Set(branch.indices()));
  const order = leaves(tree, similarity);
  const branchOf = order.map((index) => branches.find((branch) => branch.has(index)));
  const inOrder = [...new Set(branchOf)];
  return order.map((index, place) => ({ index, cluster: inOrder.indexOf(branchOf[place]) }));
}
