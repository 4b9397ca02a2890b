// The tolerant search scans packed texts. Here it must agree with its rules, written as plainly as they can be.
import { distance } from "fastest-levenshtein";
import { expect, it } from "vitest";
import { type Db, dbWith, emptyDb } from "../../lib/datalog/index.ts";
import { TextIndex } from "../../lib/search/text-index.ts";
import { plainWords } from "../../lib/search/words.ts";
import { Random } from "../helpers/random.ts";

const WORDS = "spider man Spid ider Éclair straße o'neil wolverine lightning a an 42 4 東京 λόγος".split(" ");
const BREAKS = [" ", " ", "-", ". ", "_", "\n", ""];

function termsOf(text: string): string[] {
  const words = plainWords(text);
  return words.length > 8 ? words : [...words, ...words.slice(1).map((word, at) => words[at] + word), words.join("")];
}

function isNear(word: string, term: string): boolean {
  const edits = word.length < 4 || /\d/.test(word) ? 0 : word.length < 9 ? 1 : 2;
  const swapped = [...word].slice(1).map((_, at) => word.slice(0, at) + word[at + 1] + word[at] + word.slice(at + 2));
  return distance(word, term) <= edits || swapped.some((spelling) => distance(spelling, term) < edits);
}

function plainSearch(rows: string[][], search: string): number[] {
  const words = plainWords(search);
  const find = (typos: boolean) =>
    rows.flatMap((texts, row) => {
      const has = (word: string) =>
        texts.flatMap(termsOf).some((term) => term.startsWith(word) || (typos && isNear(word, term)));
      return words.every(has) || has(words.join("")) ? row + 1 : [];
    });
  return find(false).length > 0 ? find(false) : find(true);
}

it("finds what its rules say, as the texts change and in the past", async () => {
  const random = new Random(7);
  const phrase = (most: number) => random.some(1, most, () => random.pick(WORDS) + random.pick(BREAKS)).join("");
  const index = new TextIndex();
  const versions: [Db, string[][]][] = [[emptyDb(), []]];
  const kinds = new Set<string>();
  for (let round = 0; round < 400; round++) {
    const [db, rows] = versions[versions.length - 1];
    const [row, name, note] = [random.int(0, Math.min(rows.length, 40)), phrase(3), phrase(11)];
    versions.push([dbWith(db, [{ "db/id": row + 1, name, note }]), rows.toSpliced(row, 1, [name, note])]);
    const [searched, texts] = random.chance(0.7) ? versions[round + 1] : random.pick(versions);
    const typed = [...phrase(2)];
    if (random.chance(0.5)) typed.splice(random.int(1, typed.length), 1, random.pick(["x", ""]));
    const search = typed.join("");
    const found = await index.find(searched, ["name", "note"], search);
    const all = found.best();
    expect(
      all.map(({ entity }) => Number(entity)).sort((a, b) => a - b),
      search,
    ).toEqual(plainSearch(texts, search));
    expect(found.best(3)).toEqual(all.slice(0, 3));
    for (const { match } of all) kinds.add(match);
  }
  expect([...kinds].sort()).toEqual(["exact", "prefix", "typo", "words"]);
});

it("searches texts that fill several chunks, from two requests at once", async () => {
  const rows = Array.from({ length: 3000 }, (_, row) => ({
    note: `${"ß filler ".repeat(20)}${"x".repeat(row % 300)} row${row}`,
  }));
  const [db, index] = [dbWith(emptyDb(), rows), new TextIndex()];
  const found = await Promise.all(["row299", "ss filler"].map((search) => index.find(db, ["note"], search)));
  expect(found.map(({ count }) => count)).toEqual([11, 3000]);
});
