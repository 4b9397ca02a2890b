import { isUtf8 } from "node:buffer";
import type { SchemaElement, SchemaTree } from "hyparquet";
import { Scalar, type ScalarReader } from "../json/flatten.ts";
import { readJsonScalar } from "../json/values.ts";
import { CellKind } from "../table/text-table.ts";

type Reader = (value: unknown) => Scalar;

/**
 * Reads each value by its column's Parquet type. It also changes the schema, so that hyparquet hands over decimals and
 * intervals as they are stored: it would round the first, and refuse the second.
 */
export function scalarReader(schema: SchemaTree): ScalarReader {
  const readers = new Map<string, Reader>();
  const visit = ({ element, children }: SchemaTree, path: string): void => {
    if (children.length === 0) return void readers.set(path, readerFor(element));
    // A list's items lie two levels down, under names that mean nothing, and so do a map's values.
    const [repeated] = children;
    const type = element.converted_type ?? element.logical_type?.type;
    if (type === "LIST") visit(repeated.children.length === 1 ? repeated.children[0] : repeated, path);
    else if (type === "MAP" && repeated.children.length === 2) visit(repeated.children[1], `${path}.*`);
    else for (const child of children) visit(child, `${path}.${child.element.name}`);
  };
  for (const column of schema.children) visit(column, column.element.name);
  return (value, path) => (readers.get(path) ?? readers.get(path.replace(/[^.]*$/, "*")) ?? readByValue)(value);
}

function readerFor(element: SchemaElement): Reader {
  const { type, converted_type: converted, logical_type: logical } = element;
  const name = converted ?? logical?.type ?? "";
  if (name === "DECIMAL" || name === "INTERVAL") element.converted_type = element.logical_type = undefined;
  if (name === "INTERVAL") return (value) => new Scalar(intervalText(value as Uint8Array), CellKind.text);
  if (name === "DECIMAL") {
    const scale = element.scale ?? (logical?.type === "DECIMAL" ? logical.scale : 0);
    return (value) => new Scalar(decimalText(value, scale), scale > 0 ? CellKind.decimal : CellKind.number);
  }
  if (name === "DATE") return (value) => timeOf(value as Date, CellKind.date);
  if (/^TIME(_|$)/.test(name)) {
    const unit = logical?.type === "TIME" ? logical.unit : name.slice("TIME_".length);
    const perMillisecond = unit === "NANOS" ? 1e6 : unit === "MICROS" ? 1e3 : 1;
    const clock = (value: unknown): string => new Date(Number(value) / perMillisecond).toISOString().slice(11, -1);
    return (value) => new Scalar(clock(value).replace(".000", ""), CellKind.text);
  }
  if (type === "FLOAT") return (value) => new Scalar(shortestFloat(value as number), CellKind.decimal);
  if (type === "DOUBLE") return (value) => new Scalar(String(value), CellKind.decimal);
  return name === "JSON" ? readJsonScalar : readByValue;
}

function readByValue(value: unknown): Scalar {
  if (typeof value === "string") return new Scalar(value, CellKind.text);
  if (typeof value === "bigint") return new Scalar(String(value), CellKind.number);
  if (value instanceof Date) return timeOf(value, CellKind.instant);
  if (!(value instanceof Uint8Array)) return readJsonScalar(value);
  // Older programs store text as plain bytes.
  return new Scalar(Buffer.from(value).toString(isUtf8(value) && !value.includes(0) ? "utf8" : "hex"), CellKind.text);
}

/** A database's "infinity" is no time, and becomes an odd value. */
function timeOf(time: Date, kind: number): Scalar {
  if (Number.isNaN(time.getTime())) return new Scalar("infinity", kind);
  return new Scalar(kind === CellKind.date ? time.toISOString().split("T")[0] : time.toISOString(), kind);
}

/** The unscaled value is a number, or bytes in two's complement. */
function decimalText(value: unknown, scale: number): string {
  const unscaled =
    value instanceof Uint8Array
      ? BigInt.asIntN(8 * value.length, BigInt(`0x0${Buffer.from(value).toString("hex")}`))
      : BigInt(value as number);
  const digits = String(unscaled < 0n ? -unscaled : unscaled).padStart(scale + 1, "0");
  const fraction = scale > 0 ? digits.slice(-scale).replace(/0+$/, "") : "";
  return `${unscaled < 0n ? "-" : ""}${digits.slice(0, digits.length - scale)}${fraction && "."}${fraction}`;
}

/** A 32-bit 0.1 is 0.10000000149011612 as a double. This gives the fewest digits that mean the same 32-bit number. */
function shortestFloat(value: number): string {
  for (let digits = 6; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return String(short);
  }
  return String(Number(value.toPrecision(9)));
}

/** In ISO 8601. */
function intervalText(bytes: Uint8Array): string {
  const [months, days, milliseconds] = [0, 4, 8].map((at) => Buffer.from(bytes).readUInt32LE(at));
  return `P${months}M${days}DT${milliseconds / 1000}S`;
}
