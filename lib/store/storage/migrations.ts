import { randomUUID } from "node:crypto";
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { ExplorerError } from "../../support/errors.ts";
import { PACKAGE_ROOT } from "../../support/package-root.ts";
import { damaged } from "../errors.ts";
import type { Client, Connection, Provider } from "./connection.ts";

/** The stored format's version, which is the number of migrations. */
export const FORMAT = 2;

/** The format of the store in the database, or 0 if it holds none. Changes nothing, and refuses a newer one. */
export async function storedFormat(connection: Connection, client: Client = connection.reader): Promise<number> {
  if (!(await connection.hasTables(client))) return 0;
  // Select only `format`, since a newer format may have different columns.
  const head = await client.head.findFirst({ select: { format: true } });
  if (!head) throw damaged("the row that says where the log ends is missing");
  if (head.format <= FORMAT) return head.format;
  throw new ExplorerError(
    `The store in ${connection.name} has format ${head.format}, and this version reads formats up to ${FORMAT}.`,
    { code: "newer-format", kind: "unsupported", hint: "Upgrade hero-explorer. The store was left untouched." },
  );
}

/** Brings the database to the current format, all or nothing. Any number of processes may try at once. */
export async function migrate(connection: Connection): Promise<void> {
  await connection.writeTransaction(async (client) => {
    const format = await storedFormat(connection, client);
    for (const statement of await statementsAfter(format, connection.provider)) {
      await client.$executeRawUnsafe(statement);
    }
    const empty = { storeId: randomUUID(), txId: -1, hash: "", evictedTxId: -1, erasedTxId: -1 };
    if (format === 0) await client.head.create({ data: { id: 1, format: FORMAT, ...empty } });
    else await client.head.updateMany({ data: { format: FORMAT } });
  });
}

async function statementsAfter(format: number, provider: Provider): Promise<string[]> {
  const folder = join(PACKAGE_ROOT, "prisma", provider, "migrations");
  const names = (await readdir(folder)).filter((name) => /^\d/.test(name)).sort();
  const scripts = names.slice(format, FORMAT).map((name) => readFile(join(folder, name, "migration.sql"), "utf8"));
  return (await Promise.all(scripts)).flatMap((script) => script.split(/;\s*$/m)).filter((text) => text.trim());
}
