-- CreateTable
CREATE TABLE "store_head" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "format" INTEGER NOT NULL,
    "store_id" TEXT NOT NULL,
    "tx_id" INTEGER NOT NULL,
    "hash" TEXT NOT NULL,
    "evicted_tx_id" INTEGER NOT NULL,
    "erased_tx_id" INTEGER NOT NULL
);

-- CreateTable
CREATE TABLE "log_entry" (
    "tx_id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "tx_time" BIGINT NOT NULL,
    "hash" TEXT NOT NULL,
    "header" TEXT NOT NULL,
    "abort_reason" TEXT,
    "ops" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "document" (
    "hash" TEXT NOT NULL PRIMARY KEY,
    "id_hash" TEXT NOT NULL,
    "pack" TEXT,
    "body" TEXT
);

-- CreateTable
CREATE TABLE "answer" (
    "key_hash" TEXT NOT NULL PRIMARY KEY,
    "request_hash" TEXT NOT NULL,
    "tx_id" INTEGER,
    "body" TEXT
);
