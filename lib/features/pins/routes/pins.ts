import { z } from "zod";
import { onePage, pageShape } from "../../../http/paging.ts";
import { defineRoute } from "../../../http/route.ts";
import { resourceNamed } from "../../../resources/model/catalog.ts";
import { resourceAt, ResourceService } from "../../../resources/routes/service.ts";
import { ExplorerError } from "../../../support/errors.ts";
import { listPins, pinId, pinning, unpinning } from "../pins.ts";

const chartShape = z.strictObject({
  title: z.string().trim().min(1, "must not be blank"),
  parameters: z.string().min(1, "must not be blank").describe("The query string of the chart builder's page"),
});
const pinShape = chartShape.extend({ id: z.string() });

const common = { path: "/api/resources/{resource}/pins", tag: "Resources", params: z.object({ resource: z.string() }) };
const heroes = { resource: "heroes" };
const EXAMPLE = { title: "Heroes by publisher", parameters: "chart.group=publisher&chart.split=alignment" };

export const pinRoutes = [
  defineRoute({
    ...common,
    name: "listPins",
    method: "GET",
    summary: "List the charts that are pinned to a resource's page",
    access: "read",
    response: pageShape(pinShape),
    example: { params: heroes },
    async handle(context) {
      const { db, resource } = await resourceAt(context, context.params.resource);
      return onePage(listPins(db, resource.name));
    },
  }),
  defineRoute({
    ...common,
    name: "pinChart",
    method: "POST",
    summary: "Pin a chart to a resource's page, for everyone",
    description: "Pinning the same parameters again only changes the title.",
    access: "write",
    body: chartShape,
    response: pinShape,
    status: 201,
    example: { params: heroes, body: EXAMPLE },
    async handle({ params, body, write, service }) {
      const pin = { id: pinId(params.resource, body.parameters), ...body };
      await write(async (draft) => {
        const { name } = resourceNamed(service(ResourceService).catalogOf(draft.db), params.resource);
        for (const data of pinning(draft.db, name, pin)) await draft.apply(data);
      });
      return pin;
    },
  }),
  defineRoute({
    ...common,
    name: "unpinChart",
    method: "DELETE",
    path: `${common.path}/{id}`,
    summary: "Take a chart off a resource's page",
    access: "write",
    params: common.params.extend({ id: z.string() }),
    response: pinShape,
    example: { params: { ...heroes, id: pinId(heroes.resource, EXAMPLE.parameters) } },
    async handle({ params: { resource, id }, write }) {
      const { value } = await write(async (draft) => {
        const pin = listPins(draft.db, resource).find((candidate) => candidate.id === id);
        if (!pin) {
          const message = `No chart with the id ${JSON.stringify(id)} is pinned to ${resource}.`;
          throw new ExplorerError(message, { code: "unknown-pin", kind: "not-found" });
        }
        await draft.apply(unpinning([pin]));
        return { ...pin };
      });
      return value;
    },
  }),
] as const;
