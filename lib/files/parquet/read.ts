import { type AsyncBuffer, type ColumnData, parquetMetadataAsync, parquetRead, parquetSchema } from "hyparquet";
import { compressors } from "hyparquet-compressors";
import { bytesAt } from "../input/bytes.ts";
import { passwordProtected } from "../input/formats.ts";
import { Flattener } from "../json/flatten.ts";
import { checkFileSize } from "../limits.ts";
import { COSTS } from "../memory.ts";
import type { Reading } from "../reading.ts";
import type { FileLayout, TextRows } from "../table/text-table.ts";
import { damaged } from "../types.ts";
import { scalarReader } from "./scalars.ts";

export async function readParquet(reading: Reading): Promise<FileLayout & TextRows> {
  try {
    return { format: "parquet", encoding: "", separator: "", headerRow: 0, ...(await readColumns(reading)) };
  } catch (error) {
    throw damaged(reading.file.name, "Parquet file", error);
  }
}

/** Decodes one column of one row group at a time, which is the least that the format allows. */
async function readColumns(reading: Reading): Promise<TextRows> {
  const { file: input, pacer, limits, options } = reading;
  const file: AsyncBuffer = {
    byteLength: input.bytes.length,
    slice: async (start, end) => new Uint8Array(await bytesAt(input, start, end)).buffer,
  };
  const metadata = await parquetMetadataAsync(file);
  const chunks = metadata.row_groups.flatMap(({ columns }) => columns);
  if (chunks.some(({ crypto_metadata }) => crypto_metadata)) throw passwordProtected(input.name, "Parquet file");
  const unpackedBytes = chunks.reduce((sum, { meta_data }) => sum + Number(meta_data?.total_uncompressed_size ?? 0), 0);
  checkFileSize(input.name, unpackedBytes, limits, true);
  const schema = parquetSchema(metadata);
  const rowCount = Number(metadata.num_rows);
  pacer.checkRoom({ cells: rowCount * schema.children.length });

  const table = new Flattener(reading, scalarReader(schema));
  let rowStart = 0;
  for (const group of metadata.row_groups) {
    const rowEnd = rowStart + Number(group.num_rows);
    const first = rowStart;
    await pacer.each(rowEnd - rowStart, (offset) => table.addRow(first + offset + 1));
    for (const { element } of rowEnd > rowStart ? schema.children : []) {
      const own = group.columns.flatMap(({ meta_data }) =>
        meta_data?.path_in_schema[0] === element.name ? meta_data : [],
      );
      const heap = own.reduce(
        (sum, chunk) => sum + Number(chunk.num_values) * COSTS.looseCell + Number(chunk.total_uncompressed_size),
        0,
      );
      pacer.checkRoom({ heap });
      const decoded: ColumnData[] = [];
      const onChunk = (chunk: ColumnData): void => void decoded.push(chunk);
      await parquetRead({
        file,
        metadata,
        compressors,
        columns: [element.name],
        rowStart,
        rowEnd,
        utf8: false,
        onChunk,
      });
      for (const { columnData, rowStart: from } of decoded) {
        await pacer.each(columnData.length, (at) => {
          table.set(from + at, from + at + 1, element.name, columnData[at]);
        });
        await table.pause();
      }
    }
    options.onProgress?.((rowStart = rowEnd) / rowCount);
  }
  return table.finish();
}
