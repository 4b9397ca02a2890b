import type { Problem } from "../../../lib/http/problems.ts";
import { ApiError, send } from "../../_lib/fetch-json.ts";
import type { RouteResults } from "../../_server/api.ts";

export type ImportResult = RouteResults["importDataset"];
/** One of the tables in a result. */
export type TableResult = ImportResult["others"][number];

export const tablesOf = ({ others, ...first }: ImportResult): TableResult[] => [first, ...others];

export interface Progress {
  readonly step: string;
  readonly fraction: number;
}

type Line = Progress | { result: ImportResult } | { problem: Problem };

/** Posts files to the import route, and reads the streamed lines of progress until the result arrives. */
export async function upload(
  url: string,
  files: readonly File[],
  onProgress: (progress: Progress) => void,
  signal?: AbortSignal,
): Promise<ImportResult> {
  const body = new FormData();
  for (const file of files) body.append("file", file);
  const response = await send(url, { method: "POST", body, signal });
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  for (let chunk = await reader?.read(); chunk?.value !== undefined; chunk = await reader?.read()) {
    const texts = (unfinished + chunk.value).split("\n");
    unfinished = texts.pop() ?? "";
    for (const line of texts.map((text) => JSON.parse(text) as Line)) {
      if ("result" in line) return line.result;
      if ("problem" in line) throw new ApiError(line.problem.status, line.problem);
      onProgress(line);
    }
  }
  throw new Error("The response was cut short.");
}
