import { entityRef } from "../../../datalog/host.ts";
import { datoms, type Db, q } from "../../../datalog/index.ts";
import { entityWith, factsOfEntity, asValueList } from "../../../datalog/lookups.ts";
import { components, identity, one } from "../../../datalog/schema/shorthands.ts";
import { canonicalEdn, type Edn, type EdnRecord, type Keyword, kw } from "../../../edn/index.ts";
import { memoizeByDb } from "../queries/named-query.ts";
import type { Action, HeroFile, Layout, Note } from "./types.ts";

export const REPORT_SCHEMA: readonly EdnRecord[] = [
  identity("load/sha256", "The SHA-256 of a hero file that has been loaded. Such a file is not loaded again."),
  one("load/file", "string", "The loaded file's name."),
  one("load/layout", "keyword", "The loaded file's layout: :information, :powers, :profiles or :rivals."),
  one("load/rows", "long", "How many rows of the file were loaded."),
  one("load/encoding", "string", "The encoding that the file was read in."),
  one("load/separator", "string", "The character between the file's cells."),
  components("load/notes", "The file's part of the load report."),
  one("load.note/line", "long", "The line of the file that a note is about."),
  one("load.note/column", "string", "The header of the column that a note is about."),
  one("load.note/action", "keyword", "What was done: :dropped, :corrected, :not-understood, :assumed or :namesake."),
  one("load.note/reason", "string", "Why it was done."),
  one("load.note/hero", "ref", "The hero whose row a note is about."),
];

export const wasLoaded = (db: Db, sha256: string): boolean => entityWith(db, "load/sha256", sha256) !== undefined;

/** Records a file and its notes, in a database that has its heroes. Notes that are there already stay as they are. */
export function recordFile(db: Db, file: HeroFile): Edn[] {
  const stale = new Map<string, Edn>();
  for (const entity of asValueList(factsOfEntity(db, entityWith(db, "load/sha256", file.sha256))["load/notes"])) {
    stale.set(noteKey(factsOfEntity(db, entity)), entity);
  }
  const notes = distinctNotes(file)
    .map((note) => noteFacts(db, note))
    .filter((facts) => !stale.delete(noteKey(facts)))
    .map(({ "load.note/hero": hero, ...facts }) =>
      hero === undefined ? facts : { ...facts, "load.note/hero": entityRef(hero) },
    );
  return [
    ...[...stale.values()].map((entity) => [kw("db/retractEntity"), entityRef(entity)]),
    {
      "load/sha256": file.sha256,
      "load/file": file.name,
      "load/layout": kw(file.layout),
      "load/rows": file.rows.length,
      "load/encoding": file.encoding,
      "load/separator": file.separator,
      ...(notes.length > 0 && { "load/notes": notes }),
    },
  ];
}

/** In the order of the file, without repeats. */
export function distinctNotes({ notes }: HeroFile): Note[] {
  const distinct = new Map(notes.map((note) => [JSON.stringify([note.line, note.column, note.reason]), note]));
  return [...distinct.values()].sort((a, b) => a.line - b.line);
}

const noteKey = (facts: EdnRecord): string =>
  canonicalEdn(["line", "column", "reason", "hero"].map((field) => facts[`load.note/${field}`] ?? null));

function noteFacts(db: Db, { line, column, action, reason, hero }: Note): EdnRecord {
  const entity = hero === undefined ? undefined : entityWith(db, "name", hero);
  return {
    "load.note/line": line,
    "load.note/action": kw(action),
    "load.note/reason": reason,
    ...(column !== undefined && { "load.note/column": column }),
    ...(entity !== undefined && { "load.note/hero": entity }),
  };
}

export interface LoadedFile {
  readonly file: string;
  readonly sha256: string;
  readonly layout: Layout;
  readonly rows: number;
  readonly encoding: string;
  readonly separator: string;
}

export interface StoredNote extends Note {
  readonly file: string;
  readonly sha256: string;
}

const FILES = `[:find ?load ?file ?sha256 ?layout ?rows ?encoding ?separator
                :where [?load :load/sha256 ?sha256] [?load :load/file ?file] [?load :load/layout ?layout]
                       [?load :load/rows ?rows] [?load :load/encoding ?encoding] [?load :load/separator ?separator]
                :order-by [[?load :asc]]]`;

/** In the order in which they were first loaded. */
export function loadedFiles(db: Db): LoadedFile[] {
  return q<[Edn, string, string, Keyword, number, string, string][]>(FILES, db).map(
    ([, file, sha256, layout, rows, encoding, separator]) => ({
      file,
      sha256,
      layout: layout.text as Layout,
      rows,
      encoding,
      separator,
    }),
  );
}

/** The whole load report, by file and line. */
export const loadReport = memoizeByDb((db): readonly StoredNote[] =>
  loadedFiles(db).flatMap(({ file, sha256 }) =>
    [...datoms(db, "eavt", [kw("load/sha256"), sha256], kw("load/notes"))]
      .map(({ v: entity }) => {
        const facts = factsOfEntity(db, entity);
        return {
          file,
          sha256,
          line: facts["load.note/line"] as number,
          column: facts["load.note/column"] as string | undefined,
          action: (facts["load.note/action"] as Keyword | undefined)?.text as Action,
          reason: facts["load.note/reason"] as string,
          hero: factsOfEntity(db, facts["load.note/hero"]).name as string | undefined,
        };
      })
      .sort((a, b) => a.line - b.line),
  ),
);
