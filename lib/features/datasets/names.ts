import { attributeCounts, attributes } from "../../datalog/host.ts";
import type { Db } from "../../datalog/index.ts";
import { ExplorerError } from "../../support/errors.ts";
import { slug } from "../../support/slug.ts";

/**
 * Names that no dataset may have: path segments under /api/ that are built in or set aside, and the namespaces of
 * built-in attributes.
 */
export const RESERVED_NAMES: ReadonlySet<string> = new Set(
  `heroes powers teams publishers datasets loads resources stats transactions events search health session schema
  history insights compare queries query entities attributes workbench learn course
  db xt xtdb crux dataset load debut stat team`.split(/\s+/),
);

const LONGEST_NAME = 64;

/** The given name as a slug, or else the file's name without its extension. `Sales 2024.csv` gives `sales-2024`. */
export function datasetName(given: string | undefined, file: string): string {
  const name = slug(given ?? file.replace(/\.[^.]*$/, ""));
  if (name === "" || name.length > LONGEST_NAME || /[^\p{L}\p{M}\p{N} _-]/u.test(given ?? "")) {
    throw new ExplorerError(`A dataset's name has 1 to ${LONGEST_NAME} letters, digits and hyphens.`, {
      code: "invalid-name",
      hint: "Give it one, such as sales-2024, with the name option.",
    });
  }
  return name;
}

export function nameTaken(name: string, by: string, hint = "Choose another with the name option."): ExplorerError {
  return new ExplorerError(`The name ${name} is taken by ${by}.`, { code: "name-taken", kind: "conflict", hint });
}

export function checkNameIsFree(db: Db, name: string): void {
  if (RESERVED_NAMES.has(name)) {
    const hint = "Choose another with the name option.";
    throw new ExplorerError(`The name ${name} is reserved.`, { code: "name-reserved", kind: "conflict", hint });
  }
  const inUse = [...attributes(db).map((attribute) => attribute.name), ...attributeCounts(db).keys()].find((used) =>
    used.startsWith(`${name}/`),
  );
  if (inUse !== undefined) throw nameTaken(name, `the attribute :${inUse}`);
}
