import { type DecimalMark, detectDecimalMark, markOf, plainNumber } from "../cells/numbers.ts";
import { memoizeByText, mostlyFit } from "./odd-values.ts";
import type { Cell, ColumnParser } from "./types.ts";

interface NumberHints {
  readonly type?: "integer" | "decimal";
  readonly declared?: DecimalMark;
  /**
   * The decimal mark to use if the column's own numbers are ambiguous: the user's option, or that of the other columns.
   */
  readonly fallbackMark: () => DecimalMark | undefined;
  readonly separator: string;
}

/** `007`, a telephone number, or more digits than a number holds exactly. One such cell makes a column text. */
export function isCode(text: string): boolean {
  const [, whole] = /^-?(\d{16,})(?:[.,]\d+)?$/.exec(text) ?? [];
  return /^(?:0\d+|\+\d{8,})$/.test(text) || (whole !== undefined && !Number.isSafeInteger(Number(whole)));
}

/** The fast path: a column of these alone needs no handling of units, separators or decimal marks. */
const PLAIN_INTEGER = /^(?:0|-?[1-9]\d{0,14})$/;

const WITH_UNIT = /^([-−]?)(?:(\p{Sc})\s?(.+)|(.+?)\s?([\p{Sc}%]))$/u;

/** Takes off a currency sign or `%`, and reads an accountant's `(500)` as negative. */
function splitUnit(text: string): { figure: string; unit?: string } {
  const signed = text.replace(/^\((.+)\)$/, "-$1");
  const [, sign, before, after, figure, unit] = WITH_UNIT.exec(signed) ?? [];
  return sign === undefined ? { figure: signed } : { figure: sign + (after ?? figure ?? ""), unit: before ?? unit };
}

const isNumber = (text: string): boolean => {
  const { figure } = splitUnit(text);
  return (plainNumber(figure, ".") ?? plainNumber(figure, ",")) !== undefined;
};

/** The decimal mark that a column's numbers use. Undefined if it is not numeric, or its numbers are ambiguous. */
export function markOfColumn(cells: readonly Cell[]): DecimalMark | undefined {
  return mostlyFit(cells, isNumber) ? detectDecimalMark(cells.map(({ text }) => splitUnit(text).figure)) : undefined;
}

export function numberParser(cells: readonly Cell[], hints: NumberHints): ColumnParser | undefined {
  if (cells.length > 0 && cells.every(({ text }) => PLAIN_INTEGER.test(text))) {
    return { type: hints.type ?? "integer", read: ({ text }) => Number(text) };
  }
  if (!hints.type && (!mostlyFit(cells, isNumber) || cells.some(({ text }) => isCode(text)))) return undefined;
  const figures = cells.map(({ text }) => splitUnit(text));
  const unit = figures.find(({ unit }) => unit)?.unit;
  const unclear = cells[figures.findIndex(({ figure }) => markOf(figure) === "either")];
  const known =
    hints.declared ?? detectDecimalMark(figures.map(({ figure }) => figure)) ?? (unclear && hints.fallbackMark());

  const plain = memoizeByText((text) => {
    const { figure, unit: own = unit } = splitUnit(text);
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
  return { type, read, unit, ...(unclear && !known && handleUnclearMark(unclear, hints.separator)) };
}

/**
 * Handles a number such as `1,234` when nothing shows the decimal mark. Comma-separated files rarely have decimal
 * commas, so there it is assumed to be 1234. In other files the user is asked.
 */
function handleUnclearMark({ line, text }: Cell, separator: string): Pick<ColumnParser, "question" | "assumption"> {
  if (separator === ";" || (separator !== "," && text.includes(","))) {
    const message = `"${text}" may have a decimal mark or a thousands separator, and no other number tells which.`;
    return { question: { line, message, option: "decimal", choices: ["point", "comma"] } };
  }
  const reason = "The comma is read as a thousands separator. The option decimal can say that it is a decimal mark.";
  return text.includes(",") ? { assumption: { line, reason } } : {};
}
