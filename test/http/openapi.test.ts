import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { promisify } from "node:util";
import { Validator } from "@seriousme/openapi-schema-validator";
import { Ajv2020 } from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { identifierOf } from "../../lib/http/openapi/schemas.ts";
import { importShops, importTable } from "../helpers/shop-tables.ts";
import { startTestSystem, type TestSystem } from "../helpers/system.ts";

let system: TestSystem;
let document;

beforeAll(async () => {
  system = await startTestSystem({ heroes: true });
  await importShops(system);
  // Examples delete and undo the last two members, which no other example may then need.
  for (const name of ["owners", "shops"]) await system.call(`${name}.create`, { body: [{ name: "Y" }, { name: "Z" }] });
  await importTable(system, "øl", "day,items,fresh\n2024-01-01,1,true\n2024-01-02,2,false\n2024-01-03,2,true", {
    key: "day",
  });
  const query =
    "[:find ?day (sum ?amount) :with ?o :in $ [?region ...] :where [?o :orders/region ?region] [?o :orders/day ?day] [?o :orders/amount ?amount]]";
  await system.call("saveQuery", { params: { name: "daily" }, body: { query, args: [["north"]] } });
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
    headers: { accept: "application/json, */*;q=0.1", ...(type && { "content-type": type }) },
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
    expect(schemaOf(get)).toEqual({ $ref: "#/components/schemas/heroes.member" });
    expect(schemaOf(put)).toEqual(schemaOf(document.paths["/api/heroes/{name}/powers/{power}/add"].post));
  });

  it("has each route of the table once", async () => {
    const names = (await system.api.table()).routes.map(({ name }) => identifierOf(name));
    expect(new Set(names).size).toBe(names.length);
    expect(
      operations()
        .map(({ operationId }) => operationId)
        .sort(),
    ).toEqual(names.sort());
  });

  it("unfolds the five main routes and the user's tables, and no other group", () => {
    const unfolded = document.tags.filter((tag) => tag["x-unfolded"]).map(({ name }) => name);
    expect(unfolded.toSorted()).toEqual(["Orders", "Owners", "Shops", "Start here", "Øl"]);
    const main = operations().filter(({ tags }) => tags[0] === document.tags[0].name);
    expect(main.map(({ operationId }) => operationId).sort()).toEqual(["hero", "loadData", "names", "q", "schema"]);
  });

  it("passes Redocly's recommended rules", async () => {
    const file = join(system.folder, "openapi.json");
    writeFileSync(file, JSON.stringify(document));
    const program = createRequire(import.meta.url).resolve("@redocly/cli/bin/cli.js");
    const env = { ...process.env, REDOCLY_TELEMETRY: "off", REDOCLY_SUPPRESS_UPDATE_NOTICE: "true" };
    const args = [program, "lint", file, "--extends=recommended", "--format=json", "--max-problems=10000"];
    const { stdout } = await promisify(execFile)(process.execPath, args, {
      env,
      cwd: system.folder,
      maxBuffer: 2 ** 26,
    }).catch((failure) => failure);
    const { totals, problems } = JSON.parse(stdout);
    // Released paths such as /api/{resource} overlap others, and the project names no licence.
    const others = problems.filter(({ ruleId }) => !["no-ambiguous-paths", "info-license"].includes(ruleId));
    expect(others.map(({ ruleId, message, location }) => `${ruleId} ${location[0].pointer}: ${message}`)).toEqual([]);
    expect(totals.errors).toBe(0);
  });

  it("has examples that all work, from the top down, and answer as it says", async () => {
    const ajv = addFormats(new Ajv2020({ strict: false, inlineRefs: false, code: { optimize: false } }));
    ajv.addSchema({ components: document.components }, "api");
    const validators = new Map();
    const validatorOf = (schema) => {
      const text = JSON.stringify(schema).replaceAll('"#/components', '"api#/components');
      return validators.get(text) ?? validators.set(text, ajv.compile(JSON.parse(text))).get(text);
    };
    const failures = [];
    let validated = 0;
    for (const operation of operations()) {
      const response = await system.api.handle(tryItOut(operation));
      const fail = (why) => failures.push(`${operation.operationId}: ${response.status} ${why}`);
      const documented = operation.responses[response.status];
      if (!documented) fail(await response.text());
      else if (!response.headers.get("content-type")?.startsWith("application/json")) await response.body?.cancel();
      else {
        const validate = validatorOf(documented.content["application/json"].schema);
        if (!validate(await response.json())) fail(ajv.errorsText(validate.errors));
        validated++;
      }
    }
    expect(failures).toEqual([]);
    expect(validated).toBeGreaterThan(150);
  });
});
