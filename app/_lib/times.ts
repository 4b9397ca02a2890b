/** A time from an address in ISO 8601, if it is one. Like the server, this reads one without an offset as UTC. */
export function isoInstant(text: string): string | undefined {
  const time = new Date(/T[\d:.]+$/.test(text) ? `${text}Z` : text);
  return /^\d{4}/.test(text) && !Number.isNaN(time.getTime()) ? time.toISOString() : undefined;
}

/** What a `datetime-local` input shows of a time from an address, in UTC. */
export function timeInputValue(text: string | null): string {
  return isoInstant(text ?? "")?.slice(0, "1963-09-01T00:00".length) ?? "";
}

/** The other way round. Null takes the parameter out of the address. */
export function timeParam(inputValue: string): string | null {
  return inputValue === "" ? null : `${inputValue}Z`;
}
