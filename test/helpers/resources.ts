import { startTestSystem, type TestSystem } from "./system.ts";

const stats = (strength: number, speed: number) => [
  { "stat/name": "strength", "stat/value": strength },
  { "stat/name": "speed", "stat/value": speed },
];

export const ODD_NAME = "Zoë/100% <b>&co?";

/** Few enough heroes that a test can state every answer. */
export const CAST = [
  {
    name: "Anvil",
    alignment: "good",
    height: 190,
    powers: ["flight", "super-strength"],
    publisher: ["Red, Inc."],
    aliases: ["Hammer"],
    "debut/month": "1963-09",
    stats: stats(90, 20),
    team: ["Forge"],
  },
  {
    name: "Breeze",
    alignment: "good",
    height: 170,
    powers: ["flight"],
    publisher: ["Blue"],
    "debut/month": "1963-12",
    stats: stats(10, 80),
    team: ["Forge", "Sky"],
  },
  {
    name: "Cinder",
    alignment: "bad",
    height: 170,
    powers: ["fire"],
    publisher: ["Blue"],
    nemesis: ["Anvil", "Old Coal"],
    "debut/month": "1963-09",
    stats: stats(30, 0),
    relatives: [{ relative: "Breeze", relationship: "sister" }],
  },
  {
    name: "Dune",
    alignment: "bad",
    height: 10_800,
    "debut/year": 1954,
    namesakes: [{ height: 12, stats: stats(1, 2) }],
  },
  { name: ODD_NAME, occupation: ["=1+1"] },
];

/** Sends a request with a JSON body. */
export const send = (
  system: TestSystem,
  method: string,
  path: string,
  body?: unknown,
  headers: Record<string, string> = {},
) =>
  system.request(path, {
    method,
    headers: { "content-type": "application/json", ...headers },
    body: body === undefined ? undefined : JSON.stringify(body),
  });

export async function startWithCast(options: Parameters<typeof startTestSystem>[0] = {}): Promise<TestSystem> {
  const system = await startTestSystem(options);
  await system.call("loadSchemas");
  for (const body of CAST) {
    const { status, text } = await system.call("heroes.create", { body });
    if (status !== 201) throw new Error(text);
  }
  return system;
}
