import { show } from "../datalog/host.ts";
import { DatalogError, Uuid } from "../datalog/index.ts";

const hex = (number: number, digits: number): string => number.toString(16).padStart(digits, "0");

/**
 * Returns a random UUID whose first 32 bits are the present second, so that later ones sort after earlier ones.
 * @example squuid().length // => 36
 */
export function squuid(): string {
  // `randomUUID` would do, but a browser offers it only over HTTPS.
  const [a, b, c, ...rest] = crypto.getRandomValues(new Uint16Array(6));
  const [version, variant] = [0x4000 | (b & 0x0fff), 0x8000 | (c & 0x3fff)];
  const node = rest.map((part) => hex(part, 4)).join("");
  return [hex(Math.floor(Date.now() / 1000), 8), hex(a, 4), hex(version, 4), hex(variant, 4), node].join("-");
}

/**
 * Returns the time at which `squuid` made a UUID, in milliseconds since 1970, to the second.
 * @example squuid_time_millis("0000003c-0000-4000-8000-000000000000") // => 60000
 */
export function squuid_time_millis(uuid: string): number {
  if (!Uuid.parse(uuid)) throw new DatalogError(`${show(uuid)} is not a UUID.`, { code: "wrong-type" });
  return parseInt(uuid.slice(0, 8), 16) * 1000;
}
