import { toJson } from "../../../edn/index.ts";
import type { CsvFile } from "../../../files/csv/index.ts";
import { problemOf, toClientError } from "../../../http/problems.ts";
import type { RouteContext } from "../../../http/route.ts";
import { ExplorerError } from "../../../support/errors.ts";

export const PROGRESS_TYPE = "application/x-ndjson";

interface Upload {
  /** The dataset's name, from the URL or the form. */
  readonly name: string | undefined;
  readonly file: CsvFile;
}

/** The file in a raw or multipart body. A raw one is named after its dataset. */
export async function readUpload({ request, bytes }: RouteContext, name: string | undefined): Promise<Upload> {
  const body = await bytes("MAX_CSV_MB");
  const type = request.headers.get("content-type") ?? "";
  if (!/^multipart\//i.test(type)) {
    if (name === undefined)
      throw new ExplorerError("The parameter name is required, as a raw body has no file name.", {
        code: "invalid-parameter",
      });
    return { name, file: { name: `${name}.csv`, bytes: body } };
  }
  const form = await new Response(new Uint8Array(body), { headers: { "content-type": type } })
    .formData()
    .catch((cause: unknown) => {
      throw new ExplorerError("The body is not valid multipart form data.", { code: "invalid-body", cause });
    });
  const [stray] =
    [...form].find(([field, part]) => typeof part === "string" && field !== "file" && field !== "name") ?? [];
  if (stray !== undefined) {
    const hint = "Give options as parameters in the URL.";
    throw new ExplorerError(`The form has a field ${stray}, which is not a file.`, { code: "invalid-body", hint });
  }
  const parts = [...form]
    .filter(([field, part]) => typeof part !== "string" || field === "file")
    .map(([, part]) => part);
  const [part] = parts;
  if (part === undefined || parts.length > 1) {
    const hint = "With curl, use -F file=@table.csv.";
    throw new ExplorerError(`The form must have one file, and has ${parts.length}.`, { code: "invalid-body", hint });
  }
  const file = typeof part === "string" ? new File([part], "") : part;
  const formName = form.get("name");
  return {
    name: name ?? (typeof formName === "string" ? formName : undefined),
    file: { name: file.name.replace(/^.*[\\/]/, "") || "table.csv", bytes: new Uint8Array(await file.arrayBuffer()) },
  };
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
