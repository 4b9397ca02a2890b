import { McpServer } from "@modelcontextprotocol/sdk/server/mcp.js";
import { WebStandardStreamableHTTPServerTransport } from "@modelcontextprotocol/sdk/server/webStandardStreamableHttp.js";
import { type CallToolResult, ErrorCode } from "@modelcontextprotocol/sdk/types.js";
import { type Json, toJson } from "../../edn/index.ts";
import { decodeValue } from "../../http/formats/values.ts";
import { toClientError } from "../../http/problems.ts";
import type { RouteContext } from "../../http/route.ts";
import { ExplorerError } from "../../support/errors.ts";
import { PACKAGE_VERSION } from "../../support/package-root.ts";
import { INSTRUCTIONS, type Tool, TOOLS } from "./tools.ts";

const READ_ONLY = { readOnlyHint: true, destructiveHint: false, idempotentHint: true, openWorldHint: false };

/** A refusal is a result and not a protocol error, so that the assistant reads its hint and can try again. */
async function callTool(tool: Tool, input: unknown, context: RouteContext): Promise<CallToolResult> {
  try {
    const result = await tool.run(input, context.readRoute);
    return { content: [{ type: "text", text: JSON.stringify(result) }], structuredContent: result };
  } catch (thrown) {
    const { message, hint } = toClientError(thrown, context.request, context.url, context);
    return { isError: true, content: [{ type: "text", text: hint ? `${message} ${hint}` : message }] };
  }
}

function serverFor(context: RouteContext): McpServer {
  const server = new McpServer({ name: "hero-explorer", version: PACKAGE_VERSION }, { instructions: INSTRUCTIONS });
  for (const tool of TOOLS) {
    const { name, title, description, input: inputSchema } = tool;
    server.registerTool(name, { title, description, inputSchema, annotations: READ_ONLY }, (input) =>
      callTool(tool, input, context),
    );
  }
  return server;
}

/** Each request gets a server of its own. So nothing is kept between requests, and any node can answer the next. */
export async function answerMessages(context: RouteContext): Promise<Response> {
  const { request, url, settings, rateLimiter, caller } = context;
  let parsedBody: Json;
  try {
    parsedBody = toJson(decodeValue(await context.text(), "json", settings.MAX_NESTING));
  } catch (thrown) {
    if (!(thrown instanceof ExplorerError) || thrown.code !== "json-syntax") throw thrown;
    const error = { code: ErrorCode.ParseError, message: thrown.message };
    return Response.json({ jsonrpc: "2.0", id: null, error }, { status: 400 });
  }
  // Older versions of the protocol allow a batch, which must not be a way round the rate limit.
  const count = Array.isArray(parsedBody) ? parsedBody.length : 1;
  for (let counted = 1; counted < count; counted++) rateLimiter.count(caller, request.headers);

  // The SDK wants a client to accept an event stream too. No answer here is one, so curl and Swagger UI need not.
  const headers = new Headers(request.headers);
  headers.set("accept", "application/json, text/event-stream");
  const server = serverFor(context);
  const transport = new WebStandardStreamableHTTPServerTransport({ enableJsonResponse: true });
  await server.connect(transport);
  try {
    return await transport.handleRequest(new Request(url, { method: "POST", headers }), { parsedBody });
  } finally {
    await server.close();
  }
}
