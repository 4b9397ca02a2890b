import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import {
  hostQueryAsync,
  type HostQueryOptions,
  type HostQueryResult,
  loadDb,
  saveDb,
  transactWith,
} from "../../datalog/host.ts";
import type { Db } from "../../datalog/index.ts";
import { type Edn, parseEdn, sym } from "../../edn/index.ts";
import { didYouMean, ExplorerError } from "../../support/errors.ts";
import { PACKAGE_ROOT } from "../../support/package-root.ts";
import { heroDb } from "../heroes/index.ts";
import { grade, type Verdict } from "./grade.ts";
import { type Example, type Exercise, type Lesson, parseLesson } from "./lesson.ts";

const BUNDLED_DATA = join(PACKAGE_ROOT, "data");
const LESSONS = join(BUNDLED_DATA, "course");

/** The row limit of a learner's query: far above what any exercise needs, and low enough to grade quickly. */
const MOST_ROWS = 50_000;

export interface Attempt {
  readonly result: HostQueryResult;
  /**
   * The query's inputs, as EDN. If an exercise has several sets of inputs, this is the set that the answer failed on.
   */
  readonly args?: string;
  readonly verdict?: Verdict;
}

/**
 * Serves and grades the lessons. Queries run on a private copy of the bundled data, so they cannot change the store.
 */
export class Course {
  private parsed: Promise<Lesson[]> | undefined;
  private loaded: Promise<Db> | undefined;

  lessons(): Promise<readonly Lesson[]> {
    return (this.parsed ??= readLessons());
  }

  db(): Promise<Db> {
    return (this.loaded ??= heroDb([BUNDLED_DATA]));
  }

  async lesson(slug: string): Promise<Lesson> {
    const lessons = await this.lessons();
    const lesson = lessons.find((candidate) => candidate.slug === slug);
    if (lesson) return lesson;
    const hint = didYouMean(
      slug,
      lessons.map((known) => known.slug),
    );
    throw new ExplorerError(`There is no lesson ${slug}.`, { code: "unknown-lesson", kind: "not-found", hint });
  }

  /** Runs `text` in place of an example or as the answer to an exercise, which is then graded. */
  async attempt(lesson: Lesson, id: string, text: string, options: HostQueryOptions = {}): Promise<Attempt> {
    const block = lesson.blocks.find((candidate) => candidate.kind !== "prose" && candidate.id === id);
    if (!block || block.kind === "prose") {
      throw new ExplorerError(`The lesson has no example or exercise ${id}.`, {
        code: "unknown-exercise",
        kind: "not-found",
      });
    }
    const before = await this.db();
    const db = lesson.setup === undefined ? before : transactOnCopy(before, lesson.setup);
    const limits = { ...options, maxRows: Math.min(MOST_ROWS, options.maxRows ?? Infinity) };
    const attemptWith = async (args: string | undefined): Promise<Attempt> => {
      const result = await run(block, text, args, { db, before }, limits);
      if (block.kind === "example") return { result, args };
      const solved = await run(block, block.solution, args, { db, before }, limits);
      return { result, args, verdict: grade(result.rows, solved.rows, block.ordered) };
    };
    const first = await attemptWith(block.args.at(0));
    for (const args of first.verdict?.passed ? block.args.slice(1) : []) {
      const next = await attemptWith(args);
      if (!next.verdict?.passed) return next;
    }
    return first;
  }
}

async function readLessons(): Promise<Lesson[]> {
  const names = (await readdir(LESSONS)).filter((name) => name.endsWith(".md")).sort();
  return Promise.all(names.map(async (name) => parseLesson(name, await readFile(join(LESSONS, name), "utf8"))));
}

/**
 * Applies a transaction to a copy of `db`. All versions of one database share a table of values that only grows, so
 * learners' transactions on the original would leak memory.
 */
function transactOnCopy(db: Db, transaction: string): Db {
  return transactWith(loadDb(saveDb(db)), transaction, { declaredOnly: true }).dbAfter;
}

function run(
  { check }: Example | Exercise,
  text: string,
  args: string | undefined,
  { db, before }: { db: Db; before: Db },
  options: HostQueryOptions,
): Promise<HostQueryResult> {
  if (check !== undefined) return hostQueryAsync(check, [], { ...options, db: transactOnCopy(db, text) });
  const inputs = (parseEdn(args ?? "[]") as readonly Edn[]).map((input) => (input === sym("$before") ? before : input));
  return hostQueryAsync(text, inputs, { ...options, db });
}
