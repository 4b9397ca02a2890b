import { bytesAt, type FileLimits, tablePathsAt, unpack, withInputs } from "../../../files/index.ts";

/** Hero files are small, and are held in memory. */
export interface HeroSource {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** Each path's file, the files in it if it is an archive, or the tables directly in it if it is a folder. */
export function readFilesAt(paths: readonly string[], limits?: FileLimits): Promise<HeroSource[]> {
  return withInputs(limits, async (inputs) => {
    const sources: HeroSource[] = [];
    for (const path of paths) {
      for (const found of preferringCsv(await tablePathsAt(path))) {
        for (const file of await unpack(await inputs.open(found), inputs)) {
          sources.push({ name: file.name, bytes: await bytesAt(file) });
        }
      }
    }
    return sources;
  });
}

/** Beside CSV files, a folder's workbooks and JSON files are likely to be their sources, or something else altogether. */
function preferringCsv(paths: readonly string[]): readonly string[] {
  const csv = paths.filter((path) => /\.[ct]sv$/i.test(path));
  return csv.length > 0 ? csv : paths;
}
