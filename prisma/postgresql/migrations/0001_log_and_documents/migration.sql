-- CreateTable
CREATE TABLE "store_head" (
    "id" INTEGER NOT NULL,
    "format" INTEGER NOT NULL,
    "store_id" TEXT NOT NULL,
    "tx_id" INTEGER NOT NULL,
    "hash" TEXT NOT NULL,
    "evicted_tx_id" INTEGER NOT NULL,
    "erased_tx_id" INTEGER NOT NULL,

    CONSTRAINT "store_head_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "log_entry" (
    "tx_id" INTEGER NOT NULL,
    "tx_time" BIGINT NOT NULL,
    "hash" TEXT NOT NULL,
    "header" TEXT NOT NULL,
    "abort_reason" TEXT,
    "ops" TEXT NOT NULL,

    CONSTRAINT "log_entry_pkey" PRIMARY KEY ("tx_id")
);

-- CreateTable
CREATE TABLE "document" (
    "hash" TEXT NOT NULL,
    "id_hash" TEXT NOT NULL,
    "pack" TEXT,
    "body" TEXT,

    CONSTRAINT "document_pkey" PRIMARY KEY ("hash")
);

-- CreateTable
CREATE TABLE "answer" (
    "key_hash" TEXT NOT NULL,
    "request_hash" TEXT NOT NULL,
    "tx_id" INTEGER,
    "body" TEXT,

    CONSTRAINT "answer_pkey" PRIMARY KEY ("key_hash")
);
