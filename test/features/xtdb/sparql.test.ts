import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { startTestSystem, type TestSystem } from "../../helpers/system.ts";
import { xtdbClient } from "./client.ts";

let system: TestSystem;

beforeAll(async () => {
  await xtdbClient((system = await startTestSystem())).put(
    '{:xt/id :http://x/ann :http://x/name "Ann" :http://x/age 30 :http://x/knows :http://x/bob :http://x/mail "a@x" :motto "<b> & co"}',
    '{:xt/id :http://x/bob :http://x/name "Bob" :http://x/age 30 :http://x/knows :http://x/cy :http://x/born #inst "1990"}',
    '{:xt/id :http://x/cy :http://x/name "Cy" :http://x/age 7.5 :http://x/knows :http://x/ghost}',
  );
});
afterAll(() => system.stop());

const PREFIXES = "PREFIX : <http://x/> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> ";

const send = (query: string, accept = "application/sparql-results+json") =>
  system.request(`/_xtdb/sparql?${new URLSearchParams({ query: PREFIXES + query })}`, { headers: { accept } });

/** Each solution as its values with commas between, and `-` for an unbound one. */
async function select(query: string) {
  const { status, text } = await send(query);
  expect(status, text).toBe(200);
  const { head, results } = JSON.parse(text);
  const line = (row: Record<string, { value: string }>) =>
    head.vars.map((name: string) => row[name]?.value.replace("http://x/", ":") ?? "-").join(",");
  const lines: string[] = results.bindings.map(line);
  return (query.includes("ORDER BY") ? lines : lines.sort()).join(" ");
}

describe("SPARQL SELECT", () => {
  it.each([
    ["SELECT * { ?p :knows [ :name ?n ] }", ":ann,Bob :bob,Cy"],
    ["SELECT ?a { ?p :age ?a }", "30 30 7.5"],
    ["SELECT DISTINCT ?a { ?p :age ?a }", "30 7.5"],
    ['SELECT ?n { FILTER (?a * 2 > 20 && regex(?n, "^a", "i")) ?p :name ?n; :age ?a }', "Ann"],
    ['SELECT ?n { ?p :name ?n FILTER (?n > 5 || ?n IN ("Cy")) }', "Cy"],
    ['SELECT ?p { ?p :born ?d FILTER (?d < "2000-01-01T00:00:00Z"^^xsd:dateTime) }', ":bob"],
    ["SELECT ?n ?m { ?p :name ?n OPTIONAL { ?p :mail ?m } }", "Ann,a@x Bob,- Cy,-"],
    ["SELECT ?n { ?p :name ?n OPTIONAL { ?p :mail ?m } FILTER (!bound(?m)) }", "Bob Cy"],
    ["SELECT ?n ?a { ?p :name ?n OPTIONAL { ?p :age ?a FILTER (?a < 10) } }", "Ann,- Bob,- Cy,7.5"],
    ["SELECT ?label { ?p :age [] OPTIONAL { ?p :mail ?label } OPTIONAL { ?p :name ?label } }", "Bob Cy a@x"],
    ["SELECT ?n ?m { { ?p :name ?n; :age 7.5 } UNION { ?p :mail ?m } }", "-,a@x Cy,-"],
    ["SELECT ?p { { ?p :mail [] } UNION { ?p :name 'Ann' } }", ":ann :ann"],
    ["SELECT ?n { ?p :name ?n FILTER NOT EXISTS { ?q :knows ?p } }", "Ann"],
    ["SELECT ?n { ?p :name ?n FILTER EXISTS { ?p :born [] } }", "Bob"],
    ["SELECT ?next (ucase(?n) AS ?loud) ?never { :cy :age ?a; :name ?n BIND (?a + 1 AS ?next) }", "8.5,CY,-"],
    ["SELECT ?n { VALUES (?p ?n) { (:ann UNDEF) (:bob 'Rob') (UNDEF 'Cy') } ?p :name ?n }", "Ann Cy"],
    ["SELECT ?n { ?p :name ?n } VALUES ?p { :bob }", "Bob"],
    ["SELECT ?n { ?p :name ?n; :age ?a } ORDER BY DESC(?a) DESC(?n) LIMIT 2 OFFSET 1", "Ann Cy"],
    ["SELECT DISTINCT ?a { ?p :name ?n; :age ?a } ORDER BY ?n LIMIT 2", "30 7.5"],
    ["SELECT ?q { :ann :knows+ ?q }", ":bob :cy :ghost"],
    ["SELECT ?q { :ghost :knows* ?q }", ":ghost"],
    ["SELECT ?p { ?p :knows? :cy }", ":bob :cy"],
    ["SELECT ?n { :cy ^:knows/(:name|:age) ?n }", "30 Bob"],
    ["SELECT ?a { :ann ?a 'a@x' }", ":mail"],
  ])("%s", async (query, expected) => {
    expect(await select(query)).toBe(expected);
  });

  it("answers XML unless asked for JSON, with a relative IRI as a plain keyword", async () => {
    const { text, headers } = await send("SELECT ?m ?a { ?p <motto> ?m; :age ?a }", "*/*");
    expect(headers.get("content-type")).toContain("application/sparql-results+xml");
    expect(text).toContain('<binding name="m"><literal>&#60;b&#62; &#38; co</literal></binding>');
    expect(text).toContain('<literal datatype="http://www.w3.org/2001/XMLSchema#integer">30</literal>');
    expect((await send("SELECT * {}", "text/html")).status).toBe(406);
  });

  it("takes a posted form or a posted query", async () => {
    const query = `${PREFIXES}SELECT ?n { :cy :name ?n }`;
    const bodies = {
      "application/sparql-query": query,
      "application/x-www-form-urlencoded": String(new URLSearchParams({ query })),
    };
    for (const [type, body] of Object.entries(bodies)) {
      const { text } = await system.request("/_xtdb/sparql", {
        method: "POST",
        headers: { "content-type": type },
        body,
      });
      expect(text).toContain("<literal>Cy</literal>");
    }
  });

  it.each([
    ["", "no query"],
    ["SELECT ?p {", "cannot be read"],
    ["ASK { ?p :name ?n }", "ASK"],
    ["INSERT DATA { :a :b :c }", "Update"],
    ["SELECT ?p { ?p :name ?n MINUS { ?p :age 30 } }", "MINUS"],
    ["SELECT (count(?p) AS ?c) { ?p :name ?n }", "COUNT"],
    ["SELECT ?p { SERVICE :elsewhere { ?p :name ?n } }", "SERVICE"],
  ])("refuses %j", async (query, mention) => {
    expect(await send(query)).toMatchObject({ status: 400, text: expect.stringContaining(mention) });
  });
});
