import { Validator } from "@seriousme/openapi-schema-validator";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { startTestSystem, type TestSystem } from "../helpers/system.ts";

let system: TestSystem;
let document;

beforeAll(async () => {
  system = await startTestSystem({ heroes: true });
  document = (await system.call("openApi")).body;
});
afterAll(() => system.stop());

const operations = () =>
  Object.entries(document.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ path, method: method.toUpperCase(), ...operation })),
  );

/** What Swagger UI sends when "Try it out" is left as it is filled in. */
function tryItOut({ path, method, parameters, requestBody }) {
  const given = parameters.filter(({ example }) => example !== undefined);
  const search = new URLSearchParams(
    given.filter((p) => p.in === "query").flatMap(({ name, example }) => [example].flat().map((one) => [name, one])),
  );
  const filled = path.replace(/\{(.+?)\}/g, (_, name) =>
    encodeURIComponent(given.find((p) => p.name === name)?.example),
  );
  const [type, { example } = {}] = Object.entries(requestBody?.content ?? {})[0] ?? [];
  const body = typeof example === "object" ? JSON.stringify(example) : example;
  return new Request(`http://localhost${filled}?${search}`, {
    method,
    body,
    headers: type && { "content-type": type },
  });
}

describe("the OpenAPI document", () => {
  it("is valid OpenAPI 3.1, with every reference resolved", async () => {
    const validator = new Validator();
    expect(await validator.validate(structuredClone(document))).toEqual({ valid: true });
    expect(validator.version).toBe("3.1");
    expect(() => validator.resolveRefs()).not.toThrow();
  });

  it("gives a member's schema once, and refers to it", () => {
    const { get, put } = document.paths["/api/heroes/{name}"];
    const schemaOf = ({ responses }) => responses[200].content["application/json"].schema;
    expect(schemaOf(get)).toEqual({ $ref: "#/components/schemas/heroes.get.answer" });
    expect(schemaOf(put)).toEqual(schemaOf(document.paths["/api/heroes/{name}/powers/{power}/add"].post));
  });

  it("has each route of the table once", async () => {
    const names = (await system.api.table()).routes.map(({ name }) => name);
    expect(new Set(names).size).toBe(names.length);
    expect(
      operations()
        .map(({ operationId }) => operationId)
        .sort(),
    ).toEqual(names.sort());
  });

  it("has examples that all work, from the top down, and answer as their schemas say", async () => {
    const failures = [];
    for (const operation of operations()) {
      const route = (await system.api.table()).named(operation.operationId);
      const response = await system.api.handle(tryItOut(operation));
      const type = response.headers.get("content-type") ?? "";
      if (!response.ok) failures.push(`${route.name}: ${response.status} ${await response.text()}`);
      else if (!type.startsWith("application/json")) await response.body?.cancel();
      else {
        const { error } = route.response.safeParse(await response.json());
        if (error) failures.push(`${route.name}: ${error.message}`);
      }
    }
    expect(failures).toEqual([]);
  });
});
