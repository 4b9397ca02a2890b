-- Format 2 lets the log put blocks of rows, which the document table holds as it is. No table changes, but the higher
-- number keeps out the releases that would not understand those operations.
UPDATE "store_head" SET "format" = 2;
