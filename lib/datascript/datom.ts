import { FIRST_TX, isInline, show } from "../datalog/host.ts";
import { DatalogError, type Datom as EngineDatom } from "../datalog/index.ts";
import type { Edn } from "../edn/index.ts";
import { fromEngineName } from "./names.ts";
import { fromEngine, toEngine } from "./values.ts";

/** The transaction of a datom that was given none. Real transactions count up from the next number. */
export const TX0 = FIRST_TX - 1;

/** DataScript's largest entity id. */
const MAX_ENTITY_ID = 2 ** 31 - 1;

/**
 * One fact. In a report's `tx_data`, a retracted one has a negative `tx`.
 * @example const { e, a, v, tx }: Datom = datoms(init_db([[1, "name", "Storm"]]), ":eavt")[0]
 */
export class Datom {
  readonly e: number;
  readonly a: string;
  readonly v: unknown;
  readonly tx: number;

  /** @internal */
  constructor(e: number, a: string, v: unknown, tx: number) {
    this.e = e;
    this.a = a;
    this.v = v;
    this.tx = tx;
  }
}

/**
 * A datom for `init_db`, as an array or an object.
 * @example const given: DatomInput[] = [[1, "name", "Storm"], { e: 1, a: "age", v: 30 }]
 */
export type DatomInput =
  readonly unknown[] | { readonly e: number; readonly a: string; readonly v: unknown; readonly tx?: number };

/** A datom with DataScript's attribute and the engine's value. */
export interface Fact {
  readonly e: number;
  readonly a: string;
  readonly v: Edn;
  readonly tx: number;
}

export function factOf({ e, a, v, tx, added }: EngineDatom): Fact {
  return { e: e as number, a: fromEngineName(a.text), v, tx: added ? tx : -tx };
}

export const datomOf = ({ e, a, v, tx }: Fact): Datom => new Datom(e, a, fromEngine(v), tx);

export const isEntityId = (form: unknown): form is number =>
  typeof form === "number" && Number.isInteger(form) && form > 0 && form <= MAX_ENTITY_ID;

export function readDatom(given: unknown): Fact {
  const fields: Partial<Record<keyof Fact, unknown>> = Object(given) as object;
  const [e, a, v, tx] = Array.isArray(given) ? (given as unknown[]) : [fields.e, fields.a, fields.v, fields.tx];
  return checkFact([e, a, toEngine(v), typeof tx === "number" ? Math.abs(tx) : (tx ?? TX0)], given);
}

/** `given` is what the parts were read from, for the error. */
export function checkFact([e, a, v, tx]: readonly [unknown, unknown, Edn, unknown], given: unknown): Fact {
  if (isEntityId(e) && typeof a === "string" && v !== null && isInline(tx)) return { e, a, v, tx };
  const hint = "A datom has a positive whole number, an attribute, a value other than null, and optionally a tx.";
  throw new DatalogError(`${show(given)} is not a datom.`, { code: "bad-datom", hint });
}
