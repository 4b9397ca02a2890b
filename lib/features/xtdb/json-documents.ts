import { attribute, conform } from "../../datalog/host.ts";
import type { Db } from "../../datalog/index.ts";
import type { Edn, EdnRecord } from "../../edn/index.ts";
import type { Operation } from "./operations.ts";

/** JSON has no keywords or instants, so under an attribute that is declared to hold them, a string stands for one. */
export function withDeclaredTypes(db: Db, operation: Operation): Operation {
  if (operation.op === "put") return { ...operation, document: typed(db, operation.document) };
  if (operation.op === "match" && operation.expected) return { ...operation, expected: typed(db, operation.expected) };
  return operation;
}

function typed(db: Db, document: EdnRecord): EdnRecord {
  return Object.fromEntries(
    Object.entries(document).map(([name, value]) => {
      const declared = attribute(db, name);
      const one = (item: Edn): Edn => (declared && typeof item === "string" ? (conform(declared, item) ?? item) : item);
      return [name, Array.isArray(value) ? value.map(one) : one(value)];
    }),
  );
}
