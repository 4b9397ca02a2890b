import { benchHistory } from "./history.ts";
import { benchStart } from "./start.ts";

await benchHistory();
await benchStart();
