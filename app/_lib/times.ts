import { parseTimeParameter } from "../../lib/support/dates.ts";

/** A time from the page's URL in full ISO 8601, read as the server reads it. Undefined if it is not a time. */
export const isoInstant = (text: string): string | undefined => parseTimeParameter(text)?.toISOString();

/** What a `datetime-local` input shows of a time from an address, in UTC. */
export function timeInputValue(text: string | null): string {
  return isoInstant(text ?? "")?.slice(0, "1963-09-01T00:00".length) ?? "";
}

/** A `datetime-local` input's value as a URL parameter. Null removes the parameter. */
export function timeParam(inputValue: string): string | null {
  return inputValue === "" ? null : `${inputValue}Z`;
}
