// Saves the rows of one request. It goes on after a bad row, so that one answer names every fault, and then throws,
// which discards the transaction.

import { canonicalEdn, type Edn } from "../../edn/index.ts";
import { ExplorerError } from "../../support/errors.ts";
import type { Resource } from "../model/catalog.ts";
import { findMember, keyOf, keyText, type Member } from "../model/members.ts";
import { type Batch, type Editor, successor } from "./editor.ts";
import { type Fault, givenKey, mergeInput } from "./input.ts";
import { checkSums } from "./sums.ts";

const ROWS_PER_BATCH = 500;
const MOST_FAULTY_ROWS = 1000;
const MOST_ROWS_IN_MESSAGE = 3;

interface FaultyRow {
  readonly row: number;
  readonly error: ExplorerError;
}

export interface SavedRows {
  /** The entity of each row. */
  readonly ids: Edn[];
  readonly created: number;
}

/** Plans rows in order. With `upsert`, a row whose key is taken changes that member, as a PATCH does. */
class RowPlanner {
  created = 0;
  private readonly editor: Editor;
  private readonly resource: Resource;
  private readonly upsert: boolean;
  private readonly keys: readonly (Edn | undefined)[];
  private readonly rows: readonly Edn[];
  private readonly rowsByKey = new Map<string, number>();
  private lastNumber: number | bigint | undefined;

  constructor(editor: Editor, resource: Resource, rows: readonly Edn[], upsert: boolean) {
    this.editor = editor;
    this.resource = resource;
    this.upsert = upsert;
    this.rows = rows;
    this.keys = rows.map((row) => givenKey(editor.db, resource, row));
  }

  async plan(batch: Batch, row: number): Promise<void> {
    const { editor, resource } = this;
    const key = this.keys[row];
    const member = this.upsert && key !== undefined ? findMember(editor.db, resource, key) : undefined;
    const isNumbered = key === undefined && resource.key.valueType === "long";
    const base = member?.item ?? (isNumbered ? { [resource.key.name]: this.nextNumber() } : {});
    const item = mergeInput(editor.db, resource, base, this.rows[row], member?.item);
    const identity = canonicalEdn(keyOf(resource, item));
    const earlier = this.rowsByKey.get(identity);
    if (earlier !== undefined) throw repeatedKey(resource.key.name, keyText(resource, item), earlier);
    this.rowsByKey.set(identity, row);
    if (member) checkSums(resource, member.item, item);
    await (member ? editor.planUpdate(batch, member, item) : editor.planCreate(batch, item));
    if (!member) this.created++;
  }

  /** Numbers start above those in the table and in the request, so that a later row cannot find its own taken. */
  private nextNumber(): number | bigint {
    const above = (next: number | bigint, key: Edn | undefined): number | bigint =>
      (typeof key === "number" || typeof key === "bigint") && key >= next ? successor(key) : next;
    this.lastNumber =
      this.lastNumber === undefined
        ? this.keys.reduce(above, this.editor.nextInteger(this.resource.key.attribute))
        : successor(this.lastNumber);
    return this.lastNumber;
  }
}

export async function saveRow(
  editor: Editor,
  resource: Resource,
  row: Edn,
  upsert: boolean,
): Promise<{ member: Member; created: boolean }> {
  const [planner, batch] = [new RowPlanner(editor, resource, [row], upsert), editor.batch(resource)];
  await planner.plan(batch, 0);
  return { member: (await editor.save(batch))[0], created: planner.created > 0 };
}

export async function saveRows(
  editor: Editor,
  resource: Resource,
  rows: readonly Edn[],
  upsert: boolean,
): Promise<SavedRows> {
  const planner = new RowPlanner(editor, resource, rows, upsert);
  const size = editor.canBatch(resource) ? ROWS_PER_BATCH : 1;
  const ids: Edn[] = [];
  const faulty: FaultyRow[] = [];
  for (let start = 0; start < rows.length; start += size) {
    const batch = editor.batch(resource);
    for (let row = start; row < Math.min(start + size, rows.length); row++) {
      try {
        await planner.plan(batch, row);
      } catch (error) {
        if (!(error instanceof ExplorerError)) throw error;
        if (faulty.push({ row, error }) === MOST_FAULTY_ROWS) throw refusal(faulty, rows.length);
      }
    }
    for (const { id } of await editor.save(batch)) ids.push(id);
  }
  if (faulty.length > 0) throw refusal(faulty, rows.length);
  return { ids, created: planner.created };
}

function repeatedKey(field: string, key: string, earlier: number): ExplorerError {
  return new ExplorerError(`The ${field} ${JSON.stringify(key)} is also that of row ${earlier}.`, {
    code: "key-taken",
    kind: "conflict",
    data: { errors: [{ field, detail: `is also that of row ${earlier}` }] },
  });
}

/** It is a conflict only if nothing else is wrong, as a client may take that to mean that `upsert` would help. */
function refusal(faulty: readonly FaultyRow[], total: number): ExplorerError {
  const { code, kind, hint } = (faulty.find(({ error }) => error.kind !== "conflict") ?? faulty[0]).error;
  const errors = faulty.flatMap(({ row, error }) => {
    const faults = (error.data?.errors as readonly Fault[] | undefined) ?? [{ field: "", detail: error.message }];
    return faults.map(({ field, detail }) => ({ row, field: field === "" ? String(row) : `${row}.${field}`, detail }));
  });
  const count = faulty.length === MOST_FAULTY_ROWS ? `at least ${faulty.length}` : faulty.length;
  const sentences = faulty
    .slice(0, MOST_ROWS_IN_MESSAGE)
    .map(({ row, error }) => `Row ${row}: ${error.message.replace(/^The body /, "It ")}`);
  const summary = `Nothing was saved, as ${count} of ${total} rows ${faulty.length === 1 ? "is" : "are"} at fault.`;
  return new ExplorerError([summary, ...sentences].join(" "), {
    code,
    kind,
    hint: hint ?? "Rows are counted from 0.",
    data: { errors },
  });
}
