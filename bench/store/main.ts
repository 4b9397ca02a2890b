import { printTargets } from "../measure.ts";
import { benchHistory } from "./history.ts";
import { benchStart } from "./start.ts";

printTargets("The store's targets", [await benchHistory(), await benchStart()]);
