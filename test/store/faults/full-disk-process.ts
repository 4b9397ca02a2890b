// Writes until the disk is full, then removes the file named by its second argument, if any, and writes again.
import { rmSync } from "node:fs";
import { openStore, verifyStore } from "../../../lib/store/index.ts";
import { TEST_ORIGIN as origin } from "../../helpers/store.ts";
import { advance, brokenIn, countIn } from "./workload.ts";

const [databaseUrl, ballast] = process.argv.slice(2);
const store = await openStore({ databaseUrl });
const refusals: { kind: string; message: string }[] = [];
let acknowledged = 0;
while (refusals.length < 3) {
  await store.write(advance, { origin }).then(
    ({ value }) => (acknowledged = value),
    ({ kind, message }) => refusals.push({ kind, message }),
  );
}
const read = countIn((await store.at()).db);
if (ballast) rmSync(ballast);
const next = ballast ? (await store.write(advance, { origin })).value : undefined;
const { db } = await (await openStore({ databaseUrl })).at();
const { problems } = await verifyStore({ databaseUrl });
console.log(JSON.stringify({ acknowledged, refusals, read, next, kept: countIn(db), broken: brokenIn(db), problems }));
