import { Parser } from "saxen";
import type { Entry } from "yauzl";
import type { Zip } from "../input/zip.ts";
import { checkFileSize, maxRowLength, rowTooLong } from "../limits.ts";
import type { Reading } from "../reading.ts";

export type Attributes = Partial<Record<string, string>>;

/** Names come without their namespace's prefix. Attribute values are not unescaped. */
export interface XmlHandlers {
  readonly open?: (name: string, attributes: () => Attributes) => void;
  readonly close?: (name: string) => void;
  readonly text?: (text: string) => void;
  /** Called after each chunk, with how much of the part has been read. */
  readonly pause?: (fraction: number) => Promise<void>;
}

const ENTITIES: Partial<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

/** saxen's own decoder breaks a character above U+FFFF, such as an emoji. */
export function unescapeXml(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(/&(?:#x([\da-f]+)|#(\d+)|(\w+));/gi, (whole, hex?: string, decimal?: string, name = "") =>
    hex || decimal
      ? String.fromCodePoint(hex ? parseInt(hex, 16) : Number(decimal))
      : (ENTITIES[name as string] ?? whole),
  );
}

const localName = (name: string): string => name.slice(name.indexOf(":") + 1);

/** Streams one XML part of a workbook through the handlers. */
export async function readXml(reading: Reading, zip: Zip, entry: Entry, handlers: XmlHandlers): Promise<void> {
  const { open, close, text, pause } = handlers;
  checkFileSize(reading.file.name, entry.uncompressedSize, reading.limits, true);
  let [read, sinceTag] = [0, 0];
  const parser = new Parser()
    .on("openTag", (name, attributes) => {
      sinceTag = 0;
      open?.(localName(name), attributes);
    })
    .on("closeTag", (name) => close?.(localName(name)))
    .on("text", (raw) => text?.(unescapeXml(raw)))
    .on("cdata", (raw) => text?.(raw));
  const decoder = new TextDecoder("utf-8", { fatal: true });
  for await (const chunk of zip.read(entry)) {
    if ((sinceTag += chunk.length) > maxRowLength(reading.limits) + chunk.length) {
      throw rowTooLong(reading.file.name, undefined, reading.limits);
    }
    parser.write(decoder.decode(chunk, { stream: true }));
    await (pause ? pause((read += chunk.length) / entry.uncompressedSize) : reading.pacer.pause());
  }
  parser.end();
}
