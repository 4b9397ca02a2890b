import type { z } from "zod";
import type { Db } from "../../datalog/index.ts";
import { toJson } from "../../edn/index.ts";
import type { Reply, Route, RouteContext, RouteInput } from "../../http/route.ts";
import { fieldNamed, type Resource, type ResourceLink } from "../model/catalog.ts";
import type { Field } from "../model/field.ts";
import type { Item } from "../model/items.ts";
import { memberNamed } from "../model/members.ts";
import type { ListResponse } from "../model/shapes.ts";
import { sampleOf } from "../read/samples.ts";
import { mergePartInput } from "../write/input.ts";
import { findPart, partKey, partNamed, partsResource, replacePart } from "../write/parts.ts";
import type { RouteGenerator } from "./generator.ts";
import { LIST_FORMATS, listNested, replyWithEtag } from "./reading.ts";
import {
  FILTERS,
  IF_MATCH,
  listQuery,
  listSchema,
  memberSchema,
  partListSchema,
  partSchema,
  pathParameters,
} from "./schemas.ts";
import { resourceAt } from "./service.ts";
import { changeLink, edit } from "./writing.ts";

type PathContext = RouteContext<Record<string, string>>;

function nestedList(
  generator: RouteGenerator,
  nested: string,
  of: Resource,
  response: z.ZodType<ListResponse>,
  sampleKey: (db: Db) => string | undefined,
): Route {
  const { resource } = generator;
  const { name, singular, parameter, key } = resource;
  return generator.route({
    name: `${nested}.list`,
    method: "GET",
    path: `/{${parameter}}/${nested}`,
    summary: `List a ${singular}'s ${nested}`,
    description: FILTERS,
    params: pathParameters({ [parameter]: resource.key }),
    query: listQuery(of),
    response,
    formats: LIST_FORMATS,
    example(db) {
      const sample = sampleKey(db) ?? sampleOf(db, resource, key)?.key;
      return sample === undefined ? undefined : { params: { [parameter]: sample } };
    },
    handle: (context) => listNested(context, name, context.params[parameter], nested),
  });
}

export function linkRoutes(generator: RouteGenerator, link: ResourceLink): Route[] {
  const { name, from, to, field, reversed } = link;
  const [owning, target] = reversed ? [to, from] : [from, to];
  const other = to.parameter === from.parameter ? "other" : to.parameter;
  const samplePair = (db: Db): Record<string, string> | undefined => {
    const pair = sampleOf(db, owning, field);
    const key = pair?.key ?? sampleOf(db, owning, owning.key)?.key;
    const value = pair?.value ?? sampleOf(db, target, target.key)?.key;
    if (key === undefined || value === undefined) return undefined;
    return { [from.parameter]: reversed ? value : key, [other]: reversed ? key : value };
  };
  const change = (verb: "add" | "delete", summary: string): Route =>
    generator.route({
      name: `${name}.${verb}`,
      method: "POST",
      path: `/{${from.parameter}}/${name}/{${other}}/${verb}`,
      summary,
      description: `Changes the ${owning.singular}'s ${field.name}, and answers with it. Doing it twice is the same as once.`,
      params: pathParameters({ [from.parameter]: from.key, [other]: to.key }),
      headers: IF_MATCH,
      response: memberSchema(owning),
      example(db) {
        const params = samplePair(db);
        return params && { params };
      },
      handle: (context) =>
        changeLink(context, link, context.params[from.parameter], context.params[other], verb === "add"),
    });
  // An example of a reversed link needs a value that is itself a member, as a nemesis need not be.
  const sampleKey = (db: Db): string | undefined => (reversed ? undefined : samplePair(db)?.[from.parameter]);
  return [
    nestedList(generator, name, to, listSchema(to), sampleKey),
    change("add", `Add to a ${from.singular}'s ${name}`),
    change("delete", `Remove from a ${from.singular}'s ${name}`),
  ];
}

/** A write to a part is a write to its owner, and answers with the owner. */
export function partRoutes(generator: RouteGenerator, field: Field): Route[] {
  const { resource } = generator;
  const { name, singular, parameter } = resource;
  const key = partKey(field);
  const sample = (db: Db, place = 0): ReturnType<typeof sampleOf> =>
    key && sampleOf(db, resource, fieldNamed(resource, key.name), place);
  const list = nestedList(generator, field.name, partsResource(field), partListSchema(field), (db) => sample(db)?.key);
  if (!key) return [list];

  const body = partSchema(field, "input", false);
  const write = { headers: IF_MATCH, response: memberSchema(resource) };
  const one = {
    path: `/{${parameter}}/${field.name}/{part}`,
    params: pathParameters({ [parameter]: resource.key, part: key }),
  };
  const example = (db: Db, place = 0): RouteInput | undefined => {
    const found = sample(db, place);
    return found && { params: { [parameter]: found.key, part: found.value } };
  };
  const exampleWithBody = (db: Db): RouteInput | undefined => {
    const found = sample(db);
    const part = found && partNamed(db, memberNamed(db, resource, found.key).item, field, found.value);
    return part && { ...example(db), body: toJson(part) };
  };
  const change = (
    context: PathContext,
    partChange: (db: Db, owner: Item) => { old?: Item; part?: Item },
  ): Promise<Reply<Item>> =>
    edit(context, name, context.params[parameter], async (editor, current) => {
      const owner = memberNamed(editor.db, current, context.params[parameter]);
      const { old, part } = partChange(editor.db, owner.item);
      return { member: await replacePart(editor, current, owner, field, { old, part }), created: !old };
    });

  return [
    list,
    generator.route({
      ...write,
      name: `${field.name}.create`,
      method: "POST",
      path: `/{${parameter}}/${field.name}`,
      summary: `Add to a ${singular}'s ${field.name}`,
      params: pathParameters({ [parameter]: resource.key }),
      body: partSchema(field, "input"),
      status: 201,
      example(db) {
        const owner = sampleOf(db, resource, resource.key, 1);
        return owner && { params: { [parameter]: owner.key }, body: { [key.name]: "Example" } };
      },
      handle: (context) => change(context, (db) => ({ part: mergePartInput(db, field, {}, context.rawBody) })),
    }),
    generator.route({
      ...one,
      name: `${field.name}.get`,
      method: "GET",
      summary: `Get one of a ${singular}'s ${field.name}, by its ${key.name}`,
      response: partSchema(field, "output"),
      example,
      async handle(context) {
        const { db } = await resourceAt(context, name);
        const { item } = memberNamed(db, resource, context.params[parameter]);
        return replyWithEtag(context, item, partNamed(db, item, field, context.params.part));
      },
    }),
    generator.route({
      ...write,
      ...one,
      name: `${field.name}.replace`,
      method: "PUT",
      summary: `Replace or add one of a ${singular}'s ${field.name}`,
      otherStatuses: { 201: "The part is new." },
      body,
      example: exampleWithBody,
      handle: (context) =>
        change(context, (db, owner) => {
          const base = mergePartInput(db, field, {}, { [key.name]: context.params.part });
          return {
            old: findPart(db, owner, field, context.params.part),
            part: mergePartInput(db, field, base, context.rawBody),
          };
        }),
    }),
    generator.route({
      ...write,
      ...one,
      name: `${field.name}.update`,
      method: "PATCH",
      summary: `Change one of a ${singular}'s ${field.name}`,
      body,
      example: exampleWithBody,
      handle: (context) =>
        change(context, (db, owner) => {
          const old = partNamed(db, owner, field, context.params.part);
          return { old, part: mergePartInput(db, field, old, context.rawBody) };
        }),
    }),
    generator.route({
      ...write,
      ...one,
      name: `${field.name}.delete`,
      method: "DELETE",
      summary: `Remove one of a ${singular}'s ${field.name}`,
      example: (db) => example(db, 2),
      handle: (context) => change(context, (db, owner) => ({ old: partNamed(db, owner, field, context.params.part) })),
    }),
  ];
}
