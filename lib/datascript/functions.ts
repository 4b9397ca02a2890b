export {
  conn_from_datoms,
  conn_from_db,
  create_conn,
  db,
  listen,
  reset_conn,
  resolve_tempid,
  transact,
  unlisten,
} from "./connection.ts";
export { empty_db, init_db } from "./db.ts";
export { entity, entity_db, touch } from "./entity.ts";
export { filter, is_filtered } from "./filter.ts";
export { datoms, index_range, seek_datoms } from "./indexes.ts";
export { pull, pull_many } from "./pull.ts";
export { q } from "./query.ts";
export { from_serializable, serializable } from "./serializable.ts";
export { squuid, squuid_time_millis } from "./squuid.ts";
export { db_with } from "./transaction.ts";
