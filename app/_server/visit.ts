import type { Visit } from "../../lib/server/visit.ts";

export function currentVisit(): Visit {
  const visit = globalThis.heroExplorerVisits?.getStore();
  if (!visit) throw new Error("Next.js is running without the system. Start it with npm start or npm run dev.");
  return visit;
}
