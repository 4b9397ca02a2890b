// Asks seeded random questions of seeded random tables, and compares each answer with DuckDB's.
import { type DuckDBConnection, DuckDBInstance } from "@duckdb/node-api";
import { afterAll, beforeAll, expect, it } from "vitest";
import { Random } from "../../helpers/random.ts";
import { startTestSystem, type TestSystem } from "../../helpers/system.ts";

const HOUR = 3_600_000;
/** Each table's instants lie around one of these: two clock changes, and two year ends that split an ISO week. */
const CENTRES = ["2024-03-31", "2024-10-27", "2021-01-01", "2019-12-31"];
const ZONES = ["UTC", "Europe/Oslo", "America/Los_Angeles", "Asia/Kathmandu", "Pacific/Auckland"];
const QUESTIONS = 40;

let system: TestSystem;
let duck: DuckDBConnection;
beforeAll(async () => {
  system = await startTestSystem();
  const options = { threads: "1", autoinstall_known_extensions: "false" };
  duck = await (await DuckDBInstance.create(":memory:", options)).connect();
});
afterAll(async () => {
  duck.closeSync();
  await system.stop();
});

type Cell = string | number | null;

async function load(name: string, columns: Record<string, string>, rows: Cell[][], query: Record<string, string[]>) {
  const body = [Object.keys(columns), ...rows].map((row) => row.join(",")).join("\n");
  const { status, text } = await system.call("importDataset", { query: { name, ...query }, body });
  expect(status, text).toBeLessThan(300);
  const declared = Object.entries(columns).map((column) => column.join(" "));
  const values = rows.map((row) => `(${row.map((cell) => (cell === null ? "null" : `'${cell}'`)).join()})`);
  await duck.run(`create table ${name} (${declared.join()}); insert into ${name} values ${values.join()}`);
}

async function loadTables(random: Random, seed: number) {
  const sometimes = (make: () => Cell) => {
    const absent = random.pick([0, 0, 0.2]);
    return () => (random.chance(absent) ? null : make());
  };
  const shops = ["quay", "mill", "dock", "yard", "hall"];
  const tier = sometimes(() => random.pick(["gold", "silver"]));
  await load(
    `shops${seed}`,
    { name: "text", tier: "text", area: "integer" },
    shops.map((name) => [name, tier(), random.pick([40, 40, 75])]),
    { key: ["name"] },
  );
  const near = (hours: number) => Date.parse(CENTRES[seed]) + Math.round((random.next() - 0.5) * hours * HOUR);
  const makers = [
    sometimes(() => new Date(near(60)).toISOString()),
    sometimes(() => new Date(near(24 * 500)).toISOString()),
    sometimes(() => new Date(near(24 * 200)).toISOString().slice(0, 10)),
    sometimes(() => random.pick(["north", "south", "east"])),
    sometimes(() => random.pick(shops)),
    sometimes(() => random.int(-2, 6)),
    sometimes(() => (random.pick([10, 20, 20, random.int(-5000, 9_999_999)]) / 100).toFixed(2)),
  ];
  const times = { seen: "timestamptz", placed: "timestamptz", due: "date" };
  await load(
    `orders${seed}`,
    { id: "integer", ...times, region: "text", shop: "text", units: "integer", amount: "decimal(18,2)" },
    random.some(40, 300, (id) => [id, ...makers.map((make) => make())]),
    { key: ["id"], reference: [`shop:shops${seed}`] },
  );
}

const KEYS: Record<string, (time: string) => string> = {
  day: (time) => `strftime(${time}, '%Y-%m-%d')`,
  week: (time) => `strftime(${time}, '%G-W%V')`,
  month: (time) => `strftime(${time}, '%Y-%m')`,
  quarter: (time) => `year(${time}) || '-Q' || quarter(${time})`,
  year: (time) => `year(${time})::text`,
  decade: (time) => `(year(${time}) // 10 * 10)::text`,
};
const column = (field: string) => (field.startsWith("shop.") ? `s.${field.slice(5)}` : `o.${field}`);

/** SQL for a group's key. An hour is compared as the epoch time of its start. */
function keySql(time: string, field: string, interval: string, zone: string) {
  if (field === "due") return KEYS[interval](time);
  return interval === "hour"
    ? `epoch_ms(date_trunc('hour', ${time}))::double`
    : KEYS[interval](`timezone('${zone}', ${time})`);
}

function randomQuestion(random: Random) {
  const [field, interval] = random.pick([
    ["seen", random.pick(["hour", "day", "week"])],
    ["placed", random.pick(["week", "month", "quarter", "year", "decade"])],
    ["due", random.pick(["day", "week", "month"])],
  ]);
  const candidates = [
    `${field}:${interval}`,
    "region",
    "shop",
    "shop.tier",
    random.pick(["units", "units:3"]),
    "amount:20000.5",
  ];
  const groups = [
    ...random.shuffled(candidates.slice(1)).slice(0, random.int(0, 2)),
    ...(random.chance(0.7) ? [candidates[0]] : []),
  ];
  const measures = random.some(1, 4, () => {
    const statistic = random.pick(["count", "sum", "sum", "mean", "min", "max", "median", "p90", "p12.5", "distinct"]);
    return random.chance(0.2) ? "count" : `${statistic}:${random.pick(["amount", "amount", "units", "shop.area"])}`;
  });
  const filters = random.shuffled([
    ["region=ne:east", "o.region is distinct from 'east'"],
    ["units=ge:1", "o.units >= 1"],
    ["shop.tier=gold", "s.tier = 'gold'"],
    ["amount=missing:false", "o.amount is not null"],
    ["placed=during:2024-Q1", "year(o.placed) = 2024 and quarter(o.placed) = 1"],
    ["seen=during:2020-W53", "strftime(o.seen, '%G-W%V') = '2020-W53'"],
  ]);
  return {
    groups: random.shuffled(groups),
    measures: [...new Set(measures)],
    filters: filters.slice(0, random.pick([0, 0, 1, 2])),
    zone: random.pick(ZONES),
    time: { field, interval },
  };
}

function measureSql(measure: string) {
  const [statistic, field] = measure.split(":");
  if (!field) return "count(*)";
  if (statistic === "sum") return `coalesce(sum(${column(field)}), 0)`;
  if (statistic === "distinct") return `count(distinct ${column(field)})`;
  const percent = statistic === "median" ? 50 : Number(statistic.slice(1));
  return percent ? `quantile_cont(${column(field)}::double, ${percent / 100})` : `${statistic}(${column(field)})`;
}

/** DuckDB's rows. It fills the gaps itself, from the keys of every quarter of an hour or day in the data's span. */
async function expectedRows(seed: number, question: ReturnType<typeof randomQuestion>) {
  const { groups, measures, filters, zone, time } = question;
  const timeAt = groups.indexOf(`${time.field}:${time.interval}`);
  const keys = groups.map((group, at) => {
    const [field, step] = group.split(":");
    if (at === timeAt) return keySql(column(field), field, step, zone);
    return step ? `(floor(${column(field)} / ${step}) * ${step})::double` : column(field);
  });
  const names = groups.map((_, at) => `g${at}`);
  const source = `from orders${seed} o left join shops${seed} s on o.shop = s.name
    where ${["true", ...filters.map(([, sql]) => sql)].join(" and ")}`;
  const selected = [...keys.map((key, at) => `${key} g${at}`), ...measures.map((one) => `${measureSql(one)}::double`)];
  const found = `select ${selected.join()} ${source} group by all`;
  const empty = measures.map((one) => (/^(count|sum|distinct)/.test(one) ? "0" : "null"));
  const [first, last] = [`min(o.${time.field})`, `max(o.${time.field})`];
  const step = time.field === "seen" ? "15 minutes" : "12 hours";
  const gaps = `union all select *, ${empty.join()} from (
    select distinct ${names.map((name, at) => (at === timeAt ? `${keySql("t", time.field, time.interval, zone)} ${name}` : name)).join()}
    from found, (select unnest(generate_series(${first}, ${last}, interval '${step}') || [${last}]) t ${source})
    except select ${names.join()} from found)`;
  const order = names.length > 0 ? `order by ${names.map((name) => `${name} nulls last`).join()}` : "";
  await duck.run(`set TimeZone = '${zone}'`);
  const sql = `with found as (${found}) select * from (select * from found ${timeAt < 0 ? "" : gaps}) ${order}`;
  return (await duck.runAndReadAll(sql)).getRowsJS();
}

it.each(CENTRES.map((centre, seed) => ({ centre, seed })))("agrees with DuckDB around $centre", async ({ seed }) => {
  const random = new Random(seed);
  await loadTables(random, seed);
  let compared = 0;
  for (let asked = 0; asked < QUESTIONS; asked++) {
    const question = randomQuestion(random);
    const { groups, measures, filters, zone } = question;
    const terms = [`group-by=${groups.join()}`, `measure=${measures.join()}`, `time-zone=${zone}`];
    const path = `/api/stats/aggregate?resource=orders${seed}&${[...terms, ...filters.map(([text]) => text)].join("&")}`;
    const { status, text } = await system.request(`${path}&format=jsonl`);
    expect(status, `${path}: ${text}`).toBe(200);
    const rows = (text.match(/.+/g) ?? []).map((line) =>
      Object.values(JSON.parse(line)).map((cell, at) =>
        groups[at] === "seen:hour" && cell ? Date.parse(`${cell}`) : cell,
      ),
    );
    const isRounded = (at: number) => /^(mean|median|p\d)/.test(measures[at - groups.length] ?? "");
    const expected = (await expectedRows(seed, question)).map((row) =>
      row.map((cell, at) => (isRounded(at) && typeof cell === "number" ? expect.closeTo(cell, 6) : cell)),
    );
    expect(rows, path).toEqual(expected);
    compared += rows.length;
  }
  expect(compared).toBeGreaterThan(1000);
});
