import { gzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import type { RouteInput } from "../../../lib/http/route.ts";
import { startTestSystem, type TestSystem } from "../../helpers/system.ts";
import { zipOf } from "../../helpers/tables.ts";

let system: TestSystem;
beforeAll(async () => void (system = await startTestSystem()));
afterAll(() => system.stop());

const post = (name: string | undefined, body: unknown, query: RouteInput["query"] = {}) =>
  system.call("importDataset", { query: { name, ...query }, body });
const append = (name: string, body: string, query = {}) => post(name, body, { append: true, ...query });
const rows = async (name: string) => (await system.request(`/api/${name}`)).body.items;
const typesOf = ({ body }: { body: { columns: { type: string }[] } }) => body.columns.map(({ type }) => type).join();

function postFiles(files: Record<string, string>, query = "") {
  const body = new FormData();
  for (const [name, content] of Object.entries(files)) body.append("file", new File([content], name));
  return system.request(`/api/datasets?${query}`, { method: "POST", body });
}

describe("appending", () => {
  test("adds and updates by key, and keeps the rest in their order", async () => {
    expect((await append("stock", "id,n,note\n5,1,a\n2,n/a,b\n3,3,c\n")).status).toBe(201);
    const next = "note,id,n\nd,1,4\n,3,9\na,5,1\n";
    const changes = { added: 1, changed: 1, removed: 0, unchanged: 1 };
    expect((await append("stock", next, { "dry-run": true })).body).toMatchObject(changes);
    expect((await append("stock", next)).body).toMatchObject(changes);
    expect(await rows("stock")).toEqual([
      { id: 5, n: 1, note: "a" },
      { id: 2, "n-as-written": "n/a", note: "b" },
      { id: 3, n: 9 },
      { id: 1, n: 4, note: "d" },
    ]);
  });

  test("widens a type and adds a column, and leaves alone a column that the file lacks", async () => {
    await post("kinds", "id,x\nk,1\n");
    await post("wide", "id,n,day,tags,kind\n1,1,2024-01-31,a;b,k\n2,2,2024-02-01,c,k\n", {
      list: "tags",
      reference: "kind:kinds",
    });
    const answer = await append("wide", "id,n,day,more\n2,2.5,2024-02-01 10:00,x\n3,3,2024-02-02,y\n");
    expect(answer.body).toMatchObject({ added: 1, changed: 1, removed: 0, unchanged: 0 });
    expect(await rows("wide")).toEqual([
      { id: 1, n: 1, day: "2024-01-31T00:00:00.000Z", tags: ["a", "b"], kind: "k" },
      { id: 2, n: 2.5, day: "2024-02-01T10:00:00.000Z", tags: ["c"], kind: "k", more: "x" },
      { id: 3, n: 3, day: "2024-02-02T00:00:00.000Z", more: "y" },
    ]);
  });

  test("numbers new rows after the last", async () => {
    await post("log", "what,n\na,1\na,2\n");
    await append("log", "what,n\nb,3\n");
    await system.request("/api/log/1", { method: "DELETE" });
    await append("log", "what,n\nc,4.5\n");
    await append("log", "what,n\nd,5\n");
    expect((await rows("log")).map(Object.values).join(" ")).toBe("2,a,2 3,b,3 4,c,4.5 5,d,5");
  });

  test("keeps what does not fit as an odd value, and refuses to change the key or a type", async () => {
    await post("fees", "id,fee\n1,$5\n");
    expect((await append("fees", "id,fee\n2,€5\n3,007\n4,6\n")).body["odd-count"]).toBe(2);
    expect((await rows("fees")).map(({ fee }: { fee?: number }) => fee)).toEqual([5, undefined, undefined, 6]);
    expect((await append("fees", "id,fee\nx,1\n")).body.code).toBe("bad-key");
    expect((await append("fees", "id,fee\n9,1\n", { key: "fee" })).body.code).toBe("cannot-append");
    expect((await append("fees", "id,fee\n9,1\n", { type: "fee:text" })).body.code).toBe("cannot-append");
    expect((await append("fees", "id,fee\n9,1\n", { replace: true })).body.code).toBe("invalid-option");
  });

  test("joins several files in one transaction", async () => {
    const files = { "jan.csv": "id,n\n1,1\n", "feb.csv": "id,n\n2,2.5\n", "mar.csv": "id,n\n1,3\n" };
    expect((await postFiles(files, "name=months")).body.code).toBe("name-taken");
    expect((await postFiles(files, "name=months&append=true")).status).toBe(201);
    expect(await rows("months")).toEqual([
      { id: 1, n: 3 },
      { id: 2, n: 2.5 },
    ]);
  });
});

test("a dataset keeps its key and types for as long as the file fits them", async () => {
  const first = await post(
    "steady",
    "first_name,price,zip,day,ok\nAnn,1.5,A1,2024-01-31,1\nBo,2,B2,2024-02-01,0\nCy,2,C,2024-02-01,0\n",
    { key: "first_name" },
  );
  const second = await post("steady", "first_name,price,zip,day,ok\nAnn,3,12,20240301,1\nBo,n/a,13,,1\n");
  expect([second.body.key, typesOf(second)]).toEqual(["first-name", typesOf(first)]);
});

test.each(["csv", "tsv", "jsonl", "xlsx"])("importing our own export as %s changes nothing", async (format) => {
  const name = `own-${format}`;
  const file = `Team,Phone,Price,Rate,Day,Month,Seen,Ok,Tags,Share
a,+44 20 7946,$1.00,9.0 p,31/01/2024,May 2024,2024-01-01 00:00,yes,-x|y,5%
a,''=1,$2.00,1.5,01/02/2024,Jun 2024,2024-01-01 10:00,no,z,6%
b,=1+1,n/a,2.5,,Jul 2024,,no,,7%
`;
  await post(name, file, { list: "tags" });
  const [before, described] = [await rows(name), (await system.request(`/api/datasets/${name}`)).body.columns];
  const exported = await system.api.handle(new Request(`http://localhost/api/${name}?format=${format}`));
  const bytes = Buffer.from(await exported.arrayBuffer());
  const { body } = await post(name, bytes);
  expect(body).toMatchObject({ key: "row", added: 0, changed: 0, removed: 0, unchanged: 3, columns: described });
  expect(await rows(name)).toEqual(before);
  const copy = (await post(`${name}-copy`, bytes, { "dry-run": true })).body;
  expect([copy.key, copy.sample.map(({ phone }: { phone: string }) => phone)]).toEqual([
    "row",
    ["+44 20 7946", "'=1", "=1+1"],
  ]);
});

describe("several files", () => {
  const SHOP = {
    "orders.csv": "id,customer_id,quantity\n1,7,7\n2,8.0,8\n3,,7\n",
    "customers.json": '[{"id": 7, "name": "Ann"}, {"id": 8, "name": "Bo"}]',
  };

  test("are imported all or none", async () => {
    const before = system.store.latest();
    expect((await postFiles({ ...SHOP, "broken.csv": "a,b\n1,2,3\n" })).body.detail).toContain("broken.csv, line 2");
    expect((await postFiles({ ...SHOP, "unclear.csv": "id,day\n1,01/02/2024\n" })).body.code).toBe("ambiguous-column");
    expect((await postFiles(SHOP, "type=nothing:text")).body.code).toBe("unknown-column");
    expect(system.store.latest()).toEqual(before);
  });

  test("offer a reference, which may then be to a table that comes later", async () => {
    const offered = [{ field: "customer-id", target: "customers" }];
    expect((await postFiles(SHOP, "dry-run=true")).body).toMatchObject({
      "offered-references": offered,
      others: [{ name: "customers" }],
    });
    const before = system.store.latest()?.txId ?? 0;
    const { body } = await postFiles(SHOP, "reference=customer_id:customers&type=orders/id:text");
    expect([typesOf({ body }), typesOf({ body: body.others[0] })]).toEqual(["text,reference,integer", "integer,text"]);
    expect(system.store.latest()?.txId).toBe(before + 1);
    expect((await system.request("/api/orders?customer-id.name=Bo")).body.items).toMatchObject([{ id: "2" }]);
    const later = await post("refunds", "id,customer,customer_no\n1,7,99\n", { "dry-run": true });
    expect(later.body["offered-references"]).toEqual([{ field: "customer", target: "customers" }]);
  });

  test("may come as one archive, whatever its content type", async () => {
    const { body } = await post(undefined, await zipOf({ "north.csv": "id\n1\n", "south.jsonl": '{"id": 1}\n' }));
    expect([body.name, body.others[0].name]).toEqual(["north", "south"]);
    expect((await post("packed", gzipSync('[{"id": 1}]'))).body).toMatchObject({ file: "packed.json", rows: 1 });
    expect((await post(undefined, gzipSync("id\n1\n"))).body.code).toBe("invalid-parameter");
  });
});

test.each([
  ["monthly", "month,n\n2024-01,1\n", "2024-01"],
  ["hourly", "time,n\n2024-01-01 10:00,1\n", "2024-01-01T10:00:00.000Z"],
])("a row of %s is found by its time", async (name, file, key) => {
  await post(name, file);
  expect((await system.request(`/api/${name}/${key}`)).body).toMatchObject({ n: 1 });
});

test("a form that breaks off is refused", async () => {
  const headers = { "content-type": "multipart/form-data; boundary=b" };
  const body = '--b\r\nContent-Disposition: form-data; name="file"; filename="cut.csv"\r\n\r\nid\n1\n';
  expect((await system.request("/api/datasets", { method: "POST", headers, body })).body.code).toBe("invalid-body");
});
