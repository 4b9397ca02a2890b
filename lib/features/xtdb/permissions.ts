import { datoms, type Db } from "../../datalog/index.ts";
import { getField, kw } from "../../edn/index.ts";
import { requireRole } from "../../http/access/authorize.ts";
import type { RouteContext } from "../../http/route.ts";
import { idHash } from "../../store/log/hashes.ts";
import { XTDB } from "./namespaces.ts";
import type { Operation } from "./operations.ts";

/** Throws a 403 if the caller may not do the operation. */
export type PermissionCheck = (operation: Operation) => void;

/** Only an admin may replace or delete an entity that has one of these attributes. Without its entry, a dataset is gone. */
const GUARDED = [
  [XTDB.fn, "Changing a transaction function"],
  ["dataset/name", "Changing a dataset's entry in the catalog"],
  ["dataset.column/field", "Changing a dataset's columns in the catalog"],
] as const;

/** Keeps what only an admin may do from an editor's transaction, which starts from `db`. */
export function permissionCheck(db: Db, { caller, settings }: RouteContext): PermissionCheck {
  if (caller.role === "admin") return () => undefined;
  const guarded = new Map(
    GUARDED.flatMap(([name, action]) => Array.from(datoms(db, "aevt", kw(name)), ({ e }) => [idHash(e), action])),
  );
  function adminAction(operation: Operation): string | undefined {
    if (operation.op === "evict") return "An eviction";
    if (operation.op === "delete") return guarded.get(idHash(operation.id));
    if (operation.op !== "put") return undefined;
    if (getField(operation.document, XTDB.fn) !== undefined) return "Storing a transaction function";
    return guarded.get(idHash(operation.document[XTDB.id]));
  }
  return (operation) => {
    const action = adminAction(operation);
    if (action) requireRole("admin", action, caller, settings);
  };
}
