import { z } from "zod";
import type { Db } from "../../datalog/index.ts";
import { type Json, toJson } from "../../edn/index.ts";
import { pageParameters, pageShape } from "../../http/paging.ts";
import { booleanParameter, validate } from "../../http/parameters.ts";
import type { Route, RouteInput } from "../../http/route.ts";
import { integerParameter } from "../../support/numbers.ts";
import type { Resource } from "../model/catalog.ts";
import { simpleField } from "../model/field.ts";
import { type Item, ownFields } from "../model/items.ts";
import { findMember } from "../model/members.ts";
import { revisionShape } from "../model/shapes.ts";
import { parameterOf } from "../read/filters.ts";
import { keyTransaction, sampleOf } from "../read/samples.ts";
import { createMembers } from "./creating.ts";
import type { RouteGenerator } from "./generator.ts";
import { getHistory, getMember, LIST_FORMATS, listMembers } from "./reading.ts";
import {
  changesSchema,
  FILTERS,
  IF_MATCH,
  listQuery,
  listSchema,
  memberQuery,
  memberSchema,
  newMembersSchema,
  pathParameters,
  savedMembersSchema,
} from "./schemas.ts";
import { deleteMember, patchMember, putMember, undoChange } from "./writing.ts";

const EXAMPLE_FIELDS = 3;

/**
 * Path parameters for an example. Examples that delete use a negative `place`, the last members, so that the others
 * still work.
 */
function memberExample(db: Db, resource: Resource, place = 0): { params: Record<string, string> } | undefined {
  const sample = sampleOf(db, resource, resource.key, place);
  return sample && { params: { [resource.parameter]: sample.key } };
}

function sampleItem(db: Db, resource: Resource): Item {
  return findMember(db, resource, sampleOf(db, resource, resource.key)?.key ?? null)?.item ?? {};
}

/** A few of the sample member's plain values, without its key. */
function someFacts(db: Db, resource: Resource): Record<string, Json> {
  const item = sampleItem(db, resource);
  const plain = ownFields(resource).filter(
    (field) => field !== resource.key && !field.many && Object.hasOwn(item, field.name),
  );
  return Object.fromEntries(plain.slice(0, EXAMPLE_FIELDS).map(({ name }) => [name, toJson(item[name])]));
}

function listExample(db: Db, resource: Resource): RouteInput {
  const category = resource.fields.find((field) => field.type === "category" && field !== resource.key);
  const sample = category && sampleOf(db, resource, category);
  const filter = category && sample ? { [parameterOf(category)]: [`eq:${sample.value}`] } : {};
  return { query: { ...filter, "order-by": [`${resource.key.name}:asc`], limit: 3 } };
}

export function readRoutes(generator: RouteGenerator): Route[] {
  const { resource } = generator;
  const { name, singular, parameter, description = "" } = resource;
  return [
    generator.route({
      name: "list",
      method: "GET",
      path: "",
      summary: `List ${name}`,
      description: `${description}\n\n${FILTERS}`.trim(),
      query: listQuery(resource),
      response: listSchema(resource),
      formats: LIST_FORMATS,
      example: (db) => listExample(db, resource),
      handle: (context) => listMembers(context, name),
    }),
    generator.route({
      name: "get",
      method: "GET",
      path: `/{${parameter}}`,
      summary: `Get a ${singular}`,
      params: pathParameters({ [parameter]: resource.key }),
      query: memberQuery,
      response: memberSchema(resource),
      example: (db) => memberExample(db, resource),
      handle: (context) => getMember(context, name, context.params[parameter]),
    }),
  ];
}

export function writeRoutes(generator: RouteGenerator): Route[] {
  const { resource } = generator;
  const { name, singular, parameter, key } = resource;
  const numbered = key.valueType === "long";
  const body = changesSchema(resource);
  const response = memberSchema(resource);
  const member = {
    path: `/{${parameter}}`,
    params: pathParameters({ [parameter]: resource.key }),
    headers: IF_MATCH,
    response,
  };
  const withBody = (db: Db, sent: Json): RouteInput | undefined => {
    const example = memberExample(db, resource);
    return example && { ...example, body: sent };
  };
  return [
    generator.route({
      name: "create",
      method: "POST",
      path: "",
      summary: `Add a ${singular}, or many`,
      description:
        (numbered ? `Without a ${key.name}, a ${singular} gets the next number. ` : "") +
        `409 if the ${key.name} is taken. A list is saved whole or not at all, and \`errors\` names each row at fault.`,
      query: z.object({
        upsert: booleanParameter
          .optional()
          .describe(`Changes a ${singular} whose ${key.name} is taken, as PATCH does.`),
      }),
      body: newMembersSchema(resource),
      response: savedMembersSchema(resource),
      status: 201,
      otherStatuses: { 200: `No ${singular} was new.` },
      example: (db) => ({
        body: { ...(numbered ? {} : { [key.name]: newKey(db, resource) }), ...someFacts(db, resource) },
      }),
      handle: (context) => createMembers(context, name),
    }),
    generator.route({
      ...member,
      name: "replace",
      method: "PUT",
      summary: `Replace or add a ${singular}`,
      description: `Fields left out are removed. Another ${key.name} in the body renames the ${singular}.`,
      otherStatuses: { 201: `The ${singular} is new.` },
      body,
      example: (db) => withBody(db, toJson(sampleItem(db, resource))),
      handle: (context) => putMember(context, name, context.params[parameter]),
    }),
    generator.route({
      ...member,
      name: "update",
      method: "PATCH",
      summary: `Change some fields of a ${singular}`,
      description: "Fields left out stay, `null` removes one, and a list replaces the whole list.",
      body,
      example: (db) => withBody(db, someFacts(db, resource)),
      handle: (context) => patchMember(context, name, context.params[parameter]),
    }),
    generator.route({
      ...member,
      name: "delete",
      method: "DELETE",
      summary: `Delete a ${singular}`,
      description: "References to it go too. Its history stays, and can bring it back.",
      status: 204,
      example: (db) => memberExample(db, resource, -1),
      handle: (context) => deleteMember(context, name, context.params[parameter]),
    }),
  ];
}

function newKey(db: Db, resource: Resource): string {
  const { key, singular } = resource;
  const candidate = (n: number): string =>
    key.valueType === "instant"
      ? `${2100 + n}-01-01`
      : key.valueType === "double"
        ? `${n}.5`
        : `Example ${singular} ${n}`;
  let n = 1;
  while (findMember(db, resource, candidate(n))) n++;
  return candidate(n);
}

export function historyRoutes(generator: RouteGenerator): Route[] {
  const { resource } = generator;
  const { name, singular, parameter } = resource;
  return [
    generator.route({
      name: "history",
      method: "GET",
      path: `/{${parameter}}/history`,
      summary: `List the changes to a ${singular}`,
      description: `Newest first, each with its origin and what it altered. It answers for a deleted ${singular} too.`,
      params: pathParameters({ [parameter]: resource.key }),
      query: pageParameters,
      response: pageShape(revisionShape),
      example: (db) => memberExample(db, resource),
      handle: (context) => getHistory(context, name, context.params[parameter]),
    }),
    generator.route({
      name: "undo",
      method: "POST",
      path: `/{${parameter}}/history/{tx}/undo`,
      summary: `Undo a change to a ${singular}`,
      description:
        "Reverses what one transaction did to this member, in a new one: 409 if the same values changed again later, " +
        `and 204 if the change was the one that added the ${singular}.`,
      params: pathParameters({ [parameter]: resource.key, tx: simpleField("tx", "long") }),
      headers: IF_MATCH,
      response: memberSchema(resource),
      otherStatuses: { 204: `The ${singular} is gone.` },
      example(db) {
        const params = memberExample(db, resource, -2)?.params;
        const member = params && findMember(db, resource, params[parameter]);
        return member && { params: { ...params, tx: keyTransaction(db, resource, member.id) ?? 0 } };
      },
      handle(context) {
        const { tx } = validate(z.object({ tx: integerParameter() }), context.params, "parameter");
        return undoChange(context, name, context.params[parameter], tx);
      },
    }),
  ];
}
