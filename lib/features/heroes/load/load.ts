import { datomCount } from "../../../datalog/host.ts";
import { type Db, dbWith, emptyDb, type TxInput } from "../../../datalog/index.ts";
import { type EdnRecord, kw } from "../../../edn/index.ts";
import { type FormatOptions, type FileLimits, sha256 } from "../../../files/index.ts";
import type { Draft, Origin, Store } from "../../../store/types.ts";
import { HERO_SCHEMA } from "../schema.ts";
import { LoadChanges } from "./changes.ts";
import { type HeroSource, readFilesAt } from "./find-files.ts";
import { linkPeople } from "./link-people.ts";
import { type CharactersByName, mergeFiles } from "./merge.ts";
import { namedEntities, retractUnreferenced } from "./names.ts";
import { readHeroFile } from "./read-file.ts";
import { distinctNotes, recordFile, REPORT_SCHEMA, wasLoaded } from "./report.ts";
import { LOADED_ATTRIBUTES, storedCharacters } from "./stored.ts";
import type { Facts, HeroFile, Layout, Note } from "./types.ts";

interface LoadOptions extends Pick<FormatOptions, "encoding" | "separator"> {
  /** Loads a file again although it has been loaded before, which undoes edits to the facts that it gives. */
  readonly force?: boolean;
  readonly limits?: FileLimits;
  /** `fraction` runs from 0 to 1 over the whole load. */
  readonly onProgress?: (step: string, fraction: number) => void;
}

export interface FileSummary {
  readonly file: string;
  readonly layout: Layout;
  readonly rows: number;
  readonly notes: readonly Note[];
}

export interface LoadSummary {
  readonly files: readonly FileSummary[];
  /** The names of the files that had been loaded before. */
  readonly skipped: readonly string[];
  /** How many heroes have a row in the loaded files. */
  readonly heroes: number;
  readonly datomsBefore: number;
  readonly datomsAfter: number;
}

interface PreparedLoad {
  readonly origin: Origin;
  /** Writes the load to a draft. It has no other side effect, so the store may retry it. */
  readonly build: (draft: Pick<Draft, "db"> & { apply(data: TxInput): unknown }) => Promise<LoadSummary>;
}

/** The share of a load's time that goes to reading. */
const READING = 0.5;

/** Loads files, and the files in folders, as one transaction. It installs the hero schema too. */
export async function loadHeroFiles(
  store: Store,
  paths: readonly string[],
  options: LoadOptions = {},
): Promise<LoadSummary> {
  const { origin, build } = await prepareLoad((await store.at()).db, paths, options);
  const { value } = await store.write(build, { origin });
  options.onProgress?.("Done", 1);
  return value;
}

/** Loads the files into a new database in memory, without a store. */
export async function heroDb(paths: readonly string[]): Promise<Db> {
  const draft = { db: emptyDb(), apply: (data: TxInput): Db => (draft.db = dbWith(draft.db, data)) };
  await (await prepareLoad(draft.db, paths, {})).build(draft);
  return draft.db;
}

/** The heroes that the files give, cleaned and joined, by name. Nothing is stored. */
export async function cleanHeroFiles(
  paths: readonly string[],
  options: LoadOptions = {},
): Promise<{ heroes: EdnRecord[]; files: FileSummary[] }> {
  const files = await readFiles([...(await filesByHash(paths, options)).values()], options);
  const merged = mergeFiles(files, () => []);
  linkPeople(emptyDb(), merged);
  const ordered = ({ facts }: { facts: Facts }): EdnRecord =>
    Object.fromEntries(LOADED_ATTRIBUTES.flatMap((name) => (facts[name] === undefined ? [] : [[name, facts[name]]])));
  const heroes = [...merged]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, characters]) => {
      const [facts, ...namesakes] = characters.map(ordered);
      return { name, kind: kw("hero"), ...facts, ...(namesakes.length > 0 && { namesakes }) };
    });
  return { heroes, files: files.map(summarise) };
}

/** Does the slow part of a load, reading and cleaning, before a transaction begins. */
export async function prepareLoad(db: Db, paths: readonly string[], options: LoadOptions): Promise<PreparedLoad> {
  const sources = await filesByHash(paths, options);
  const isWanted = (db: Db, hash: string): boolean => options.force === true || !wasLoaded(db, hash);
  const read = await readFiles(
    [...sources].flatMap(([hash, file]) => (isWanted(db, hash) ? [file] : [])),
    options,
  );

  const build: PreparedLoad["build"] = async (draft) => {
    const datomsBefore = datomCount(draft.db);
    // Another process may have loaded a file meanwhile.
    const files = read
      .filter((file) => isWanted(draft.db, file.sha256))
      .map((file) => ({ ...file, notes: [...file.notes] }));
    let merged: CharactersByName = new Map();
    if (files.length > 0) {
      options.onProgress?.("Joining the files", READING);
      await draft.apply([...HERO_SCHEMA, ...REPORT_SCHEMA]);
      const before = draft.db;
      merged = mergeFiles(files, (name) => storedCharacters(before, name));
      linkPeople(before, merged);
      await draft.apply(namedEntities(before, merged));
      await draft.apply(new LoadChanges(draft.db, merged).transaction);
      options.onProgress?.("Storing", (1 + READING) / 2);
      await draft.apply([
        ...retractUnreferenced(before, draft.db),
        ...files.flatMap((file) => recordFile(draft.db, file)),
      ]);
    }
    const skipped = [...sources]
      .filter(([hash]) => !files.some((file) => file.sha256 === hash))
      .map(([, { name }]) => name);
    return {
      files: files.map(summarise),
      skipped,
      heroes: merged.size,
      datomsBefore,
      datomsAfter: datomCount(draft.db),
    };
  };
  return { origin: { kind: "files", files: read.map(({ name, sha256 }) => ({ name, sha256 })) }, build };
}

async function filesByHash(paths: readonly string[], { limits }: LoadOptions): Promise<Map<string, HeroSource>> {
  return new Map((await readFilesAt(paths, limits)).map((file) => [sha256(file.bytes), file]));
}

async function readFiles(sources: readonly HeroSource[], { onProgress, ...options }: LoadOptions): Promise<HeroFile[]> {
  const files: HeroFile[] = [];
  for (const [index, source] of sources.entries()) {
    const report = (fraction: number): void =>
      onProgress?.(`Reading ${source.name}`, (READING * (index + fraction)) / sources.length);
    files.push(await readHeroFile(source, { ...options, onProgress: report }));
  }
  return files;
}

const summarise = (file: HeroFile): FileSummary => ({
  file: file.name,
  layout: file.layout,
  rows: file.rows.length,
  notes: distinctNotes(file),
});
