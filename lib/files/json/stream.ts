import { TokenParser, TokenType } from "@streamparser/json";
import { ExplorerError } from "../../support/errors.ts";
import { type Encoding, REPLACEMENT } from "../csv/encoding.ts";
import { decodedChunks } from "../csv/text.ts";
import { maxRowLength, rowTooLong } from "../limits.ts";
import type { Reading } from "../reading.ts";
import { fileError } from "../types.ts";
import { jsonTokenizer } from "./values.ts";

interface JsonHandlers {
  /** The JSON path of the values to build, such as `$.data.*`. Without it, no value is built. */
  readonly path?: string;
  /** `line` is where the value starts. */
  readonly onValue?: (value: unknown, key: unknown, line: number) => void;
  readonly onToken?: (token: TokenType, value: unknown) => void;
  /** Called after each chunk. */
  readonly pause: () => Promise<void>;
}

/** Parses a JSON document a chunk at a time, so that only one row of it is ever held. */
export async function streamJson(reading: Reading, encoding: Encoding, handlers: JsonHandlers): Promise<void> {
  const { file, limits, options } = reading;
  const { path, onValue, onToken, pause } = handlers;
  const parser = path === undefined ? undefined : new TokenParser({ paths: [path], keepStack: false });
  const rowDepth = (path ?? "").split(".").length - 1;
  let [line, rowLine, rowLength] = [1, 1, 0];
  if (parser) parser.onValue = ({ value, key }) => onValue?.(value, key, rowLine);
  const tokenizer = jsonTokenizer((info, depth) => {
    const isEnd = info.token === TokenType.RIGHT_BRACE || info.token === TokenType.RIGHT_BRACKET;
    if (!parser || (depth <= rowDepth && !isEnd)) [rowLine, rowLength] = [line, 0];
    onToken?.(info.token, info.value);
    parser?.write(info);
  });
  const invalid = (cause: string, code = "bad-json"): Error => fileError(file.name, cause, { code, line });

  for await (const { text, fraction } of decodedChunks(reading, encoding)) {
    for (const [index, part] of text.split("\n").entries()) {
      if (index > 0) line++;
      if (encoding.marksDamage && part.includes(REPLACEMENT)) {
        throw invalid(`the bytes here are not valid ${encoding.name}.`, "bad-encoding");
      }
      try {
        tokenizer.write(index > 0 ? `\n${part}` : part);
      } catch (error) {
        if (error instanceof ExplorerError) throw error;
        throw invalid(
          `this is not valid JSON (${(error as Error).message.replace(/ at (chunk )?position.*| in state.*/s, "")}).`,
        );
      }
    }
    if ((rowLength += text.length) > maxRowLength(limits) + text.length) throw rowTooLong(file.name, rowLine, limits);
    await pause();
    if (parser) options.onProgress?.(fraction);
  }
  if (parser && !parser.isEnded) throw invalid("the JSON ends before it is complete, so the file was cut short.");
}
