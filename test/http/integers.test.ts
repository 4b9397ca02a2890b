import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { decodeValue, encodeValue } from "../../lib/http/formats/values.ts";
import { startTestSystem, type TestSystem } from "../helpers/system.ts";

/** As a double it is 1734567890123456768, which JavaScript prints as 1734567890123456800. */
const LONG = "1734567890123456789";
const TYPES = { json: "application/json", edn: "application/edn", transit: "application/transit+json" };

describe("reading", () => {
  it.each([
    ["json", `[${LONG}, -${LONG}]`],
    ["edn", `[${LONG}M -${LONG}]`],
    ["transit", `[${LONG}, "~i-${LONG}"]`],
    ["transit", `["~f${LONG}", "~n-${LONG}"]`],
  ] as const)("%s %s keeps every digit", (format, text) => {
    expect(decodeValue(text, format, 10)).toEqual([BigInt(LONG), -BigInt(LONG)]);
  });

  it("keeps a Transit integer beyond 64 bits", () => {
    expect(decodeValue(`["~i${LONG}000"]`, "transit", 10)).toEqual([BigInt(LONG) * 1000n]);
  });

  it("leaves strings, keys, decimals and safe integers as JSON has them", () => {
    const text = `{"${LONG}": "\\" ${LONG}", "a": [0.${LONG}, ${LONG}e0, 9007199254740991], "__proto__": ${LONG}}`;
    expect(Object.entries(decodeValue(text, "json", 10) as object)).toEqual(
      Object.entries(JSON.parse(text)).with(2, ["__proto__", BigInt(LONG)]),
    );
  });

  it("refuses an integer too long to be stored, and bad JSON around a long one", () => {
    expect(() => decodeValue("9".repeat(1001), "json", 10)).toThrow("at most 1000 digits");
    expect(() => decodeValue(`["~n${"9".repeat(1001)}"]`, "transit", 10)).toThrow("malformed integer");
    expect(() => decodeValue(`{${LONG}: 1}`, "json", 10)).toThrow("not valid JSON");
  });

  it("writes a large double in JSON so that it reads back as one, and a big integer as a string", () => {
    expect(encodeValue({ a: [1e20, 5], b: BigInt(LONG) }, "json")).toBe(`{"a":[1e+20,5],"b":"${LONG}"}`);
  });

  it.each(["edn", "transit"] as const)("tells a large double from an integer in %s", (format) => {
    const values = [1e20, 1.2345678901234568e18, BigInt(LONG)];
    expect(decodeValue(encodeValue(values, format), format, 10)).toEqual(values);
  });
});

describe("routes", () => {
  let system: TestSystem;
  const send = (method: string, path: string, body: string, type = TYPES.json, accept = TYPES.json) =>
    system.request(path, { method, headers: { "content-type": type, accept }, body });
  const get = async (path: string, accept = TYPES.json) => (await system.request(path, { headers: { accept } })).text;

  beforeAll(async () => {
    system = await startTestSystem();
    await send("POST", "/api/datasets?name=beats", "id,nanos,load\n1,5,0.5\n2,6,1.5\n", "text/csv");
  });
  afterAll(() => system.stop());

  it("XTDB's take an integer as an id, a value and an argument, and give it back in every format", async () => {
    await send("POST", "/_xtdb/submit-tx", `{"tx-ops": [["put", {"xt/id": ${LONG}, "at": [${LONG}], "big": 1e20}]]}`);
    expect(await get(`/_xtdb/entity?eid-json=${LONG}`)).toBe(`{"at":[${LONG}],"big":1e+20,"xt/id":${LONG}}`);
    expect(await get("/_xtdb/tx-log?with-ops?=true")).toContain(`"at":[${LONG}]`);
    const query = `query-edn={:find [e] :in [t] :where [[e :at t]]}&in-args-json=[${LONG}]`;
    expect(await get(`/_xtdb/query?${query}`)).toBe(`[[${LONG}]]`);
    for (const type of [TYPES.edn, TYPES.transit, "text/csv"])
      expect(await get(`/_crux/query?${query}`, type)).toContain(LONG);
    const select = encodeURIComponent("SELECT (?t + 1 AS ?next) { ?e <at> ?t FILTER (?t > 5) }");
    expect(await get(`/_xtdb/sparql?query=${select}`, "*/*")).toContain(">1734567890123456790<");
  });

  it("a query takes one as an argument, and adds exactly", async () => {
    const ask = async (query: string, args: string) =>
      (await send("POST", "/query/q", `{"query": "${query}", "args": [${args}]}`)).body;
    expect(await ask("[:find ?y . :in ?x :where [(inc ?x) ?y]]", LONG)).toBe("1734567890123456790");
    expect(await ask("[:find (sum ?x) . :in [?x ...]]", "[9007199254740991, 2]")).toBe("9007199254740993");
  });

  it("a whole-number field stores one, finds it, and gives it back", async () => {
    expect((await send("PATCH", "/api/beats/1", `{"nanos": ${LONG}}`)).body.nanos).toBe(LONG);
    expect((await send("PATCH", "/api/beats/2", '{"nanos": "1734567890123456790"}')).status).toBe(200);
    expect(JSON.parse(await get(`/api/beats?nanos=${LONG}`)).items).toMatchObject([{ id: 1, nanos: LONG }]);
    expect(JSON.parse(await get(`/api/beats?nanos=gt:${LONG}`)).items).toMatchObject([{ id: 2 }]);
    expect(await get("/api/beats?format=csv")).toContain(`1,${LONG},`);
    expect(await get("/api/stats/aggregate?resource=beats&measure=sum:nanos,max:nanos")).toContain(
      '"sum:nanos":"3469135780246913579","max:nanos":"1734567890123456790"',
    );
    const { bins } = JSON.parse(await get("/api/stats/histogram?resource=beats&attribute=nanos"));
    expect(bins.reduce((total: number, { count }: { count: number }) => total + count, 0)).toBe(2);
    expect((await send("PATCH", "/api/beats/1", `{"nanos": ${LONG}0}`)).status).toBe(400);
  });

  it("a key may be one, and the next key follows it", async () => {
    expect((await send("POST", "/api/beats", `{"id": ${LONG}}`)).status).toBe(201);
    expect(JSON.parse(await get(`/api/beats/${LONG}`)).id).toBe(LONG);
    expect((await send("POST", "/api/beats", '{"nanos": 1}')).body.id).toBe("1734567890123456790");
  });

  it("a decimal field refuses one that it would round, but takes a large double as JSON prints it", async () => {
    for (const given of [LONG, `"${LONG}"`]) {
      expect((await send("PATCH", "/api/beats/1", `{"load": ${given}}`)).status).toBe(400);
    }
    expect((await send("PATCH", "/api/beats/1", JSON.stringify({ load: 1.2345678901234568e20 }))).body.load).toBe(
      1.2345678901234568e20,
    );
    const put = (load: string) =>
      send("POST", "/_xtdb/submit-tx", `{"tx-ops": [["put", {"xt/id": "e", "beats/load": ${load}}]]}`);
    expect([(await put(LONG)).status, (await put(JSON.stringify(1e20))).status]).toEqual([400, 202]);
  });
});
