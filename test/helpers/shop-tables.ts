import { startWithCast } from "./resources.ts";
import type { TestSystem } from "./system.ts";

const OWNERS = "name,born\nIda,1971\nOla,1985";
const SHOPS = "name,tier,owner\nQuay,gold,Ida\nMill,gold,Ola\nDock,plain,";
const ORDERS = `id,placed,day,shop,region,amount
1,2024-01-15T10:00:00Z,2024-01-15,Quay,north,0.10
2,2024-01-31T23:30:00Z,2024-01-31,Quay,north,0.20
3,2024-03-01T00:00:00Z,2024-03-01,Mill,south,0.10
4,2024-03-20T12:00:00Z,2024-03-20,Dock,south,0.10
5,,,,,7.25
6,2024-03-21T12:00:00Z,2024-03-21,Dock,,`;

export async function importTable(system: TestSystem, name: string, body: string, query: Record<string, string> = {}) {
  const { status, text } = await system.call("importDataset", { query: { name, ...query }, body });
  if (status >= 300) throw new Error(text);
}

/** Six orders that refer to shops that refer to owners. */
export async function importShops(system: TestSystem): Promise<void> {
  await importTable(system, "owners", OWNERS, { key: "name" });
  await importTable(system, "shops", SHOPS, { key: "name", reference: "owner:owners" });
  await importTable(system, "orders", ORDERS, { key: "id", reference: "shop:shops" });
}

/** The small cast of heroes, and the shops' tables. */
export async function startWithShops(options: Parameters<typeof startWithCast>[0] = {}): Promise<TestSystem> {
  const system = await startWithCast(options);
  await importShops(system);
  return system;
}
