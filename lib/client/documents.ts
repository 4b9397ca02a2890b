import { type Edn, printEdn, sequenceItems } from "../edn/index.ts";
import type { Connection, WriteOptions } from "./connection.ts";
import { type ApiError, orNull } from "./errors.ts";
import type { Document, Transaction } from "./transaction-builder.ts";

/**
 * The result of submitting a transaction.
 * @example const { txId, committed }: Receipt = await client.documents.submit(transaction().delete(kw("storm")));
 */
export interface Receipt {
  readonly txId: number;
  readonly txTime: Date;
  /** False if a `match` or a function aborted the transaction, which then changed nothing. */
  readonly committed: boolean;
  readonly abortReason?: string;
}

/**
 * One entry in an entity's history.
 * @example const versions: Version[] = await client.documents.history(kw("storm"), { order: "desc" });
 */
export interface Version {
  readonly txId: number;
  readonly txTime: Date;
  readonly validTime: Date;
  /** Null for a deletion. */
  readonly document: Document | null;
}

export interface HistoryOptions {
  /** The order by valid time. The default is oldest first. */
  readonly order?: "asc" | "desc";
  /** Also lists the versions that a later transaction overwrote. */
  readonly withCorrections?: boolean;
}

type XtdbTx = {
  readonly "xtdb.api/tx-id": number;
  readonly "xtdb.api/tx-time": Date;
};

type XtdbVersion = XtdbTx & {
  readonly "xtdb.api/valid-time": Date;
  readonly "xtdb.api/doc"?: Document | null;
};

const txOf = (tx: XtdbTx): Pick<Receipt, "txId" | "txTime"> => ({
  txId: tx["xtdb.api/tx-id"],
  txTime: tx["xtdb.api/tx-time"],
});

const isAbsence = ({ message }: ApiError): boolean => message.endsWith("entity not found");

/** Reads and writes entities as whole documents, and lists their history. */
export class Documents {
  private readonly connection: Connection;

  constructor(connection: Connection) {
    this.connection = connection;
  }

  /** Resolves once the transaction is durable. */
  async submit({ operations }: Transaction, options?: WriteOptions): Promise<Receipt> {
    const call = { ...options, method: "POST", format: "edn", body: { "tx-ops": operations } } as const;
    const { body, headers } = await this.connection.send<XtdbTx>("/_xtdb/submit-tx", call);
    const abortReason = headers.get("abort-reason");
    return { ...txOf(body), ...(abortReason === null ? { committed: true } : { committed: false, abortReason }) };
  }

  get(id: Edn): Promise<Document | null> {
    const parameters = { "eid-edn": printEdn(id) };
    return orNull(this.connection.read<Document>("/_xtdb/entity", { format: "edn", parameters }), isAbsence);
  }

  /** Empty for an entity that never existed. */
  async history(id: Edn, { order = "asc", withCorrections }: HistoryOptions = {}): Promise<Version[]> {
    const parameters = {
      "eid-edn": printEdn(id),
      history: true,
      "sort-order": order,
      "with-docs": true,
      "with-corrections": withCorrections,
    };
    const listed = await this.connection.read<Edn>("/_xtdb/entity", { format: "edn", parameters });
    return (sequenceItems(listed) as readonly XtdbVersion[]).map((version) => ({
      ...txOf(version),
      validTime: version["xtdb.api/valid-time"],
      document: version["xtdb.api/doc"] ?? null,
    }));
  }
}
