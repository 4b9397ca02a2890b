import { Tagged } from "../../../edn/index.ts";

/** A value that exists only while a function runs, such as a closure. It can be passed around, but never stored. */
export class Opaque extends Tagged {
  constructor(description: string) {
    super("object", description);
  }
}
