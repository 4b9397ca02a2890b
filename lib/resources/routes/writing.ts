import type { Db } from "../../datalog/index.ts";
import { reply, type Reply, type RouteContext } from "../../http/route.ts";
import type { TxRef, WriteResult } from "../../store/types.ts";
import { ExplorerError } from "../../support/errors.ts";
import { type MemberRevision, revisionIn, revisionsOf } from "../history/revisions.ts";
import { undo } from "../history/undo.ts";
import { type Resource, type ResourceLink, resourceNamed } from "../model/catalog.ts";
import type { Item } from "../model/items.ts";
import {
  entityTag,
  findMember,
  keyText,
  matchesTag,
  type Member,
  memberNamed,
  memberWithId,
  noSuchMember,
} from "../model/members.ts";
import { pathOfResource } from "../read/describe.ts";
import { everyMember } from "../read/views.ts";
import { Editor, type Save } from "../write/editor.ts";
import { mergeInput } from "../write/input.ts";
import { endsOf, memberItem, setLinked } from "../write/links.ts";
import { ResourceService } from "./service.ts";

/** What an edit did. `member` is the one to answer with, and is absent after a deletion. */
interface EditResult {
  readonly member?: Member;
  readonly created?: boolean;
}

/**
 * Runs `work` in one transaction, with the save hooks. The store saves its result to answer retries with, and an
 * eviction does not erase that, so return ids and not data.
 */
export async function withEditor<T>(
  { write, service, log }: RouteContext,
  work: (editor: Editor) => Promise<T>,
): Promise<WriteResult<T>> {
  const resources = service(ResourceService);
  let saves: readonly Save[] = [];
  const result = await write((draft) => {
    const editor = new Editor(draft, resources.catalogOf(draft.db), resources.hooks);
    saves = editor.saves;
    return work(editor);
  });
  if (!result.tx || result.repeated) return result;
  for (const save of saves) {
    try {
      await resources.hooks.afterSave?.(save, result.tx);
    } catch (error) {
      log.error({ err: error, resource: save.resource }, "the afterSave hook failed");
    }
  }
  return result;
}

/** Runs one edit under the request's preconditions on the member that `key` names. */
export async function edit(
  context: RouteContext,
  name: string,
  key: string | undefined,
  change: (editor: Editor, resource: Resource) => Promise<EditResult>,
): Promise<Reply<Item>> {
  const { tx, value } = await withEditor(context, async (editor) => {
    const resource = resourceNamed(editor.catalog, name);
    if (key !== undefined) checkPreconditions(context.request.headers, editor, resource, key);
    const { member, created = false } = await change(editor, resource);
    return { id: member?.id ?? null, created };
  });
  if (value.id === null) return reply({}, { status: 204 });

  const { db, resource } = await afterWrite(context, tx, name);
  const { item } = memberWithId(everyMember(db, resource).db, resource, value.id) ?? {};
  if (!item) throw noSuchMember(db, resource, key ?? "");
  const path = `${pathOfResource(resource)}/${encodeURIComponent(keyText(resource, item))}`;
  const headers = { etag: entityTag(item), [value.created ? "location" : "content-location"]: path };
  return reply(item, { status: value.created ? 201 : 200, headers });
}

/** The database that a write left, and a resource as it is there. */
export async function afterWrite(
  { store, service }: RouteContext,
  tx: TxRef | null,
  name: string,
): Promise<{ db: Db; resource: Resource }> {
  const { db } = await store.at(tx ? { txId: tx.txId } : undefined);
  return { db, resource: resourceNamed(service(ResourceService).catalogOf(db), name) };
}

function checkPreconditions(headers: Headers, { db }: Editor, resource: Resource, key: string): void {
  const [ifMatch, ifNoneMatch] = [headers.get("if-match"), headers.get("if-none-match")];
  if (ifMatch === null && ifNoneMatch === null) return;
  const current = findMember(db, resource, key) && memberItem(db, resource, key);
  const forbidden = ifNoneMatch !== null && matchesTag(ifNoneMatch, current);
  if (!forbidden && (ifMatch === null || matchesTag(ifMatch, current))) return;
  const state = forbidden ? "already exists" : current ? "has changed since it was read" : "no longer exists";
  throw new ExplorerError(`The ${resource.singular} ${JSON.stringify(key)} ${state}.`, {
    code: "precondition-failed",
    kind: "stale",
    hint: current && "Apply your change to `current`, and send its `etag` as If-Match.",
    data: current && { current, etag: entityTag(current) },
  });
}

/** A body with another key renames the member. */
export function putMember(context: RouteContext, name: string, key: string): Promise<Reply<Item>> {
  return edit(context, name, key, async (editor, resource) => {
    const { db } = editor;
    const member = findMember(db, resource, key);
    const base = mergeInput(db, resource, {}, { [resource.key.name]: key });
    const item = mergeInput(db, resource, base, context.rawBody, member?.item);
    if (member) return { member: await editor.update(resource, member, item) };
    if (keyText(resource, item) !== keyText(resource, base)) throw noSuchMember(db, resource, key);
    return { member: await editor.create(resource, item), created: true };
  });
}

export function patchMember(context: RouteContext, name: string, key: string): Promise<Reply<Item>> {
  return edit(context, name, key, async (editor, resource) => {
    const member = memberNamed(editor.db, resource, key);
    const item = mergeInput(editor.db, resource, member.item, context.rawBody, member.item);
    return { member: await editor.update(resource, member, item) };
  });
}

export function deleteMember(context: RouteContext, name: string, key: string): Promise<Reply<Item>> {
  return edit(context, name, key, async (editor, resource) => {
    await editor.delete(resource, memberNamed(editor.db, resource, key));
    return {};
  });
}

/** Answers with the member that holds the link's field, and that is the one that `If-Match` guards. */
export function changeLink(
  context: RouteContext,
  link: ResourceLink,
  key: string,
  otherKey: string,
  wanted: boolean,
): Promise<Reply<Item>> {
  const { owning, ownerKey, valueKey } = endsOf(link, key, otherKey);
  return edit(context, owning.name, ownerKey, async (editor, resource) => ({
    member: await setLinked(editor, link, memberNamed(editor.db, resource, ownerKey), valueKey, wanted),
  }));
}

export async function undoChange(context: RouteContext, name: string, key: string, txId: number): Promise<Reply<Item>> {
  const found = changeToUndo(context, name, key, txId);
  // A failed lookup is thrown only inside the write. A retry with the same Idempotency-Key then gets the saved answer,
  // even if the first try renamed or deleted the member.
  await Promise.allSettled([found]);
  return edit(context, name, key, async (editor, resource) => {
    const { revision, dbBefore } = await found;
    return { member: await undo(editor, resource, revision, dbBefore) };
  });
}

async function changeToUndo(
  { store, service }: RouteContext,
  name: string,
  key: string,
  txId: number,
): Promise<{ revision: MemberRevision; dbBefore?: Db }> {
  await store.sync();
  const present = await store.at();
  const resource = resourceNamed(service(ResourceService).catalogOf(present.db), name);
  const revision = revisionIn(await revisionsOf(store, present, resource, key), txId);
  const earlier = revision.after ? undefined : await store.at({ txId: txId - 1, validTime: revision.validTime });
  return { revision, dbBefore: earlier?.db };
}
