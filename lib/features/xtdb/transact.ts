import { attribute, attributeCounts, attributes, show } from "../../datalog/host.ts";
import type { Db } from "../../datalog/index.ts";
import { getField, List } from "../../edn/index.ts";
import { type ErrorKind, ExplorerError } from "../../support/errors.ts";
import type { Draft, EntityId, Store } from "../../store/types.ts";
import { FunctionBudget, overBudget } from "./clojure/budget.ts";
import { Runtime } from "./clojure/runtime.ts";
import { compileFunction, type FunctionEnvironment, TxContext } from "./functions.ts";
import { IdentityGuard } from "./identity-guard.ts";
import { type Operation, parseOperations } from "./operations.ts";
import { ALL_NAMESPACES, XTDB } from "./namespaces.ts";
import type { PermissionCheck } from "./permissions.ts";

const MAX_NESTED_CALLS = 100;

/** A function that fails with one of these aborts its transaction. Any other error, as from storage, logs nothing. */
const ABORTING_ERRORS: readonly ErrorKind[] = ["invalid", "limit", "conflict", "not-found"];

/** Compiles each function that is being put, so that one with an unsupported symbol is refused before it is stored. */
export function checkFunctions(operations: readonly Operation[]): void {
  for (const operation of operations) {
    const source = operation.op === "put" ? getField(operation.document, XTDB.fn) : undefined;
    if (source instanceof List) compileFunction(source);
  }
}

/**
 * Applies the operations to the draft in order. If a match or a function fails, it aborts the draft and returns the
 * reason. The reason may quote data, and an eviction cannot erase the log, so the log gets only the error's code.
 */
export async function transact(
  store: Store,
  draft: Draft,
  operations: readonly Operation[],
  environment: FunctionEnvironment,
  checkPermission: PermissionCheck,
): Promise<string | undefined> {
  const runtime = new Runtime(new FunctionBudget(environment.limits));
  const context = new TxContext(draft, environment);
  const guard = new IdentityGuard(store, draft, await draft.snapshot());
  let failure: string | undefined;

  /** False once the draft is aborted. */
  async function run(steps: readonly Operation[], depth: number): Promise<boolean> {
    for (const step of steps) {
      if (depth > 0) await runtime.budget.step();
      // A function's operations pass here too, so it can do no more than its caller.
      checkPermission(step);
      if (step.op === "put") await guard.checkPut(step.document, step.range);
      else if (step.op === "match" && step.expected) guard.noteMatch(step.id);
      if (step.op === "put") await draft.put(step.document, step.range);
      else if (step.op === "delete") await draft.delete(step.id, step.range);
      else if (step.op === "evict") await draft.evict(step.id);
      else if (step.op === "match" && !(await draft.match(step.id, step.expected, step.validTime))) return false;
      else if (step.op === "fn" && !(await call(step, depth + 1))) return false;
    }
    return true;
  }

  async function call({ id, args }: Extract<Operation, { op: "fn" }>, depth: number): Promise<boolean> {
    try {
      if (depth > MAX_NESTED_CALLS)
        throw overBudget(`called each other more than ${MAX_NESTED_CALLS} deep`, "call-depth-limit");
      const end = draft.noteCall(id);
      const fn = await compileFunction(await sourceOf(draft, id))(undefined, runtime);
      const result = await runtime.call(fn, [context, ...args]);
      if (result === false) throw new ExplorerError("It returned false.", { code: "function-returned-false" });
      const { size, isData } = runtime.budget.measure(result);
      if (!isData) throw new ExplorerError("What it returned is not plain data.", { code: "invalid-tx-op" });
      runtime.budget.spendBytes(size);
      const steps = result === null || result === true ? [] : parseOperations(result, ALL_NAMESPACES);
      checkFunctions(steps);
      const isCommitting = await run(steps, depth);
      end();
      return isCommitting;
    } catch (error) {
      if (!(error instanceof ExplorerError) || !ABORTING_ERRORS.includes(error.kind)) throw error;
      draft.abort(`A transaction function failed (${error.code}).`);
      failure = `The function ${show(id)} failed. ${error.message}`;
      return false;
    }
  }

  const before = draft.db;
  if (!(await run(operations, 0))) return failure ?? "A match failed.";
  checkAttributesRemain(before, draft.db);
  return undefined;
}

/** Refuses a transaction that deletes the declaration of an attribute while some entity still has that attribute. */
function checkAttributesRemain(before: Db, after: Db): void {
  if (attributes(before) === attributes(after)) return;
  const counts = attributeCounts(after);
  const lost = attributes(before).find(({ name }) => !attribute(after, name) && counts.get(name));
  if (!lost) return;
  throw new ExplorerError(`:${lost.name} is still in use, so its declaration cannot be deleted or evicted.`, {
    code: "attribute-in-use",
    kind: "conflict",
    data: { attribute: lost.name },
  });
}

async function sourceOf(draft: Draft, id: EntityId): Promise<List> {
  const document = await (await draft.snapshot()).document(id);
  const source = document && getField(document, XTDB.fn);
  if (source instanceof List) return source;
  throw new ExplorerError(`No entity with this id has a function under :${XTDB.fn}.`, {
    code: "unknown-function",
  });
}
