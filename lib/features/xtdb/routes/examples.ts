import { idHash } from "../../../store/log/hashes.ts";

/** The first id that a store allocates, so any store with the hero schema has this entity. */
export const EXAMPLE_ID = 1_000_001;
export const EXAMPLE_HASH = idHash(EXAMPLE_ID);

export const EXAMPLE_QUERY = "{:find [name] :where [[e :powers :levitation] [e :name name]] :order-by [[name :asc]]}";
