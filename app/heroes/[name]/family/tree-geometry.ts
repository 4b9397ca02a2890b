// Turns a family's generations and columns into pixels, and chooses which ties get a line.
//
// Every tie of parent and child, of a couple, and of a clone is drawn. Siblings, cousins and the like get a line only
// if nothing else joins them. In a family of six children, that spares fifteen lines that would say nothing new.

import { group, max, sort } from "d3";
import { label } from "../../../../lib/features/heroes/labels.ts";
import type { Bond, Family, FamilyMember } from "../../../../lib/features/heroes/queries/family/shapes.ts";
import { truncated } from "../../../_lib/format.ts";

const COLUMN_WIDTH = 122;
export const ROW_HEIGHT = 184;
export const PORTRAIT = 44;
export const LINE_HEIGHT = 13;
/** From the top of a row to the centre of its portraits, and from that centre to below the longest text. */
const PORTRAIT_Y = 80;
const TEXT_DEPTH = 84;
const MARGIN = 16;
const NAME_LENGTH = 16;
const ROLE_LENGTH = 20;

export interface TreeNode extends FamilyMember {
  /** The centre of the portrait. */
  readonly x: number;
  readonly y: number;
  /** The lines of text under the portrait, and where they begin. */
  readonly nameLines: readonly string[];
  readonly roleLines: readonly string[];
  readonly textY: number;
}

interface Edge {
  /** The older of the two or, in one generation, the one on the left. */
  readonly a: TreeNode;
  readonly b: TreeNode;
  readonly bond: Bond;
}

export interface TreeGeometry {
  readonly width: number;
  readonly generations: readonly number[];
  readonly nodes: readonly TreeNode[];
  readonly lines: readonly { path: string; bond: Bond; names: readonly string[] }[];
}

/** If two people describe their tie differently, the word that says more wins: adopted son over father. */
const MOST_SPECIFIC_FIRST: readonly Bond[] = [
  "adoption",
  "step",
  "former-marriage",
  "marriage",
  "clone",
  "birth",
  "partner",
  "extended",
];

const isCouple = ({ bond }: Edge): boolean => ["marriage", "former-marriage", "partner"].includes(bond);
const isEssential = (edge: Edge): boolean =>
  edge.bond !== "extended" && (edge.a.y !== edge.b.y || isCouple(edge) || edge.bond === "clone");

/** SVG text does not wrap, so this breaks it into at most two lines. */
function twoLines(text: string, length: number): string[] {
  if (text.length <= length) return [text];
  const end = Math.max(text.lastIndexOf(" ", length), text.lastIndexOf("-", length - 1) + 1);
  return end <= 0 ? [truncated(text, length)] : [text.slice(0, end), truncated(text.slice(end).trim(), length)];
}

export function roleOf({ via }: FamilyMember): string {
  return via ? `${label(via.relationship).toLowerCase()} of ${via.name}` : "";
}

function edgesOf(ties: Family["ties"], nodes: readonly TreeNode[]): Edge[] {
  const byName = new Map(nodes.map((node) => [node.name, node]));
  const all = sort(ties, ({ bond }) => MOST_SPECIFIC_FIRST.indexOf(bond)).map(({ from, to, bond }): Edge => {
    const [a, b] = sort(
      [from, to].flatMap((name) => byName.get(name) ?? []),
      ({ y }) => y,
      ({ x }) => x,
    );
    return { a, b, bond };
  });
  const onePerPair = Array.from(
    group(all, ({ a, b }) => JSON.stringify([a.name, b.name])).values(),
    ([first]) => first,
  );

  const branchOf = new Map(nodes.map((node) => [node, node]));
  const inOrder = sort(
    onePerPair,
    (edge) => (isEssential(edge) ? 0 : edge.bond === "extended" ? 2 : 1),
    ({ a, b }) => Math.hypot(a.x - b.x, 3 * (a.y - b.y)),
  );
  return inOrder.filter((edge) => {
    const [kept, joined] = [branchOf.get(edge.a) ?? edge.a, branchOf.get(edge.b)];
    for (const [node, branch] of branchOf) if (branch === joined) branchOf.set(node, kept);
    return kept !== joined || isEssential(edge);
  });
}

/** Nobody fits between two people who are less than two columns apart. */
const areAdjacent = ({ a, b }: Edge): boolean => a.y === b.y && b.x - a.x < 2 * COLUMN_WIDTH;

function pathOf(edge: Edge, edges: readonly Edge[]): string {
  const { a, b } = edge;
  const gap = PORTRAIT / 2 + 3;
  if (areAdjacent(edge) && (isCouple(edge) || edge.bond === "clone")) return `M${a.x + gap} ${a.y}H${b.x - gap}`;
  if (a.y === b.y) {
    const top = a.y - gap - Math.min(56, 22 + (b.x - a.x) / 20);
    return `M${a.x} ${a.y - gap}C${a.x} ${top} ${b.x} ${top} ${b.x} ${b.y - gap}`;
  }
  // A couple's child hangs from the line between them.
  const isParent = (node: TreeNode): boolean =>
    edges.some((other) => other.a === node && other.b === b && other.bond === edge.bond);
  const couple = edges.find(
    (other) =>
      isCouple(other) &&
      areAdjacent(other) &&
      (other.a === a || other.b === a) &&
      isParent(other.a) &&
      isParent(other.b),
  );
  const x = couple ? (couple.a.x + couple.b.x) / 2 : a.x;
  const [from, to] = [a.y + TEXT_DEPTH, b.y - gap];
  const belowText = a.textY + (a.nameLines.length + a.roleLines.length - 0.5) * LINE_HEIGHT;
  const middle = (from + to) / 2;
  return `M${x} ${couple ? a.y : belowText}V${from}C${x} ${middle + 12} ${b.x} ${middle - 12} ${b.x} ${to}`;
}

export function treeGeometry({ people, ties }: Pick<Family, "people" | "ties">): TreeGeometry {
  const generations = sort(new Set(people.map(({ generation }) => generation)));
  const nodes = people.map((person): TreeNode => {
    const { name, links, via, generation, column } = person;
    const y = generations.indexOf(generation) * ROW_HEIGHT + PORTRAIT_Y;
    const role = links === 1 && via ? label(via.relationship).toLowerCase() : roleOf(person);
    return {
      ...person,
      x: Math.round(MARGIN + (column + 0.5) * COLUMN_WIDTH),
      y,
      nameLines: twoLines(name, NAME_LENGTH),
      roleLines: via ? twoLines(role, ROLE_LENGTH) : [],
      // The subject's portrait has a ring around it.
      textY: y + PORTRAIT / 2 + (links === 0 ? 22 : 15),
    };
  });
  const edges = edgesOf(ties, nodes);
  // Both parents of a couple's child give the same path.
  const lines = group(edges, (edge) => pathOf(edge, edges));
  return {
    width: (max(nodes, ({ x }) => x) ?? 0) + COLUMN_WIDTH / 2 + MARGIN,
    generations,
    nodes,
    lines: Array.from(lines, ([path, same]) => ({
      path,
      bond: same[0].bond,
      names: same.flatMap(({ a, b }) => [a.name, b.name]),
    })),
  };
}
