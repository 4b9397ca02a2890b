import { type DecimalMark, detectDecimalMark, markOf, plainNumber } from "../../../files/csv/index.ts";
import { mostlyFit, remembering } from "./tolerance.ts";
import type { Cell, Reading } from "../types.ts";

interface NumberHints {
  readonly type?: "integer" | "decimal";
  readonly declared?: DecimalMark;
  /** For a column whose own numbers do not tell: the user's answer, or the mark in the file's other columns. */
  readonly elsewhere: () => DecimalMark | undefined;
  readonly separator: string;
}

/** `007`, a telephone number, or more digits than a number holds exactly. One such cell makes a column text. */
export function isCode(text: string): boolean {
  const [, whole] = /^-?(\d{16,})(?:[.,]\d+)?$/.exec(text) ?? [];
  return /^(?:0\d+|\+\d{8,})$/.test(text) || (whole !== undefined && !Number.isSafeInteger(Number(whole)));
}

/** Most columns of numbers hold nothing else, and need none of the care below. */
const PLAIN_INTEGER = /^(?:0|-?[1-9]\d{0,14})$/;

const WITH_UNIT = /^([-−]?)(?:(\p{Sc})\s?(.+)|(.+?)\s?([\p{Sc}%]))$/u;

/** Takes off a currency sign or `%`, and reads an accountant's `(500)` as negative. */
function figureOf(text: string): { figure: string; unit?: string } {
  const signed = text.replace(/^\((.+)\)$/, "-$1");
  const [, sign, before, after, figure, unit] = WITH_UNIT.exec(signed) ?? [];
  return sign === undefined ? { figure: signed } : { figure: sign + (after ?? figure ?? ""), unit: before ?? unit };
}

const isNumber = (text: string): boolean => {
  const { figure } = figureOf(text);
  return (plainNumber(figure, ".") ?? plainNumber(figure, ",")) !== undefined;
};

/** The mark that a column's own numbers show, if it is a column of numbers. */
export function markOfColumn(cells: readonly Cell[]): DecimalMark | undefined {
  return mostlyFit(cells, isNumber) ? detectDecimalMark(cells.map(({ text }) => figureOf(text).figure)) : undefined;
}

export function numberReading(cells: readonly Cell[], hints: NumberHints): Reading | undefined {
  if (cells.length > 0 && cells.every(({ text }) => PLAIN_INTEGER.test(text))) {
    return { type: hints.type ?? "integer", read: ({ text }) => Number(text) };
  }
  if (!hints.type && (!mostlyFit(cells, isNumber) || cells.some(({ text }) => isCode(text)))) return undefined;
  const figures = cells.map(({ text }) => figureOf(text));
  const unit = figures.find(({ unit }) => unit)?.unit;
  const unclear = cells[figures.findIndex(({ figure }) => markOf(figure) === "either")];
  const known =
    hints.declared ?? detectDecimalMark(figures.map(({ figure }) => figure)) ?? (unclear && hints.elsewhere());

  const plain = remembering((text) => {
    const { figure, unit: own = unit } = figureOf(text);
    const number = own === unit ? plainNumber(figure, known ?? ".") : undefined;
    const isExact = !/^[-+]?\d+$/.test(number ?? "") || Number.isSafeInteger(Number(number));
    return isExact && Number.isFinite(Number(number)) ? number : undefined;
  });
  if (!hints.type && !mostlyFit(cells, (text) => plain(text) !== undefined)) return undefined;

  const type = hints.type ?? (cells.some(({ text }) => /[.e]/i.test(plain(text) ?? "")) ? "decimal" : "integer");
  const read = ({ text }: Cell): number | undefined => {
    // Adding zero turns -0 into 0.
    const value = Number(plain(text)) + 0;
    return (type === "integer" ? Number.isSafeInteger(value) : Number.isFinite(value)) ? value : undefined;
  };
  return { type, read, unit, ...(unclear && !known && doubt(unclear, hints.separator)) };
}

/** Where commas separate cells they are not decimal marks too, as a rule. With another separator they often are. */
function doubt({ line, text }: Cell, separator: string): Pick<Reading, "question" | "assumption"> {
  if (separator === ";" || (separator !== "," && text.includes(","))) {
    const message = `"${text}" may have a decimal mark or a thousands separator, and no other number tells which.`;
    return { question: { line, message, option: "decimal", choices: ["point", "comma"] } };
  }
  const reason = "The comma is read as a thousands separator. The option decimal can say that it is a decimal mark.";
  return text.includes(",") ? { assumption: { line, reason } } : {};
}
