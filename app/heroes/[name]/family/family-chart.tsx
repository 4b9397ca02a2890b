import type { ReactNode } from "react";
import type { Bond, Family } from "../../../../lib/features/heroes/queries/family/shapes.ts";
import { ChartFrame } from "../../../_components/charts/chart-frame.tsx";
import { familyHref } from "../../../_lib/urls.ts";
import styles from "./family.module.css";
import { TreeDrawing } from "./tree-drawing.tsx";
import { roleOf, treeGeometry } from "./tree-geometry.ts";

const BONDS: Readonly<Record<Bond, string>> = {
  birth: "Birth",
  marriage: "Marriage",
  "former-marriage": "Former marriage",
  partner: "Partner",
  adoption: "Adoption or fostering",
  step: "Step-family",
  clone: "Clone or creation",
  extended: "Other relative",
};

export function FamilyChart({ family, actions }: { family: Family; actions: ReactNode }): ReactNode {
  const geometry = treeGeometry(family);
  const { nodes, lines } = geometry;
  return (
    <ChartFrame
      {...family.source}
      level={2}
      title="Generation by generation"
      subtitle="Point at someone to pick out their ties, or choose them to see the family from their side."
      note={family.more && "The family goes further. Follow more ties to see it."}
      actions={actions}
      table={{
        columns: ["Name", "Generation", "Ties away", "Relationship"],
        rows: nodes.map((node) => [node.name, node.generation, node.links, roleOf(node)]),
        hrefs: nodes.map(({ name }) => familyHref(name)),
      }}
    >
      <ul className={`cluster small ${styles.legend}`} aria-label="Kinds of tie">
        {Object.entries(BONDS)
          .filter(([bond]) => lines.some((line) => line.bond === bond))
          .map(([bond, text]) => (
            <li key={bond}>
              <svg width={30} height={10} aria-hidden="true">
                <path d="M2 5H28" className={styles.line} data-bond={bond} />
              </svg>{" "}
              {text}
            </li>
          ))}
      </ul>
      <TreeDrawing key={`${family.name} ${family.depth}`} subject={family.name} {...geometry} />
    </ChartFrame>
  );
}
