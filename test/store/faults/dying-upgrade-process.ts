// Opens an SQLite store, and kills itself when the upgrade has run its statements and is about to commit.
import { openStore } from "../../../lib/store/index.ts";
import { SqliteAdapter } from "../../../lib/store/storage/sqlite-adapter.ts";

const { createClient } = SqliteAdapter.prototype;
SqliteAdapter.prototype.createClient = function (config) {
  const driver = createClient.call(this, config);
  const begin = driver.transaction.bind(driver);
  driver.transaction = async () => Object.assign(await begin(), { commit: () => process.kill(process.pid, "SIGKILL") });
  return driver;
};

await openStore({ databaseUrl: process.argv[2] });
