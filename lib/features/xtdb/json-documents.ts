import { attribute, conform } from "../../datalog/host.ts";
import type { Db } from "../../datalog/index.ts";
import type { Edn, EdnRecord } from "../../edn/index.ts";
import type { Operation } from "./operations.ts";

/**
 * Converts JSON's strings to keywords or instants, and its big integers to doubles, where the schema declares those.
 */
export function withDeclaredTypes(db: Db, operation: Operation): Operation {
  if (operation.op === "put") return { ...operation, document: typed(db, operation.document) };
  if (operation.op === "match" && operation.expected) return { ...operation, expected: typed(db, operation.expected) };
  return operation;
}

function typed(db: Db, document: EdnRecord): EdnRecord {
  return Object.fromEntries(
    Object.entries(document).map(([name, value]) => {
      const declared = attribute(db, name);
      const one = (item: Edn): Edn =>
        declared && (typeof item === "string" || typeof item === "bigint") ? (conform(declared, item) ?? item) : item;
      return [name, Array.isArray(value) ? value.map(one) : one(value)];
    }),
  );
}
