// Reads a list of teams, such as "X-Men (Leader), Avengers; Formerly: Morlocks, Hellfire Club".
//
//   list  = teams {"Formerly:" teams}
//   teams = [team {("," | ";") team}]
//   team  = name ["(Leader)"]

import type { AddNote, Facts } from "../types.ts";
import { splitGroups } from "./lists.ts";
import { isMissing } from "./missing.ts";

const FORMERLY = /\bformerly\s?:/gi;
const LEADER = /\s?\(leader\)/i;

/** `(Leader)` marks one team; `Formerly:` marks the next and all that follow. */
export function readTeams(text: string, report: AddNote): Facts[] {
  const teams = new Map<string, Facts>();
  text.split(FORMERLY).forEach((part, index) => {
    const isFormer = index > 0;
    for (const item of splitGroups(part).flat()) {
      const name = item.replace(LEADER, "").trim();
      if (isMissing(name)) continue;
      const listed = teams.get(name);
      if (listed && listed["team/former?"] !== isFormer) {
        report("corrected", "A team that is listed as both current and former is current.");
        continue;
      }
      if (listed) report("dropped", "A team is listed twice.");
      const isLeader = LEADER.test(item) || listed?.["team/leader?"] === true;
      teams.set(name, { "team/name": name, "team/leader?": isLeader, "team/former?": isFormer });
    }
  });
  return [...teams.values()];
}
