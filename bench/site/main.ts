import { rmSync } from "node:fs";
import { median } from "d3-array";
import { startProduct } from "../child-server.ts";
import { formatMs, printTable, timeOnce } from "../measure.ts";
import { heroFolder } from "../public-data.ts";
import { multiplied } from "./larger-data.ts";

const HEROES = ["Storm", "Batman", "Thor", "Superman", "Yoda", "Hulk", "Flash", "Wolverine", "Magneto"];
const POWERS = ["flight", "agility", "magic", "telepathy", "stamina", "durability", "reflexes", "stealth", "longevity"];
const WARM_UP = 2;

/** Visits differ where they can. Nothing is written between them, so results cached by `memoizeByDb` are reused. */
const PAGES: Readonly<Record<string, (visit: number) => string>> = {
  Dashboard: () => "/dashboard",
  "Dashboard, filtered": (visit) => `/dashboard?alignment=good&height=ge:${160 + visit}`,
  Heroes: (visit) => `/heroes?offset=${visit * 50}`,
  "Heroes, filtered and sorted": (visit) => `/heroes?powers=${POWERS[visit]}&order-by=weight:desc`,
  "A hero": (visit) => `/heroes/${HEROES[visit]}`,
  Powers: () => "/powers",
  "A power": (visit) => `/powers/${POWERS[visit]}`,
  Compare: (visit) => `/compare?hero=${HEROES[visit]}&hero=Joker`,
  "Timeline, split": (visit) => `/timeline?split-by=publisher&from=${1930 + visit}`,
  Data: () => "/data",
  Search: (visit) => `/api/search?q=${HEROES[visit].slice(0, 4)}`,
};

async function timeOf(url: string): Promise<number> {
  const { ms } = await timeOnce(async () => {
    const response = await fetch(url);
    await response.arrayBuffer();
    if (!response.ok) throw new Error(`${url} answered ${response.status}.`);
  });
  return ms;
}

async function timePages(folder: string): Promise<{ heroes: number; times: number[] }> {
  const server = await startProduct({ HERO_DATA_DIR: folder });
  try {
    const times = Object.values(PAGES).map((): number[] => []);
    for (let visit = 0; visit < HEROES.length; visit++) {
      for (const [page, pathOf] of Object.values(PAGES).entries())
        times[page].push(await timeOf(server.url + pathOf(visit)));
    }
    const names = (await (await fetch(`${server.url}/query/names`)).json()) as string[];
    return { heroes: names.length, times: times.map((all) => median(all.slice(WARM_UP)) ?? NaN) };
  } finally {
    await server.stop();
  }
}

const larger = multiplied(heroFolder(), 10);
const runs = [
  await timePages(heroFolder()),
  await timePages(larger).finally(() => rmSync(larger, { recursive: true })),
];

printTable(
  `A whole page from a warm server, the median of ${HEROES.length - WARM_UP} visits`,
  ["Page", ...runs.map(({ heroes }) => `${heroes} heroes`)],
  Object.keys(PAGES).map((name, page) => [name, ...runs.map(({ times }) => formatMs(times[page]))]),
);
