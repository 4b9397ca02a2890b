import { type Db, q } from "../../datalog/index.ts";
import { type Edn, ednEqual, type EdnRecord, fitsNumber, kw, sym } from "../../edn/index.ts";
import type { Draft, TxRef } from "../../store/types.ts";
import { ExplorerError } from "../../support/errors.ts";
import type { Catalog, Resource } from "../model/catalog.ts";
import type { Field } from "../model/field.ts";
import { hasFacts, type Item, readerOf } from "../model/items.ts";
import { holdersOf, keyOf, keyText, type Member, memberWithId } from "../model/members.ts";
import { call } from "../read/clauses.ts";
import { mergeInput, writableFields } from "./input.ts";
import { referrersOf } from "./referrers.ts";
import { checkSums, withSums } from "./sums.ts";
import { type Subject, TransactionBuilder } from "./transaction.ts";

/** One member's change. `before` is null for a new member, and `after` for a deleted one. */
export interface Save {
  readonly resource: string;
  readonly key: string;
  readonly before: Item | null;
  readonly after: Item | null;
}

export interface SaveHooks {
  /**
   * Runs inside the transaction, and again if that is retried, so it should have no other effect. It may throw an
   * `ExplorerError` to refuse the change, or return the item to save instead of `after`.
   */
  beforeSave?(save: Save, db: Db): Item | void | Promise<Item | void>;
  /** Runs once the change is durable. An error that it throws is logged, and does not fail the request. */
  afterSave?(save: Save, tx: TxRef): void | Promise<void>;
}

/** The id and facts that a deleted member had. Undo passes them to `create`, so that the same entity comes back. */
export interface DeletedEntity {
  readonly id: Edn;
  readonly facts: EdnRecord;
}

interface Change {
  readonly before: Item | null;
  readonly item: Item;
}

/** Changes to members of one resource, which are planned one by one and then applied at once, as that is faster. */
export interface Batch {
  readonly resource: Resource;
  readonly builder: TransactionBuilder;
  readonly changes: Change[];
  /** The position that the last new member got. */
  position?: number | bigint;
}

export function successor(integer: number | bigint): number | bigint {
  const next = BigInt(integer) + 1n;
  return fitsNumber(next) ? Number(next) : next;
}

/**
 * Creates, updates and deletes members, keeping sums and part ids right and calling `beforeSave`. Every edit of a
 * resource goes through it. Make a new one for each attempt at a transaction.
 */
export class Editor {
  /** What has changed so far. */
  readonly saves: Save[] = [];
  readonly catalog: Catalog;
  private readonly draft: Draft;
  private readonly hooks: SaveHooks;

  constructor(draft: Draft, catalog: Catalog, hooks: SaveHooks) {
    this.draft = draft;
    this.catalog = catalog;
    this.hooks = hooks;
  }

  get db(): Db {
    return this.draft.db;
  }

  /** One more than the largest value of an integer attribute. */
  nextInteger(attribute: string): number | bigint {
    const form = [kw("find"), call("max", sym("?n")), sym("."), kw("where"), [sym("_"), kw(attribute), sym("?n")]];
    return successor(q<number | bigint | null>(form, this.db) ?? 0);
  }

  async create(resource: Resource, wanted: Item, deleted?: DeletedEntity): Promise<Member> {
    const batch = this.batch(resource);
    await this.planCreate(batch, wanted, deleted);
    return (await this.save(batch))[0];
  }

  async update(resource: Resource, member: Member, wanted: Item): Promise<Member> {
    checkSums(resource, member.item, wanted);
    return this.revert(resource, member, wanted);
  }

  /** As `update`, for values that the member had before, which need no check. */
  async revert(resource: Resource, member: Member, wanted: Item): Promise<Member> {
    if (ednEqual(member.item, wanted)) return member;
    const batch = this.batch(resource);
    await this.planUpdate(batch, member, wanted);
    return (await this.save(batch))[0];
  }

  batch(resource: Resource): Batch {
    return { resource, builder: new TransactionBuilder(this.db), changes: [] };
  }

  /** Whether a member can be planned without seeing the others in its batch. */
  canBatch({ name, fields, promotes }: Resource): boolean {
    const reachesOthers = fields.some(({ parts, creates, link }) => parts ?? creates ?? link?.resource === name);
    return !reachesOthers && !promotes && !this.hooks.beforeSave;
  }

  async planCreate(batch: Batch, wanted: Item, deleted?: DeletedEntity): Promise<void> {
    const { resource, builder } = batch;
    if (!deleted) checkSums(resource, {}, wanted);
    const item = await this.prepareSave(resource, null, wanted);
    const { key, membership, position, promotes } = resource;
    const holder = holdersOf(this.db, key.attribute, keyOf(resource, item)).at(0);
    const document = holder === undefined ? undefined : readerOf(this.db)(holder);
    if (document && !(promotes && hasFacts(document, promotes))) throw keyTaken(resource, item);
    const id = holder ?? deleted?.id ?? builder.newEntity();
    if (position !== undefined && position !== key.attribute) {
      batch.position = batch.position === undefined ? this.nextInteger(position) : successor(batch.position);
    }
    const place = position === undefined || batch.position === undefined ? {} : { [position]: batch.position };
    const free = Object.entries(deleted?.facts ?? {}).filter(
      ([name, value]) => name !== position || holdersOf(this.db, name, value).length === 0,
    );
    builder.assert(id, { ...place, ...Object.fromEntries(free), ...membership });
    plan(batch, id, { before: null, item }, document);
  }

  async planUpdate(batch: Batch, member: Member, wanted: Item): Promise<void> {
    const { resource } = batch;
    const item = await this.prepareSave(resource, member.item, wanted);
    const renamed = !ednEqual(keyOf(resource, item), keyOf(resource, member.item));
    if (renamed && holdersOf(this.db, resource.key.attribute, keyOf(resource, item)).length > 0) {
      throw keyTaken(resource, item);
    }
    plan(batch, member.id, { before: member.item, item }, readerOf(this.db)(member.id));
  }

  /** Applies a batch, and returns its members in the order in which they were planned. */
  async save({ resource, builder, changes }: Batch): Promise<Member[]> {
    await this.draft.apply(builder.operations);
    const members: Member[] = [];
    for (const { before, item } of changes) {
      const id = holdersOf(this.db, resource.key.attribute, keyOf(resource, item)).at(0);
      const member = memberWithId(this.db, resource, id);
      if (!member) throw new Error(`A saved member of ${resource.name} cannot be found.`);
      await this.renewIdentities(resource, member);
      const save = { resource: resource.name, key: keyText(resource, item), before, after: member.item };
      if (!ednEqual(before, member.item)) this.saves.push(save);
      members.push(member);
    }
    return members;
  }

  /**
   * Deletes a member. With `leaving`, the entity is only demoted: it keeps its key and the references to it, and gets
   * those facts, as when a hero becomes a mere relative again.
   */
  async delete(resource: Resource, { id, item }: Member, leaving?: EdnRecord): Promise<void> {
    const save = { resource: resource.name, key: keyText(resource, item), before: item, after: null };
    await this.hooks.beforeSave?.(save, this.db);
    const builder = new TransactionBuilder(this.db);
    if (leaving) {
      builder.update(id, storedFields(resource), { [resource.key.name]: keyOf(resource, item) }, readerOf(this.db)(id));
      builder.assert(id, leaving);
    } else {
      // A part that is about the member, such as a family tie, means nothing without it.
      for (const { part } of referrersOf(this.db, this.catalog, resource, id)) if (part) builder.remove(part.id);
      builder.remove(id);
    }
    await this.draft.apply(builder.operations);
    this.saves.push(save);
  }

  /** The item to save: `wanted` with its sums updated, or what the `beforeSave` hook returns in its place. */
  private async prepareSave(resource: Resource, before: Item | null, wanted: Item): Promise<Item> {
    const after = withSums(resource, before ?? {}, wanted);
    const save = { resource: resource.name, key: keyText(resource, before ?? after), before, after };
    const instead = await this.hooks.beforeSave?.(save, this.db);
    if (!instead) return after;
    return withSums(resource, after, mergeInput(this.db, resource, {}, instead, before ?? undefined));
  }

  private async renewIdentities(resource: Resource, { id, item }: Member): Promise<void> {
    const builder = new TransactionBuilder(this.db);
    builder.renewIdentities(id, resource.fields, keyText(resource, item));
    if (builder.operations.length > 0) await this.draft.apply(builder.operations);
  }
}

const storedFields = (resource: Resource): Field[] => writableFields(resource).filter((field) => !field.via);

function plan({ resource, builder, changes }: Batch, id: Subject, change: Change, document?: EdnRecord): void {
  builder.name(id, resource.key.attribute, keyOf(resource, change.item));
  builder.update(id, storedFields(resource), change.item, document);
  changes.push(change);
}

function keyTaken(resource: Resource, item: Item): ExplorerError {
  const { name } = resource.key;
  return new ExplorerError(`The ${name} ${JSON.stringify(keyText(resource, item))} is taken.`, {
    code: "key-taken",
    kind: "conflict",
    data: { errors: [{ field: name, detail: "is taken" }] },
  });
}
