// Reads times of day, and the zones that follow them.
//
//   clock = h ":" mm [":" ss [("." | ",") fraction]] [half] | h half
//   half  = "am" | "pm" | "a.m." | "p.m."
//   zone  = "Z" | ["UTC" | "GMT"] [("+" | "-") h [[":"] mm]] | an abbreviation such as CET | a name such as Europe/Oslo

const MINUTE = 60_000;

/** A pattern with four groups: hours, minutes, seconds, and `a` or `p`. */
export const CLOCK_PATTERN =
  "(\\d\\d?)(?::([0-5]\\d)(?::([0-5]\\d(?:[.,]\\d+)?))?|(?=\\s?[ap]\\.?m))(?:\\s?([ap])\\.?m\\.?)?";
const CLOCK = new RegExp(`^${CLOCK_PATTERN}$`, "i");

/** Milliseconds after midnight for the groups of `CLOCK_PATTERN`, or NaN if there is no such time. */
export function clockTime(hours: string, minutes = "0", seconds = "0", half?: string): number {
  if (Number(hours) > (half ? 12 : 23)) return NaN;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : Number(hours);
  const fraction = seconds.length > 2 ? Number(seconds.slice(3, 6).padEnd(3, "0")) : 0;
  return (hour * 60 + Number(minutes)) * MINUTE + Number(seconds.slice(0, 2)) * 1000 + fraction;
}

/** The time on a 24-hour clock, which sorts as text: `2:05 PM` gives `14:05`. Undefined if it is no time of day. */
export function readTimeOfDay(text: string): string | undefined {
  const [, hours, minutes = "00", seconds, half] = CLOCK.exec(text) ?? [];
  const time = hours === undefined ? NaN : clockTime(hours, minutes, seconds, half);
  if (Number.isNaN(time)) return undefined;
  return `${String(Math.floor(time / (60 * MINUTE))).padStart(2, "0")}:${minutes}${seconds ? `:${seconds}` : ""}`;
}

/** Hours ahead of UTC. IST is left out, as it is as often India's as Ireland's or Israel's. */
const ABBREVIATIONS: Readonly<Record<string, number>> = {
  ...{
    Z: 0,
    UT: 0,
    UTC: 0,
    GMT: 0,
    WET: 0,
    WEST: 1,
    BST: 1,
    CET: 1,
    CEST: 2,
    MEZ: 1,
    MESZ: 2,
    EET: 2,
    EEST: 3,
    MSK: 3,
  },
  ...{ EST: -5, EDT: -4, CST: -6, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7, AKST: -9, AKDT: -8, HST: -10, BRT: -3 },
  ...{ WAT: 1, SAST: 2, EAT: 3, SGT: 8, HKT: 8, JST: 9, KST: 9, AWST: 8, ACST: 9.5, ACDT: 10.5, AEST: 10, AEDT: 11 },
  ...{ NZST: 12, NZDT: 13 },
};

/** These also name zones elsewhere, so the report says how they were read. */
export const SHARED_ABBREVIATIONS: Readonly<Record<string, string>> = {
  CST: "North America's Central Time",
  BST: "British Summer Time",
};

/** Turns the time on a zone's clocks, given as if it were UTC, into the instant. */
export type Zone = (local: number) => number;

export function readZone(text: string): Zone | undefined {
  const [, sign, hours, minutes = "0"] = /^(?:UTC|GMT)?([-+−])(\d\d?)(?::?([0-5]\d))?$/i.exec(text) ?? [];
  const offset = sign
    ? (sign === "+" ? 1 : -1) * (Number(hours) * 60 + Number(minutes))
    : 60 * (Object.hasOwn(ABBREVIATIONS, text.toUpperCase()) ? ABBREVIATIONS[text.toUpperCase()] : NaN);
  if (Math.abs(offset) < 24 * 60) return (local) => local - offset * MINUTE;
  return text.includes("/") ? namedZone(text) : undefined;
}

function namedZone(timeZone: string): Zone | undefined {
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" });
  } catch {
    return undefined;
  }
  const offsetAt = (instant: number): number => {
    const [, sign, hours = "0", minutes = "0"] = /GMT([-+−])(\d\d):(\d\d)/.exec(format.format(instant)) ?? [];
    return (sign === "+" ? 1 : -1) * (Number(hours) * 60 + Number(minutes)) * MINUTE;
  };
  // The first offset is a guess, which is wrong within hours of a change of the clocks.
  return (local) => local - offsetAt(local - offsetAt(local));
}
