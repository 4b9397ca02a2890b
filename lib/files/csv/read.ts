import { maxRowLength } from "../limits.ts";
import type { Reading } from "../reading.ts";
import { TableBuilder } from "../table/table-builder.ts";
import type { FileLayout, TextRows } from "../table/text-table.ts";
import { fileError, type Row } from "../types.ts";
import { bestEscapes, detectSeparator, rowNamesIn, SEPARATOR_LINE } from "./dialect.ts";
import { detectEncoding, type Encoding, REPLACEMENT } from "./encoding.ts";
import { type Escapes, EscapeSurvey } from "./escapes.ts";
import { RowReader } from "./rows.ts";
import { countLines, lineChunks, offsetOfLine, type TextChunk } from "./text.ts";

const SAMPLE_CHARACTERS = 100_000;

/** Reads the file up to three times: for its encoding, for its escapes if it has a backslash, and for its rows. */
export async function readCsv(reading: Reading): Promise<FileLayout & TextRows> {
  const { file, options, limits } = reading;
  const encoding = await detectEncoding(reading);
  const start = await sampleOf(textFrom(reading, encoding, 1));
  if (/^\s*<(!doctype|html|\?xml)/i.test(start)) {
    throw fileError(file.name, "this is HTML or XML, not a CSV file.", { code: "not-csv", line: 1 });
  }
  const declared = SEPARATOR_LINE.exec(start)?.[1];
  const firstLine = options.headerRow || (declared ? 2 : 1);
  const text = (): AsyncGenerator<TextChunk> => textFrom(reading, encoding, firstLine);
  const sample = firstLine === 1 ? start : await sampleOf(text());
  const separator = await detectSeparator(reading, sample, declared);
  const escapes = encoding.hasBackslash ? await detectEscapes(text(), sample, separator) : {};
  if (escapes.kind === "database" || escapes.hasNulls) {
    const others = escapes.kind === "database" ? ", and a backslash as escaping the next character" : "";
    reading.assume(firstLine, `As in a database's export, \\N is read as no value${others}.`);
  }

  const table = new TableBuilder(reading, { rowNames: rowNamesIn(sample, separator) });
  let mayBeDamaged = false;
  const row = (read: Row): void => {
    if (mayBeDamaged && read.cells.some((cell) => cell.includes(REPLACEMENT))) badBytes(reading, read.line, encoding);
    else table.add(read);
  };
  const unclosedQuote = (line: number): void => {
    const hint = 'Close it, or write a quote inside a quoted cell twice: "6\'2""".';
    reading.badRow({ line, cause: "a quote opens in this row and is never closed.", code: "unclosed-quote", hint });
  };
  const reader = new RowReader({ separator, escapes }, firstLine, { row, unclosedQuote }, maxRowLength(limits));
  let endsMidLine = false;
  for await (const chunk of text()) {
    mayBeDamaged ||= encoding.marksDamage && chunk.text.includes(REPLACEMENT);
    endsMidLine = !chunk.text.endsWith("\n");
    reader.write(chunk.text);
    await table.pause();
    options.onProgress?.(chunk.fraction);
  }
  reader.end();
  return { format: "csv", encoding: encoding.name, separator, ...(await table.finish(endsMidLine)) };
}

/** The text from the start of a line on. Throws if it turns out not to be text. */
async function* textFrom(reading: Reading, encoding: Encoding, firstLine: number): AsyncGenerator<TextChunk> {
  const { name, bytes } = reading.file;
  let line = 1;
  for await (const { text, fraction } of lineChunks(reading, encoding)) {
    if (text.includes("\0")) {
      const details = { code: "not-csv", line: line + countLines(text, text.indexOf("\0")) };
      const hint = "Save or export it as CSV.";
      throw fileError(name, "this is binary data (it has a NUL byte), not a CSV file.", { ...details, hint });
    }
    const wanted = text.slice(offsetOfLine(text, firstLine - line + 1));
    line += countLines(text);
    if (fraction === 1 && /^utf-?16/.test(encoding.name) && bytes.length % 2 === 1) {
      const cause = "the file ends in the middle of a UTF-16 character, so it was cut short.";
      throw fileError(name, cause, { code: "bad-encoding", line });
    }
    if (wanted !== "") yield { text: wanted, fraction };
  }
}

async function sampleOf(chunks: AsyncIterable<TextChunk>): Promise<string> {
  let sample = "";
  for await (const { text } of chunks) if ((sample += text).length >= SAMPLE_CHARACTERS) break;
  return sample;
}

async function detectEscapes(chunks: AsyncIterable<TextChunk>, sample: string, separator: string): Promise<Escapes> {
  const survey = new EscapeSurvey(separator);
  for await (const { text } of chunks) survey.add(text);
  return bestEscapes(sample, separator, survey);
}

export function badBytes(reading: Reading, line: number, { name }: Encoding): void {
  const hint = "Name the file's encoding with the encoding option, or save it as UTF-8.";
  reading.badRow({ line, cause: `the bytes here are not valid ${name}.`, code: "bad-encoding", hint });
}
