import { z } from "zod";
import { attributeCounts, attributes, builtIns, distinctValues, type HostQueryOptions } from "../../datalog/host.ts";
import type { Db } from "../../datalog/index.ts";
import { Keyword, printEdn } from "../../edn/index.ts";

export const vocabularyShape = z.object({
  attributes: z.array(
    z.object({
      name: z.string(),
      type: z.string().optional().describe("Absent if any value will do."),
      many: z.boolean(),
      doc: z.string().optional(),
      count: z.int().describe("How many facts have this attribute."),
      values: z.array(z.string()).describe("Of a keyword attribute: some of its values, as EDN."),
    }),
  ),
  functions: z.array(z.object({ name: z.string(), kind: z.enum(["function", "aggregate"]), doc: z.string() })),
});

export type Vocabulary = z.output<typeof vocabularyShape>;

const MOST_VALUES = 500;

/** The words that a query on this database can use. Undeclared attributes, which XTDB documents bring, are among them. */
export function vocabularyOf(db: Db, hostFunctions: HostQueryOptions["functions"] = {}): Vocabulary {
  const counts = attributeCounts(db);
  const declared = new Map(attributes(db).map((attribute) => [attribute.name, attribute]));
  const keywordsOf = (name: string): string[] =>
    distinctValues(db, name)
      .filter((value) => value instanceof Keyword)
      .slice(0, MOST_VALUES)
      .map(printEdn);
  return {
    attributes: [...new Set([...declared.keys(), ...counts.keys()])].sort().map((name) => {
      const { valueType: type, many = false, doc } = declared.get(name) ?? {};
      const values = type === "keyword" || name.startsWith("db/") ? keywordsOf(name) : [];
      return { name, type, many, doc, count: counts.get(name) ?? 0, values };
    }),
    functions: [
      ...builtIns.map(({ name, kind, doc }) => ({ name, kind, doc })),
      ...Object.entries(hostFunctions).map(([name, fn]) => ({
        name,
        kind: "function" as const,
        doc: ("doc" in fn ? fn.doc : undefined) ?? "",
      })),
    ],
  };
}
