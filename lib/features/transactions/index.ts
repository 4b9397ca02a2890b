import type { Feature } from "../feature.ts";
import { transactionRoutes } from "./routes/transactions.ts";

/** The log of transactions, as a list and as a stream of events. */
export const transactionsFeature = { routes: transactionRoutes } satisfies Feature;
