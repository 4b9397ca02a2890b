import { z } from "zod";
import { defineRoute } from "../../../http/route.ts";

const message = z.looseObject({ jsonrpc: z.literal("2.0") }).describe("A JSON-RPC message.");
const messages = z.union([message, z.array(message)]);

const mcp = defineRoute({
  name: "mcp",
  method: "POST",
  path: "/mcp",
  tag: "System",
  summary: "Serve an assistant, in the Model Context Protocol",
  description: "Streamable HTTP, with no sessions. Its tools only read.",
  access: "read",
  timeless: true,
  formats: ["json"],
  consumes: ["application/json"],
  jsonBody: { schema: messages, example: { jsonrpc: "2.0", id: 1, method: "tools/list" } },
  response: messages,
  otherStatuses: { 202: "The message was a notification." },
  example: { body: '{"jsonrpc": "2.0", "id": 1, "method": "tools/list"}' },
  // The SDK is loaded on first use, as most servers never need it.
  handle: async (context) => (await import("../server.ts")).answerMessages(context),
});

export const mcpRoutes = [mcp] as const;
