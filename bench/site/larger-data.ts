import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";

const NAME_HEADER = /^(name|hero_names)$/i;

/** A new folder with the hero files of `source`, in which each hero is there `times` over, under numbered names. */
export function multiplied(source: string, times: number): string {
  const folder = mkdtempSync(join(tmpdir(), "hero-explorer-bench-"));
  for (const file of readdirSync(source).filter((name) => name.endsWith(".csv"))) {
    const [header, ...rows] = parse(readFileSync(join(source, file)));
    const column = header.findIndex((title) => NAME_HEADER.test(title));
    const copies = Array.from({ length: times - 1 }, (_, copy) =>
      rows.map((row) => row.with(column, `${row[column]} Mark ${copy + 2}`)),
    );
    writeFileSync(join(folder, file), stringify([header, ...rows, ...copies.flat()]));
  }
  return folder;
}
