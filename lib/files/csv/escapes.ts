// Files that escape with a backslash, which standard CSV does not. There are two kinds.
//
//   quotes     "6'2\" tall"      only a quote and a backslash are escaped
//   database   a\tb   \N         as MySQL and PostgreSQL write: any special character is, and \N is no value

export interface Escapes {
  readonly kind?: "quotes" | "database";
  /** Whether some cell is `\N`. */
  readonly hasNulls?: boolean;
}

export const NULL_CELL = "\\N";

/** What follows the backslash, and what the two stand for. Any other character stands for itself. */
const CONTROLS: Readonly<Record<string, string>> = { t: "\t", n: "\n", r: "\n", b: "\b", f: "\f", v: "\v", Z: "\x1a" };

/** Gathers the signs of each kind from a file's text, a chunk of whole lines at a time. */
export class EscapeSurvey {
  private readonly separator: string;
  private hasNulls = false;
  private escapesQuote = false;
  private escapesSeparator = false;
  /** A backslash that escapes nothing, as in `C:\Users`, rules out a database's escapes. */
  private hasPlainBackslash = false;

  constructor(separator: string) {
    this.separator = separator;
  }

  add(text: string): void {
    const isEdge = (at: number): boolean => [undefined, "\n", this.separator].includes(text[at]);
    for (let at = text.indexOf("\\"); at >= 0; at = text.indexOf("\\", at + 2)) {
      const next = text[at + 1] ?? "";
      if (next === "N" && isEdge(at - 1) && isEdge(at + 2)) this.hasNulls = true;
      // Standard CSV never has `\"` before ordinary text.
      else if (next === '"') this.escapesQuote ||= !isEdge(at + 2) && text[at + 2] !== '"';
      else if (isEdge(at + 1)) this.escapesSeparator = true;
      else if (!Object.hasOwn(CONTROLS, next) && !"\\'0".includes(next)) this.hasPlainBackslash = true;
    }
  }

  /** The readings that the signs allow, the likeliest first. Of two, the one that gives regular rows is right. */
  readings(): Escapes[] {
    const { hasNulls } = this;
    const plain: Escapes = { kind: this.escapesQuote ? "quotes" : undefined, hasNulls };
    if (this.hasPlainBackslash) return [plain];
    const database: Escapes = { kind: "database", hasNulls };
    return hasNulls ? [database] : this.escapesSeparator ? [plain, database] : [plain];
  }
}

/**
 * Rewrites text so that standard CSV rules split it correctly. An escaped character becomes a NUL and four hexadecimal
 * digits, which `restoreCell` turns back. The text has no NUL of its own, as a file with one is refused.
 */
export function hideEscapes(text: string, { kind }: Escapes): string {
  if (kind === "quotes") return text.replace(/\\(["\\])/g, (_, escaped) => (escaped === '"' ? '""' : "\\"));
  if (kind === undefined) return text;
  return text.replace(
    /\\r\\n|\\([^N0])/g,
    (_, escaped: string = "n") => `\0${escaped.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** An escaped line end of the file, as `hideEscapes` writes it. */
export const HIDDEN_LINE_END = "\0" + "000a";

export function restoreCell(cell: string): string {
  if (cell === NULL_CELL) return "";
  if (!cell.includes("\0")) return cell;
  const [start, ...parts] = cell.split("\0");
  const restored = parts.map((part) => {
    const escaped = String.fromCharCode(parseInt(part.slice(0, 4), 16));
    return (CONTROLS[escaped] ?? escaped) + part.slice(4);
  });
  return (start + restored.join("")).trim();
}
