// Writes until it is killed, and prints the number of each transaction once that is acknowledged.
import { writeSync } from "node:fs";
import { openStore } from "../../../lib/store/index.ts";
import { TEST_ORIGIN as origin } from "../../helpers/store.ts";
import { advance } from "./workload.ts";

const store = await openStore(JSON.parse(process.argv[2]));
for (;;) writeSync(1, `${(await store.write(advance, { origin })).value}\n`);
