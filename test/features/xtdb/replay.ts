import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { parse as parseCsv } from "csv-parse/sync";
import { expect } from "vitest";
import {
  type Edn,
  isMap,
  isSet,
  kw,
  mapEntries,
  mapGet,
  parseEdn,
  sequenceItems,
  Tagged,
  toJson,
} from "../../../lib/edn/index.ts";
import { parseTransit } from "../../../lib/http/formats/transit.ts";
import type { TestSystem } from "../../helpers/system.ts";

/** One recorded exchange. `{{name}}` and `{{name+N}}` stand for values captured from earlier answers. */
interface Step {
  method: string;
  path: string;
  headers?: Record<string, string>;
  body?: string;
  status: number;
  /** Statuses that also pass, where the recorded one was an accident. */
  alsoAccept?: number[];
  contentType?: string;
  /** `"<any>"`, `"<time>"` and `"<hash>"` in it stand for any such value. */
  expect?: string;
  expectHeaders?: Record<string, string>;
  capture?: Record<string, string | (string | number)[]>;
  /** The top-level list must be in this order. */
  ordered?: boolean;
  /** Lists that are values of a map may be in any order. */
  unorderedInside?: boolean;
  /** The top-level list or map may hold more. */
  subset?: boolean;
}

export interface Scenario {
  id: string;
  steps: Step[];
}

export function scenariosIn(file: string): Scenario[] {
  const lines = readFileSync(new URL(file, import.meta.url), "utf8")
    .trim()
    .split("\n");
  return lines.map((line) => JSON.parse(line) as Scenario);
}

const READERS: Record<string, (text: string) => Edn> = {
  "application/edn": parseEdn,
  "application/json": JSON.parse,
  "application/transit+json": parseTransit,
  "text/csv": (text) => parseCsv(text),
  "text/tsv": (text) => parseCsv(text, { delimiter: "\t" }),
};

const isTimeText = (value: Edn) => typeof value === "string" && /^\d{4}-\d\d-\d\dT[\d:.]+Z$/.test(value);

/** Whether each wanted item can have an actual one to itself. Wildcards mean that the first fit may not do. */
function eachFinds<T>(
  wanted: readonly T[],
  actual: readonly T[],
  fits: (a: T, b: T) => boolean,
  more = false,
): boolean {
  if (!more && wanted.length !== actual.length) return false;
  const [first, ...rest] = wanted;
  if (wanted.length === 0) return true;
  return actual.some((item, at) => fits(first, item) && eachFinds(rest, actual.toSpliced(at, 1), fits, more));
}

function matches(wanted: Edn, actual: Edn, step: Step, { anyOrder = false, more = false } = {}): boolean {
  const fits = (a: Edn, b: Edn) => matches(a, b, step);
  if (wanted === "<any>") return true;
  if (wanted === "<time>") return step.contentType === "application/json" ? isTimeText(actual) : actual instanceof Date;
  if (wanted === "<hash>") return /^[0-9a-f]{40}$/.test(String(actual instanceof Tagged ? actual.value : actual));
  if (typeof wanted === "number")
    return typeof actual === "number" && Math.abs(wanted - actual) <= 1e-12 * Math.abs(wanted);
  if (wanted instanceof Date) return actual instanceof Date && wanted.getTime() === actual.getTime();
  if (wanted instanceof Tagged)
    return actual instanceof Tagged && wanted.tag === actual.tag && fits(wanted.value, actual.value);
  if (isSet(wanted)) return isSet(actual) && eachFinds([...wanted], [...actual], fits);
  if (isMap(wanted)) {
    const sameEntry = ([key, value]: Edn[], [otherKey, other]: Edn[]) =>
      fits(key, otherKey) && matches(value, other, step, { anyOrder: step.unorderedInside });
    return isMap(actual) && eachFinds<Edn[]>(mapEntries(wanted), mapEntries(actual), sameEntry, more);
  }
  const [items, others] = [sequenceItems(wanted), sequenceItems(actual)];
  if (!items || !others) return wanted === actual;
  if (anyOrder) return eachFinds(items, others, fits, more);
  return items.length === others.length && items.every((item, at) => fits(item, others[at]));
}

function captured(body: Edn, path: string | (string | number)[]) {
  const step = (value: Edn | undefined, key: string | number) =>
    isMap(value) ? mapGet(value, kw(String(key))) : sequenceItems(value)?.[Number(key)];
  return toJson([path].flat().reduce(step, body));
}

export async function replay(system: TestSystem, { steps }: Scenario) {
  const values = new Map<string, unknown>();
  const fill = (text: string, encode: (text: string) => string = String) =>
    text.replace(/\{\{(\w+)([+-]\d+)?\}\}/g, (_, name: string, shift?: string) =>
      encode(String(shift ? Number(values.get(name)) + Number(shift) : values.get(name))),
    );
  for (const [index, step] of steps.entries()) {
    const [path, body] = [fill(step.path, encodeURIComponent), step.body && fill(step.body)];
    // When these were recorded, no two transactions shared a millisecond.
    if (step.status === 202) await sleep(2);
    const response = await system.request(path, { method: step.method, headers: step.headers, body });
    const where = `step ${index + 1}: ${step.method} ${path} ${body ?? ""}\nanswered ${response.text.slice(0, 2000)}\n`;
    if (step.alsoAccept?.includes(response.status)) continue;
    expect(response.status, where).toBe(step.status);
    for (const [name, pattern] of Object.entries(step.expectHeaders ?? {})) {
      expect(response.headers.get(name), where).toMatch(new RegExp(pattern));
    }
    if (step.expect === undefined && !step.capture) continue;
    expect(response.headers.get("content-type")?.split(";")[0], where).toBe(step.contentType);
    const read = READERS[step.contentType ?? ""];
    const actual = read(response.text);
    for (const [name, keys] of Object.entries(step.capture ?? {})) values.set(name, captured(actual, keys));
    if (step.expect === undefined) continue;
    const isSame = matches(read(fill(step.expect)), actual, step, { anyOrder: !step.ordered, more: step.subset });
    expect(isSame, `${where}expected ${fill(step.expect)}\n`).toBe(true);
  }
}
