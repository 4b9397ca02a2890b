import { type Edn, type EdnRecord, parseEdn, printEdn, sequenceItems } from "../../../lib/edn/index.ts";
import type { TestSystem } from "../../helpers/system.ts";

const EDN = { "content-type": "application/edn", accept: "application/edn" };

/** Speaks EDN to the routes under /_xtdb. */
export function xtdbClient(system: TestSystem) {
  const post = (path: string, body: string) => system.request(`/_xtdb/${path}`, { method: "POST", headers: EDN, body });
  const get = (path: string, query: Record<string, string> = {}) =>
    system.request(`/_xtdb/${path}?${new URLSearchParams(query)}`);
  const accepted = (response: Awaited<ReturnType<typeof get>>): Edn => {
    if (response.status >= 300) throw new Error(`${response.status} ${response.text}`);
    return parseEdn(response.text);
  };

  async function submit(operations: string) {
    const response = await post("submit-tx", `{:tx-ops [${operations}]}`);
    return {
      txId: Number((accepted(response) as EdnRecord)["xtdb.api/tx-id"]),
      aborted: response.headers.get("abort-reason"),
    };
  }

  /** Each row as EDN text, in the order of the answer. */
  async function rows(query: string, args = "", basis = "") {
    const answer = accepted(await post(`query?${basis}`, `{:query ${query} :in-args [${args}]}`));
    return (sequenceItems(answer) ?? []).map(printEdn);
  }

  return {
    post,
    get,
    submit,
    rows,
    put: (...documents: string[]) => submit(documents.map((document) => `[:xtdb.api/put ${document}]`).join(" ")),
    /** The rows, sorted, as one text. */
    bag: async (query: string, args?: string, basis?: string) => (await rows(query, args, basis)).sort().join(" "),
    entity: async (id: string) => accepted(await get("entity", { "eid-edn": id })) as EdnRecord,
  };
}

export type XtdbClient = ReturnType<typeof xtdbClient>;
