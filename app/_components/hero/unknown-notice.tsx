import type { ReactNode } from "react";
import { label } from "../../../lib/features/heroes/labels.ts";
import type { UnknownName } from "../../_server/lookup.ts";
import { ParamLink } from "../ui/navigation.tsx";

const PARAMS = { hero: "hero", power: "powers", team: "vs" };

interface UnknownNoticeProps extends UnknownName {
  what: keyof typeof PARAMS;
  /** The other names in the address, which are to stay. */
  known?: readonly string[];
}

/** Says that a name in the address is unknown, and offers to put a near one in its place. */
export function UnknownNotice({ what, name, suggestions, known = [] }: UnknownNoticeProps): ReactNode {
  const param = PARAMS[what];
  return (
    <p className="notice cluster" style={{ overflowWrap: "anywhere" }}>
      <span>
        No {what} is named “{name}”. {suggestions.length > 0 && "Did you mean:"}
      </span>
      {suggestions.map((near) => (
        <ParamLink key={near} className="chip" changes={{ [param]: [...new Set([...known, near])] }}>
          {what === "power" ? label(near) : near}
        </ParamLink>
      ))}
    </p>
  );
}
