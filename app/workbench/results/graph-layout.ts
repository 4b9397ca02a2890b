import {
  extent,
  forceCollide,
  forceLink,
  forceManyBody,
  forceSimulation,
  forceX,
  forceY,
  pairs,
  scaleLinear,
} from "d3";
import type { QueryResult } from "../use-query.ts";
import { cellReader, entityColumns } from "./values.ts";

interface GraphNode {
  readonly entity: string;
  readonly label: string;
  /** The first of the result's entity columns that it appears in. */
  readonly column: number;
  degree: number;
  x: number;
  y: number;
}

export interface Graph {
  readonly nodes: readonly GraphNode[];
  readonly edges: readonly { source: GraphNode; target: GraphNode }[];
  /** How many of the result's rows are drawn. */
  readonly rows: number;
}

const MAX_NODES = 150;
const MAX_EDGES = 600;
const STEPS = 250;

/** Joins the entities of each row from left to right, and places them within `width` and `height`. */
export function graphOf(result: QueryResult, width: number, height: number): Graph {
  const cellOf = cellReader(result);
  const columns = entityColumns(result);
  const nodes = new Map<string, GraphNode>();
  const edges = new Map<string, Graph["edges"][number]>();
  let rows = 0;
  for (; rows < result.rows.length && nodes.size < MAX_NODES && edges.size < MAX_EDGES; rows++) {
    const path = columns.map((column) => {
      const { entity = "", text: label } = cellOf(result.rows[rows][column], column);
      const node = nodes.get(entity) ?? { entity, label, column, degree: 0, x: NaN, y: NaN };
      nodes.set(entity, node);
      return node;
    });
    for (const [source, target] of pairs(path)) {
      if (source !== target) edges.set(`${source.entity} ${target.entity}`, { source, target });
    }
  }
  const graph = { nodes: [...nodes.values()], edges: [...edges.values()], rows };
  for (const { source, target } of graph.edges) for (const end of [source, target]) end.degree++;

  forceSimulation(graph.nodes)
    .force("link", forceLink(graph.edges).distance(70))
    .force("repel", forceManyBody().strength(-200))
    .force("room", forceCollide(34))
    .force("x", forceX().strength(0.06))
    .force("y", forceY().strength(0.12))
    .stop()
    .tick(STEPS);
  for (const [axis, size, margin] of [["x", width, 70] as const, ["y", height, 30] as const]) {
    const [least = 0, most = 0] = extent(graph.nodes, (node) => node[axis]);
    const fit = scaleLinear([least, most], [margin, size - margin]);
    for (const node of graph.nodes) node[axis] = fit(node[axis]);
  }
  return graph;
}
