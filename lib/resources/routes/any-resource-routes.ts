import { z } from "zod";
import type { Db } from "../../datalog/index.ts";
import { onePage, pageParameters, pageShape } from "../../http/paging.ts";
import { defineRoute } from "../../http/route.ts";
import type { Services } from "../../http/services.ts";
import { resourceNamed } from "../model/catalog.ts";
import { itemShape, listParameters, listShape, resourceShape, revisionShape } from "../model/shapes.ts";
import { describe } from "../read/describe.ts";
import { getHistory, getMember, LIST_FORMATS, listMembers, listNested } from "./reading.ts";
import { ANY_FILTERS, FILTERS, memberQuery } from "./schemas.ts";
import { resourceAt, ResourceService } from "./service.ts";

const common = { method: "GET", tag: "Resources", access: "read" } as const;
const anyResource = {
  ...common,
  checkPath: (params: Readonly<Record<string, string>>, db: Db, { service }: Services): void =>
    void resourceNamed(service(ResourceService).catalogOf(db), params.resource),
};
const collection = z.object({ resource: z.string() });
const member = collection.extend({ key: z.string() });
const storm = { resource: "heroes", key: "Storm" };

/** Reads of any resource by name, for callers that are not tied to one, and for resources that exist only in the past. */
export const anyResourceRoutes = [
  defineRoute({
    ...common,
    name: "listResources",
    path: "/api/resources",
    summary: "Describe every resource",
    response: pageShape(resourceShape),
    async handle({ snapshot, service }) {
      const { db } = await snapshot();
      const catalog = service(ResourceService).catalogOf(db);
      return onePage(catalog.resources.map((resource) => describe(db, catalog, resource)));
    },
  }),
  defineRoute({
    ...common,
    name: "describeResource",
    path: "/api/resources/{resource}",
    summary: "Describe a resource's fields and links",
    params: collection,
    response: resourceShape,
    example: { params: { resource: "heroes" } },
    async handle(context) {
      const { db, catalog, resource } = await resourceAt(context, context.params.resource);
      return describe(db, catalog, resource);
    },
  }),
  defineRoute({
    ...anyResource,
    name: "listMembers",
    path: "/api/{resource}",
    summary: "List any resource",
    description: FILTERS,
    params: collection,
    query: listParameters.extend(ANY_FILTERS),
    response: listShape,
    formats: LIST_FORMATS,
    example: {
      params: { resource: "heroes" },
      query: { fields: ["name,strength"], "order-by": ["strength"], limit: 5 },
    },
    handle: (context) => listMembers(context, context.params.resource),
  }),
  defineRoute({
    ...anyResource,
    name: "getMember",
    path: "/api/{resource}/{key}",
    summary: "Get a member of any resource",
    params: member,
    query: memberQuery,
    response: itemShape,
    example: { params: storm },
    handle: (context) => getMember(context, context.params.resource, context.params.key),
  }),
  defineRoute({
    ...anyResource,
    name: "memberHistory",
    path: "/api/{resource}/{key}/history",
    summary: "List the changes to a member of any resource",
    params: member,
    query: pageParameters,
    response: pageShape(revisionShape),
    example: { params: storm },
    handle: (context) => getHistory(context, context.params.resource, context.params.key),
  }),
  defineRoute({
    ...anyResource,
    name: "listNested",
    path: "/api/{resource}/{key}/{nested}",
    summary: "List the parts or the linked members of a member of any resource",
    description: FILTERS,
    params: member.extend({ nested: z.string() }),
    query: listParameters.extend(ANY_FILTERS),
    response: listShape,
    formats: LIST_FORMATS,
    example: { params: { ...storm, nested: "powers" } },
    handle: (context) => listNested(context, context.params.resource, context.params.key, context.params.nested),
  }),
] as const;
