import { defineQuery } from "./named-query.ts";

export const debutsQuery = defineQuery<[], [month: string, debuts: number][]>({
  name: "debuts-by-month",
  title: "Debuts by month",
  doc: "Counts the heroes who first appeared in each month. A month with none has no row.",
  text: `
[:find ?month (count ?h)
 :where [?h :kind :hero]
        [?h :debut/month ?month]
 :order-by ?month]`,
  example: [],
});
