import type { ReactNode } from "react";
import { label } from "../../../lib/features/heroes/labels.ts";
import type { UnknownName } from "../../_server/lookup.ts";
import { ParamLink } from "../ui/navigation.tsx";

interface UnknownNoticeProps extends UnknownName {
  what: "hero" | "power";
  /** The other names in the address, which are to stay. */
  known?: readonly string[];
}

/** Says that a name in the address is unknown, and offers to put a near one in its place. */
export function UnknownNotice({ what, name, suggestions, known = [] }: UnknownNoticeProps): ReactNode {
  const param = what === "power" ? "powers" : "hero";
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
