import { createHash } from "node:crypto";
import { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { Busboy, type BusboyFileStream } from "@fastify/busboy";
import { toJson } from "../../../edn/index.ts";
import { type InputFile, type Inputs, sha256OfFile, unpack } from "../../../files/index.ts";
import { containerOf } from "../../../files/input/formats.ts";
import { bodyChunks } from "../../../http/body.ts";
import { problemOf, toClientError } from "../../../http/problems.ts";
import type { RouteContext } from "../../../http/route.ts";
import { ExplorerError } from "../../../support/errors.ts";

export const PROGRESS_TYPE = "application/x-ndjson";

interface Upload {
  /** The dataset's name, from the URL or the form. */
  readonly name: string | undefined;
  /** With archives unpacked. */
  readonly files: readonly InputFile[];
  /** The same for the same upload. The body's bytes are not, as a client picks a new multipart boundary each time. */
  readonly digest?: string;
}

const ENDINGS = { csv: "csv", json: "json", parquet: "parquet", zip: "xlsx", gzip: "gz" } as const;

/** The files in a raw or multipart body. A raw one is named after its dataset. */
export async function readUpload({ request, settings }: RouteContext, inputs: Inputs, name?: string): Promise<Upload> {
  const body = bodyChunks(request, settings, "MAX_CSV_MB");
  const type = request.headers.get("content-type") ?? "";
  const form = /^multipart\//i.test(type) ? await readForm(body, type, inputs) : undefined;
  const rawName = `${name ?? "table"}.csv`;
  const files: InputFile[] = [];
  for (const file of form?.files ?? [await inputs.receive(rawName, body)]) files.push(...(await unpack(file, inputs)));
  const isNameless = !form && files[0].name === rawName;
  if (isNameless && name === undefined) {
    throw new ExplorerError("The parameter name is required, as a raw body has no file name.", {
      code: "invalid-parameter",
    });
  }
  if (isNameless) files[0] = { ...files[0], name: `${name}.${ENDINGS[await containerOf(files[0])]}` };
  if (!request.headers.has("idempotency-key")) return { name: name ?? form?.name, files };
  const digest = createHash("sha256").update(JSON.stringify([form?.name, files.map((file) => file.name)]));
  for (const file of files) digest.update(await sha256OfFile(file));
  return { name: name ?? form?.name, files, digest: digest.digest("hex") };
}

async function readForm(
  body: AsyncIterable<Uint8Array>,
  type: string,
  inputs: Inputs,
): Promise<Pick<Upload, "name" | "files">> {
  const files: InputFile[] = [];
  let name: string | undefined;
  async function readPart(field: string, part: BusboyFileStream, fileName: string | undefined): Promise<void> {
    if (fileName !== undefined || field === "file") files.push(await inputs.receive(fileName || "table.csv", part));
    else if (field === "name") name = await text(part);
    else {
      const hint = "Give options as parameters in the URL.";
      throw new ExplorerError(`The form has a field ${field}, which is not a file.`, { code: "invalid-body", hint });
    }
  }
  let parts = Promise.resolve();
  try {
    const parser = new Busboy({ headers: { "content-type": type }, isPartAFile: () => true });
    parser.on("file", (field, part, fileName) => {
      // A part that breaks off also fails the parser, which is where it is reported.
      part.on("error", () => undefined);
      parts = parts.then(() => readPart(field, part, fileName));
      parts.catch((error: Error) => parser.destroy(error));
    });
    await pipeline(Readable.from(body), parser);
    await parts;
  } catch (cause) {
    if (cause instanceof ExplorerError) throw cause;
    throw new ExplorerError("The body is not valid multipart form data.", { code: "invalid-body", cause });
  }
  if (files.length > 0) return { name, files };
  throw new ExplorerError("The form has no file.", {
    code: "invalid-body",
    hint: "With curl, use -F file=@table.csv.",
  });
}

/** Lines of `{step, fraction}` while the work runs, and then one of `{result}` or `{problem}`. */
export function progressResponse(
  context: RouteContext,
  work: (onProgress: (step: string, fraction: number) => void) => Promise<unknown>,
): Response {
  const encoder = new TextEncoder();
  let isOpen = true;
  const stream = new ReadableStream<Uint8Array>({
    async start(controller) {
      const send = (line: object): void => {
        if (isOpen) controller.enqueue(encoder.encode(`${JSON.stringify(toJson(line))}\n`));
      };
      try {
        send({ result: await work((step, fraction) => send({ step, fraction: Number(fraction.toFixed(3)) })) });
      } catch (thrown) {
        send({ problem: problemOf(toClientError(thrown, context.request, context.url, context)) });
      }
      if (isOpen) controller.close();
    },
    cancel() {
      isOpen = false;
    },
  });
  return new Response(stream, {
    headers: { "content-type": PROGRESS_TYPE, "cache-control": "no-store, no-transform" },
  });
}
