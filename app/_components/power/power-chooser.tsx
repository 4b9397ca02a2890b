import type { ReactNode } from "react";
import { label } from "../../../lib/features/heroes/labels.ts";
import type { PowerCount } from "../../../lib/features/heroes/queries/shapes.ts";
import { formatNumber } from "../../_lib/format.ts";
import { ParamLink } from "../ui/navigation.tsx";
import { ChosenChip } from "../ui/param-controls.tsx";
import { PowerPicker } from "./power-picker.tsx";

interface PowerChooserProps {
  powers: readonly PowerCount[];
  chosen: readonly string[];
  /** Powers that one click adds, under `heading`. */
  offered: readonly PowerCount[];
  heading: string;
}

/** Builds the set of powers in `?powers=`. */
export function PowerChooser({ powers, chosen, offered, heading }: PowerChooserProps): ReactNode {
  return (
    <div className="stack">
      <PowerPicker powers={powers} chosen={chosen} />
      {chosen.length > 0 && (
        <ul className="cluster" aria-label="Chosen powers">
          {chosen.map((power) => (
            <li key={power}>
              <ChosenChip
                text={label(power)}
                changes={{ powers: chosen.filter((other) => other !== power), offset: null }}
              />
            </li>
          ))}
        </ul>
      )}
      {offered.length > 0 && <p className="eyebrow">{heading}</p>}
      <ul className="cluster">
        {offered.map(({ power, holders }) => (
          <li key={power}>
            <ParamLink className="chip" changes={{ powers: [...chosen, power], offset: null }}>
              + {label(power)} <span className="muted">{formatNumber(holders)}</span>
            </ParamLink>
          </li>
        ))}
      </ul>
    </div>
  );
}
